-- Only the rows near the sites are read, and that changes no answer and hides no mistake.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TABLE near_sites AS SELECT id, ST_Translate(geom, 500000, 4600000) AS geom FROM sites;
CREATE TABLE everyone AS
SELECT weight, ST_Translate(geom, 500000 + 20000 * n, 4600000) AS geom, n <> 0 AS far FROM homes, generate_series(-3, 3) n;

-- A row far away has a weight that would be an error.
CREATE FUNCTION typed(type text, srid int) RETURNS text
RETURN format('SELECT CASE WHEN far THEN -1 ELSE weight END AS weight, ST_Transform(geom, %s)::%s(Point, %1$s) FROM everyone; -- typed', srid, type);

SELECT is(answer(typed('geometry', 32615), 'near_sites'), answer('homes', 'sites'), 'the 1.0 functions skip far rows');
SELECT results_eq(format($$SELECT site_id, impact FROM minpu_plan(%L, %L, 5, radius => 33)$$, typed(type, srid), sites),
                  $$SELECT site_id, impact FROM minpu_plan('homes', 'sites', 5, radius => 33)$$, format('%s in %s under %s', type, srid, sites))
FROM (VALUES ('geometry', 32615), ('geometry', 4326), ('geometry', 3857), ('geography', 4326)) v(type, srid),
     unnest(ARRAY['near_sites', 'SELECT id, ST_Transform(geom, 4326) FROM near_sites']) sites;
SELECT is(affected, 3::float8, 'longitudes of either convention are within reach of ' || site)
FROM (VALUES ('-179.999', '179.999, -179.999, 180.001'), ('-90', '-90, 270, 270.001')) v(site, longitudes),
     minpu_plan(format('SELECT ST_Point(x, 0, 4326)::geometry(Point, 4326) FROM unnest(ARRAY[%s]) x', longitudes),
                format('SELECT 1 AS id, ST_Point(%s, 0, 4326)', site), 1, radius => 1000);

CREATE TABLE indexed AS SELECT ST_Point(500000 + 100 * x, 4600000 + 100 * y, 32615)::geometry(Point, 32615) AS geom
FROM generate_series(-150, 150) x, generate_series(-150, 150) y;
CREATE INDEX ON indexed USING gist (geom);
ANALYZE indexed;
SELECT count(DISTINCT i.geom) AS near FROM indexed i JOIN near_sites s ON ST_DWithin(i.geom, s.geom, 90) \gset
SELECT pg_stat_get_xact_tuples_returned('indexed'::regclass) AS scanned \gset
SELECT is(max(affected), :near::float8, 'a small area of a large table') FROM minpu_plan('indexed', 'near_sites', 12, radius => 90);
SELECT is(pg_stat_get_xact_tuples_returned('indexed'::regclass), :scanned::bigint, 'is read through its index');

SELECT rejects('SELECT ST_Transform(geom, 4326)::geometry(Point, 4326) FROM everyone', 'near_sites', '22023', 'has SRID 4326', 'ST_Transform');
SELECT rejects('SELECT -1 AS weight, geom FROM indexed', 'near_sites', '22003', 'in the row of points at \(500\d+ 4600\d+\) is -1', 'from 0');
SELECT fails($$SELECT FROM minpu_plan('indexed', 'sites', 1)$$, '22023',
             'do not meet The people span \(485000 4585000\) to \(515000 4615000\) in SRID 32615, and the sites', 'same place');
SELECT lives_ok($$SELECT FROM minpu_plan('indexed', 'SELECT 1 AS id, ST_Point(500050, 4600050, 32615)', 1, radius => 5)$$,
                'layers meet even if no row is near');

\set notices `psql -Xq -c "SELECT FROM minpu_solve('SELECT (CASE WHEN id > 2 THEN geom WHEN id = 2 THEN ''SRID=32615;POINT EMPTY'' END)::geometry(Point, 32615) FROM homes', 'sites', 5)" 2>&1 >/dev/null`
SELECT matches(:'notices'::text, 'skipped 2 rows', 'rows without a place are still counted');
\set notices `psql -Xq -c "SELECT FROM minpu_plan('SELECT ST_Point(x, 0, 32615)::geometry(Point, 32615) FROM unnest(ARRAY[1000, 9000]) x', 'SELECT x AS id, ST_Point(x, 0, 32615) FROM unnest(ARRAY[1000, 5000]) x', 1, radius => 90)" 2>&1 >/dev/null`
SELECT is(:'notices'::text, '', 'a site between the rows read and those skipped is not outside their extent');

SELECT finish();
ROLLBACK;
