-- The signatures, the result columns and the options.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

SELECT is(count(*)::int, (SELECT count(*)::int FROM pg_proc WHERE proname LIKE 'minpu\_%'), 'all functions are stable, not strict, with the caller''s rights')
FROM pg_proc WHERE proname LIKE 'minpu\_%' AND provolatile = 's' AND NOT proisstrict AND NOT prosecdef;
SELECT matches(obj_description(oid), 'geom', proname || ' has a comment that names its columns')
FROM pg_proc WHERE proname LIKE 'minpu\_%';
SELECT is(pg_get_function_arguments('minpu_solve(text,text,bigint,float8,float8,text,interval)'::regprocedure),
          'points text, squares text, p bigint, epsilon double precision DEFAULT NULL::double precision, '
          'min_distance double precision DEFAULT 0, method text DEFAULT ''auto''::text, '
          'time_limit interval DEFAULT NULL::interval');

-- Squares 1 and 2 share a point; 3 has the lightest load alone, but no partner.
CREATE TABLE few_homes AS SELECT ST_MakePoint(x, 0) AS geom, weight
FROM (VALUES (0, 1), (2, 5), (4, 1.5), (10, 4)) v(x, weight);
CREATE TABLE few_sites AS SELECT id, ST_Expand(ST_MakePoint(x, 1), 1) AS geom
FROM (VALUES (2, 3), (1, 1), (3, 10)) v(id, x);

SELECT results_eq(
    $$SELECT seq, square_id, square_key, ST_XMin(geom), fixed, own_points, own_weight, added_points,
             added_weight, covered_points, covered_weight, bound, gap, status
      FROM minpu_solve('few_homes', 'few_sites', 2)$$,
    $$SELECT a, b::int8, c, d::float8, false, 2::int8, e::float8, f::int8, g::float8, 3::int8,
             7.5::float8, 7.5::float8, 0::float8, 'optimal'
      FROM (VALUES (1, 1, '1', 0, 6, 2, 6), (2, 2, '2', 2, 6.5, 1, 1.5)) v(a, b, c, d, e, f, g)$$,
    'every column of minpu_solve');
SELECT results_eq(
    $$SELECT p::int, covered_points::int, covered_weight::numeric, bound::numeric, gap::int, status,
             square_ids::text, square_keys::text FROM minpu_curve('few_homes', 'few_sites', 3)$$,
    $$VALUES (1, 1, 4, 4, 0, 'optimal', '{3}', '{3}'), (2, 3, 7.5, 7.5, 0, 'optimal', '{1,2}', '{1,2}'),
             (3, 4, 11.5, 11.5, 0, 'optimal', '{1,2,3}', '{1,2,3}')$$,
    'every column of minpu_curve');
SELECT results_eq(
    $$SELECT square_id::int, bound::int, status FROM minpu_densest('few_homes', 'few_sites', 8)$$,
    $$VALUES (1, 2, 'optimal'), (2, 2, 'optimal')$$, 'minpu_densest bounds the count');
SELECT is_empty($$SELECT FROM minpu_densest('few_homes', 'few_sites', 3.9)$$, 'nothing fits');
SELECT is(count(*)::int, 3, 'all fit an infinite budget') FROM minpu_densest('few_homes', 'few_sites', 'infinity');
SELECT is(count(*)::int, 1, '0.1 and 0.2 fit 0.3')
FROM minpu_densest($$SELECT '{1}'::int[] AS covered_by, unnest('{0.1,0.2}'::numeric[]) AS weight$$, 'SELECT 1 AS id', 0.3);

SELECT results_eq(format($$SELECT t::text FROM %s('homes'::regclass, 'sites'::regclass%s) t$$, name, rest),
                  format($$SELECT t::text FROM %s('homes', 'sites'%s) t$$, name, rest), name || ' takes regclass')
FROM (VALUES ('minpu_solve', ', 5'), ('minpu_densest', ', 300'), ('minpu_curve', ', 5'), ('minpu_coverage', '')) v(name, rest);
SELECT results_eq($$SELECT t::text FROM minpu_solve('homes', 'sites', 5, NULL, NULL, NULL, NULL) t$$,
                  $$SELECT t::text FROM minpu_solve('homes', 'sites', 5) t$$, 'a NULL option is its default');

SELECT is(max(status), 'optimal', 'a method in capitals') FROM minpu_solve('homes', 'sites', 5, method => 'AUTO');
SELECT ok(bool_and(status = 'bicriteria' AND gap IS NULL) AND count(*) >= 3, 'paper has no gap')
FROM minpu_solve('homes', 'sites', 5, method => 'Paper');
SELECT ok(count(*) = 5 AND bool_and(covered_weight <= 1.5 * bound), 'shifted is within its epsilon')
FROM minpu_solve('homes', 'sites', 5, 0.5, method => 'shifted');
SELECT is(count(*)::int, 5, method || ' draws a curve')
FROM unnest('{shifted,paper}'::text[]) method, minpu_curve('homes', 'sites', 5, method => method) GROUP BY method;
SELECT ok(bool_and(covered_weight <= most), method || ' fills a budget')
FROM (VALUES ('shifted', 200), ('paper', 800)) v(method, most), minpu_densest('homes', 'sites', 200, method => method)
GROUP BY method;

SELECT is_empty($$SELECT FROM minpu_solve('homes', 'sites', 0)$$, 'p = 0');
SELECT is_empty($$SELECT FROM minpu_curve('homes', 'sites', 0)$$, 'max_p = 0');
SELECT is_empty(format($$SELECT FROM %s('homes', 'TABLE sites LIMIT 0', 0, method => %L)$$, name, method),
                format('%s, %s: no squares', name, method))
FROM unnest('{minpu_solve,minpu_densest,minpu_curve}'::text[]) name, unnest('{auto,shifted,paper}'::text[]) method;
SELECT is(answer('TABLE homes LIMIT 0', 'sites'), '{1,2,3,4,5}: 0 points of weight 0, optimal',
          'no points: the lowest ids');

SELECT ok(bool_and(status = 'within_epsilon' AND covered_weight <= 2 * bound), 'epsilon ends a hard search')
FROM minpu_solve('hard_homes', 'hard_sites', 600, epsilon => 1);
SET LOCAL minpu.work_limit = 2e7;
SELECT ok(count(*) = 200 AND bool_and(status = 'limit_reached' AND gap = (covered_weight - bound) / covered_weight),
          'so does the work limit') FROM minpu_solve('hard_homes', 'hard_sites', 200);
SELECT is(answer('TABLE hard_homes ORDER BY md5(geom::text)', 'TABLE hard_sites ORDER BY md5(id::text)', 200),
          answer('hard_homes', 'hard_sites', 200), 'at the same place, whatever the order of the rows');
SET LOCAL minpu.work_limit = 0;
SELECT is(max(status), 'limit_reached', 'so does time_limit')
FROM minpu_solve('hard_homes', 'hard_sites', 200, time_limit => '50 ms');
SELECT is(max(status), 'within_epsilon', 'time_limit replaces the work limit')
FROM minpu_solve('hard_homes', 'hard_sites', 600, epsilon => 1, time_limit => '1 hour');

SELECT finish();
ROLLBACK;
