-- Living in someone's database: rights, nesting, search_path and memory.
BEGIN READ ONLY;
SELECT answer('homes', 'sites') AS read_only \gset
ROLLBACK;

BEGIN;
SET LOCAL client_min_messages = warning;
SELECT no_plan();

SELECT answer('homes', 'sites') AS clean \gset
SELECT is(:'read_only'::text, :'clean', 'in a read-only transaction');

SELECT results_eq($$SELECT p, (SELECT max(covered_weight) FROM minpu_solve('homes', 'sites', p))
                    FROM generate_series(1::bigint, 6) p$$,
                  $$SELECT p, covered_weight FROM minpu_curve('homes', 'sites', 6)$$, 'in a subquery');
SELECT is(count(*)::int, 21, 'in LATERAL') FROM generate_series(1, 6) p, LATERAL minpu_solve('homes', 'sites', p);
SELECT is(count(*)::int, 5, 'in a select list') FROM (SELECT minpu_solve('homes', 'sites', 5)) s;
SELECT same_answer('homes', $$SELECT square_id AS id, geom FROM minpu_solve('homes', 'sites', 12)$$, 'nested in its own input');
CREATE VIEW endless AS TABLE sites;
CREATE OR REPLACE VIEW endless AS SELECT square_id::int AS id, geom FROM minpu_solve('homes', 'endless', 1);
SELECT throws_ok('TABLE endless', '54001', NULL, 'nested without end');

CREATE ROLE minpu_reader;
ALTER TABLE homes ADD secret text;
GRANT SELECT (geom, weight) ON homes TO minpu_reader;
GRANT SELECT ON sites TO minpu_reader;
SET LOCAL ROLE minpu_reader;
SELECT is(answer('homes', 'sites'), :'clean', 'a role with only SELECT on the columns used');
SELECT throws_ok($$SELECT answer('hard_homes', 'hard_sites')$$, '42501', NULL, 'and no other rights');
RESET ROLE;
ALTER TABLE homes ENABLE ROW LEVEL SECURITY;
CREATE POLICY light ON homes USING (weight < 5);
SELECT answer('SELECT * FROM homes WHERE weight < 5', 'sites') AS visible \gset
SET LOCAL ROLE minpu_reader;
SELECT is(answer('homes', 'sites'), :'visible', 'under row security');
RESET ROLE;

SELECT max(covered_weight) AS spaced FROM minpu_solve('homes', 'SELECT id, ST_Rotate(geom, 0.1) FROM sites', 3, min_distance => 50) \gset
CREATE TABLE turned AS SELECT id, ST_Rotate(geom, 0.1) FROM sites;
CREATE SCHEMA decoys;
CREATE TYPE decoys.geometry AS (x int);
CREATE FUNCTION decoys.st_centroid(public.geometry) RETURNS public.geometry RETURN NULL::public.geometry;
CREATE FUNCTION decoys.st_intersects(public.geometry, public.geometry) RETURNS boolean RETURN 1 / 0 = random();
CREATE TABLE decoys.homes (geom public.geometry);
SET LOCAL search_path = decoys, public;
SELECT is(max(covered_weight), :spaced::float8, 'objects on the path do not stand in')
FROM minpu_solve('public.homes'::regclass, 'turned'::regclass, 3, min_distance => 50);
SET LOCAL search_path = '';
SELECT max(covered_weight) AS pathless FROM public.minpu_solve('public.homes', 'public.turned', 3, min_distance => 50) \gset
RESET search_path;
SELECT is(:pathless, :spaced, 'an empty search_path');

SET LOCAL minpu.memory_limit = '64kB';
SELECT fails($$SELECT answer('hard_homes', 'hard_sites')$$, '53400', 'needs at least \d+ kB, and the limit is 64 kB', 'Raise');
SET LOCAL minpu.memory_limit = '9MB';
SET LOCAL minpu.work_limit = 1e8;
SELECT matches(answer('hard_homes', 'hard_sites', 200), 'limit_reached$', 'a search narrows to fit');
SELECT is(answer('SELECT ST_MakePoint(n / 1000.0, 1) FROM generate_series(1, 2000) n',
                 'SELECT id, ST_MakeEnvelope(0, 0, 9, 9) FROM generate_series(1, 2000) id', 2),
          '{1,2}: 2000 points of weight 2000, optimal', 'all squares over all points');

SELECT finish();
ROLLBACK;
