-- minpu_explain and minpu_tradeoff, against minpu_plan.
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

SET LOCAL minpu.work_limit = 1e6;
SELECT ok(count(*) = 200 AND bool_and(regret_bound <= regret AND site_key = ANY (dropped)),
          'at a limit, each site has a plan and a bound')
FROM minpu_explain('hard_homes', 'hard_sites', 200);
SELECT ok(count(*) = 20 AND bool_and(rises), 'at a limit, answers and bounds still rise')
FROM (SELECT impact >= lag(impact) OVER steps AND bound >= lag(bound) OVER steps AS rises
      FROM minpu_tradeoff('hard_homes', 'hard_sites', 200) WINDOW steps AS (ORDER BY step)) each;

SELECT finish();
ROLLBACK;
