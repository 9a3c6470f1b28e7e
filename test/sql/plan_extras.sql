-- minpu_explain, minpu_tradeoff and minpu_report, against minpu_plan.
BEGIN;
SET LOCAL client_min_messages = error;
SET LOCAL jit = off;
SELECT no_plan();

CREATE TABLE mills AS
SELECT id, ST_Centroid(geom) AS geom, 0.5 * (1 + id % 4) AS mw, id % 2 AS land, id = 3 AS fixed FROM sites;
CREATE TABLE studies (arguments) AS VALUES
    ($$radius => 30$$),
    ($$radius => 50, fade => '{1,0.5}', value => 'mw', min_distance => 20$$),
    ($$radius => 30, value => 'mw', cost => 'mw', zone => 'land', zone_max => '4'$$);

CREATE FUNCTION figure(expression text, function text, goal text, arguments text, sites text DEFAULT 'mills',
                       people text DEFAULT 'homes')
RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    result float8;
BEGIN
    EXECUTE format('SELECT max(%s) FROM %s(%L, %L, %s, %s)', expression, function, people, sites, goal, arguments)
    INTO result;
    RETURN result;
END $$;

CREATE TABLE checked AS
SELECT is(regret, sign * (figure(measure, 'minpu_plan', goal, arguments, 'SELECT * FROM mills WHERE id <> ' || id) -
                          figure(measure, 'minpu_plan', goal, arguments)),
          format('the regret of site %s, for %s, %s', id, goal, arguments))
FROM (SELECT *, figure(format('CASE WHEN site_id = %s THEN regret END', id), 'minpu_explain', goal, arguments) AS regret
      FROM studies, mills, (VALUES ('target => 4', 'impact', 1), ('max_impact => 300', 'total_value', -1)) g(goal, measure, sign)
      OFFSET 0) regrets
WHERE regret IS NOT NULL;
TABLE checked;
SELECT cmp_ok(count(*), '>=', 18::bigint, 'there were regrets to check') FROM checked;

-- Enough sites for fixing to work, and for blocks of many layers.
CREATE TABLE many AS SELECT id, geom, 1 + id % 7 AS mw FROM hard_sites WHERE id <= 400;
SELECT is(count(*) FILTER (WHERE status = 'optimal' AND regret = regret_bound AND regret = sign * (
              figure(measure, 'minpu_plan', goal, arguments, 'SELECT * FROM many WHERE id <> ' || site_id, 'hard_homes') -
              figure(measure, 'minpu_plan', goal, arguments, 'many', 'hard_homes'))),
          greatest(count(*), 10), format('regrets among 400 sites, for %s, %s', goal, arguments))
FROM (VALUES ('target => 25', 'value => NULL', 'impact', 1, 25, NULL, NULL),
             ('target => 120', $$value => 'mw'$$, 'impact', 1, 120, NULL, 'mw'),
             ('max_impact => 700', $$value => 'mw'$$, 'total_value', -1, NULL, 700, 'mw'))
         g(goal, arguments, measure, sign, target, max_impact, value),
     minpu_explain('hard_homes', 'many', target, max_impact, value => g.value)
GROUP BY goal, arguments;

SELECT results_eq($$SELECT count(*)::int, min(regret) FROM minpu_explain('homes', 'mills', 12, radius => 30)$$,
                  $$VALUES (11, 'Infinity'::float8)$$, 'sites that cannot be spared; the fixed one has no row');

SELECT is(figure(format('CASE WHEN step = %s THEN impact END', step), 'minpu_tradeoff', 'target => 6, steps => 3', arguments),
          figure('impact', 'minpu_plan', 'target => ' || 2 * step, arguments), format('step %s, for %s', step, arguments))
FROM studies, generate_series(1, 3) step;

SELECT is((total_value, impact), (2.5 * ceil(goal / 2.5), figure('impact', 'minpu_plan', 'target => ' || ceil(goal / 2.5),
                                                                 'value => NULL', 'many', 'hard_homes')),
          format('step %s among sites of one size', step))
FROM minpu_tradeoff('hard_homes', 'SELECT id, geom, 2.5 AS mw FROM many', 61, value => 'mw', steps => 7);

SELECT is(count(*), 7::bigint, 'each of those steps has a row')
FROM minpu_tradeoff('hard_homes', 'SELECT id, geom, 2.5 AS mw FROM many', 61, value => 'mw', steps => 7);
SELECT isnt_empty(format($$SELECT FROM minpu_explain('hard_homes', 'many', %s)$$, goal), 'regrets for ' || goal)
FROM unnest(ARRAY['target => 25', $$target => 120, value => 'mw'$$, $$max_impact => 700, value => 'mw'$$]) goal;
SELECT isnt(figure('impact', 'minpu_plan', 'target => 2', arguments), NULL, 'a plan for ' || arguments) FROM studies;

SELECT is(array_agg(step), '{1,2}', 'impossible steps have no row')
FROM minpu_tradeoff('homes', 'mills', 24, radius => 30, steps => 4);
SELECT fails($$SELECT minpu_tradeoff('homes', 'mills', 2, radius => 30, steps => 0)$$, '22023', 'steps', '');

SELECT is(plan, (SELECT jsonb_agg(to_jsonb(p) - 'geom' ORDER BY seq) FROM minpu_plan('homes', 'mills', 4, radius => 30) p),
          'the report holds the rows of the plan')
FROM minpu_report('homes', 'mills', 4, radius => 30);

SELECT matches(html, pattern, pattern)
FROM minpu_report('SELECT geom FROM homes UNION ALL SELECT NULL', 'mills', 4, radius => 30, title => '{{map}} <i>'),
     unnest(ARRAY['uses <b>4 sites', 'About the input: skipped 1 rows', '<h1>\{\{map\}\} &']) pattern;

SELECT matches(html, '<td>8</td>.*<td>9</td>.*<td>10</td>.*<td>11</td>', 'numbered zones are listed by number')
FROM minpu_report('homes', 'SELECT *, id AS ward FROM mills', 0, radius => 30, zone => 'ward');

SELECT doesnt_match(html, 'class=.map', 'coverage without geometry has no map')
FROM minpu_report('SELECT ARRAY[1, 2] AS covered_by', 'SELECT id FROM mills', 11);

-- From a limit that refuses the plan to one that holds everything.
CREATE FUNCTION outcome_within(kilobytes int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    outcome text := 'no plan';
BEGIN
    PERFORM set_config('minpu.memory_limit', kilobytes::text, true),
            set_config('minpu.work_limit', '1e6', true);
    PERFORM FROM minpu_plan('hard_homes', 'hard_sites', 20);
    outcome := 'no page';
    RETURN (SELECT CASE WHEN html LIKE '%memory limit cut%' THEN 'in part' ELSE 'whole' END
            FROM minpu_report('hard_homes', 'hard_sites', 20) WHERE jsonb_array_length(plan) = 20);
EXCEPTION WHEN configuration_limit_exceeded THEN
    RETURN outcome;
END $$;
SELECT ok(array_agg(outcome_within(kilobytes)) @> '{no plan, in part, whole}', 'a page does without what does not fit')
FROM generate_series(4000, 7000, 100) kilobytes;
RESET minpu.memory_limit;

SET LOCAL minpu.work_limit = 1e6;
SELECT matches(html, 'The limit cut the work short', 'the page owns up to a limit')
FROM minpu_report('hard_homes', 'hard_sites', 200);
SELECT ok(count(*) = 200 AND bool_and(regret_bound <= regret AND site_key = ANY (dropped)),
          'at a limit, each site has a plan and a bound')
FROM minpu_explain('hard_homes', 'hard_sites', 200);
SELECT ok(count(*) = 20 AND bool_and(rises), 'at a limit, answers and bounds still rise')
FROM (SELECT impact >= lag(impact) OVER steps AND bound >= lag(bound) OVER steps AS rises
      FROM minpu_tradeoff('hard_homes', 'hard_sites', 200) WINDOW steps AS (ORDER BY step)) each;

SELECT finish();
ROLLBACK;
