-- Each ambiguous or wrong input gets its SQLSTATE, the column or row at fault, and a cure.
BEGIN;
SET LOCAL client_min_messages = warning;
SELECT no_plan();

SELECT rejects(points, 'sites', state, message, hint) FROM (VALUES
    ('SELECT ST_Transform(geom, 4326) AS geom FROM homes', '22023', 'row 1 of points has SRID 4326.*squares has SRID 32615', 'ST_Transform'),
    ('SELECT geom FROM homes UNION ALL SELECT ''SRID=3857;POINT(9 9)''', '22023', 'row 301 of points has SRID 3857', 'ST_Transform'),
    ('SELECT ST_SetSRID(geom, 0) AS geom FROM homes', '22023', 'has SRID 0', 'ST_SetSRID'),
    ('sites', '22023', '"geom" in row 1 of points holds a Polygon', 'ST_PointOnSurface'),
    ('SELECT ST_MakeLine(geom) AS way FROM homes', '22023', '"way" in row 1 of points holds a LineString', 'ST_PointOnSurface'),
    ('SELECT ST_Collect(geom, ST_Expand(geom, 1)) FROM homes', '22023', 'holds a GeometryCollection', 'ST_PointOnSurface'),
    ('SELECT ST_SetSRID(ST_MakePoint(''NaN'', 1), 32615)', '22003', 'row 1 of points has a coordinate that is NaN', 'leave the row out'),
    ('SELECT ST_SetSRID(ST_MakePoint(1, ''-infinity''), 32615)', '22003', 'NaN, infinite', 'leave the row out'),
    ('SELECT ST_SetSRID(ST_MakePoint(1, 2e100), 32615)', '22003', 'beyond 1e.100', 'leave the row out'),
    ('SELECT geom AS a, geom AS b FROM homes', '42702', 'geometry columns "a" and "b"', 'a AS geom'),
    ('SELECT geom, weight, id AS "Weight" FROM homes', '42702', 'more than one column named "weight"', 'selects one'),
    ('SELECT weight FROM homes', '42703', 'points has no geometry column', 'geom'),
    ('SELECT ST_AsText(geom) AS geom FROM homes', '42804', '"geom" of points is text', 'geom::geometry'),
    ('SELECT ST_Transform(geom, 4326)::geography FROM homes', '42804', 'is geography, but .* is geometry', 'Cast'),
    ('SELECT geom, nullif(id, 7) AS weight FROM homes ORDER BY id', '22004', '"weight" in row 7 of points is NULL', 'coalesce'),
    ('SELECT geom, 8 - id AS weight FROM homes ORDER BY id', '22003', '"weight" in row 9 of points is -1', 'from 0'),
    ('SELECT geom, ''NaN''::numeric AS weight FROM homes', '22003', 'is NaN', 'from 0'),
    ('SELECT geom, ''infinity''::float4 AS weight FROM homes', '22003', 'is Infinity', 'from 0'),
    ('SELECT geom, 1e400 AS weight FROM homes', '22003', 'row 1 of points is Infinity', 'from 0'),
    ('SELECT geom, weight::text FROM homes', '42804', '"weight" of points is text', 'weight::numeric'),
    ('SELECT ARRAY[1, 99] AS covered_by', '23503', 'row 1 of points names unknown square 99', '"id" of squares'),
    ('SELECT ARRAY[1, NULL] AS covered_by', '22004', 'holds a NULL id', 'array_remove'),
    ('SELECT 1 AS covered_by', '42804', '"covered_by" of points is integer, not an array', 'casts'),
    ('SELECT ARRAY[1] AS covered_by, 1.5 AS n_points', '22003', '"n_points" in row 1 of points is 1.5', 'whole'),
    ('SELECT ARRAY[id] AS covered_by, 9e18 AS n_points FROM sites', '22003', '"n_points" in row 2', 'bigint'),
    ('nowhere', '42P01', '"nowhere", given as points, does not exist', 'Qualify'),
    ('SELECT * FROM nowhere', '42P01', '"nowhere" does not exist', 'Qualify'),
    ('SELECT nothing(geom) FROM homes', '42883', 'nothing', 'Qualify each table, function .* materialized view'),
    ('my homes', '42601', 'syntax error', 'double quotes'),
    ('', '42601', 'points holds 0 statements', 'one query'),
    ('sites_pkey', '42809', 'not a table or view', 'table or view'),
    ('TABLE homes; DROP TABLE homes', '42601', 'points holds 2 statements', 'one query'),
    ('DELETE FROM homes RETURNING *', '25006', 'not a query that only reads', 'SELECT'),
    ('WITH d AS (DELETE FROM homes RETURNING *) TABLE d', '25006', 'only reads', 'SELECT'),
    ('SELECT * INTO copied FROM homes', '25006', 'only reads', 'SELECT'),
    ('TABLE homes FOR UPDATE', '25006', 'only reads', 'locks'),
    ('EXPLAIN ANALYZE DELETE FROM homes', '25006', 'only reads', 'SELECT'),
    ('COMMIT;', '25006', 'only reads', 'SELECT')
) v(points, state, message, hint);

CREATE FUNCTION erase() RETURNS SETOF homes LANGUAGE sql AS 'DELETE FROM homes RETURNING *';
SELECT throws_ok($$SELECT answer('SELECT * FROM erase()', 'sites')$$, '25006', NULL, 'a function that writes');
SELECT is(count(*)::int, 300, 'nothing was lost') FROM homes;
SELECT is(current_setting('transaction_read_only'), 'off', 'and the transaction can still write');

SELECT rejects('sites', 'SELECT geom FROM homes', '22023', 'row 1 of squares holds a Point', 'swap the arguments');
SELECT rejects('homes', squares, state, message, hint) FROM (VALUES
    ('homes', '22023', 'holds a Point, not a polygon', 'ST_Expand'),
    ('SELECT id, ST_LineToCurve(ST_Buffer(ST_Centroid(geom), 30)) FROM sites', '22023', 'holds a CurvePolygon', 'ST_CurveToLine'),
    ('TABLE sites UNION ALL SELECT 0, ST_MakeEnvelope(0, 0, 1, 1)', '22023', 'row 13 of squares has SRID 0', 'ST_SetSRID'),
    ('SELECT 1 AS id, ST_MakeEnvelope(0, 0, 1, ''infinity'')', '22003', 'row 1 of squares has a coordinate', 'Correct'),
    ('SELECT id FROM sites', '42703', 'squares has no geometry column', 'geom'),
    ('SELECT geom FROM sites', '42703', 'squares has no id column', 'primary key'),
    ('SELECT least(id, 11) AS gid, geom FROM sites', '23505', '"gid" of squares holds 11 more than once', 'id of its own'),
    ('SELECT nullif(id, 3) AS id, geom FROM sites ORDER BY sites.id', '22004', '"id" in row 3 of squares is NULL', 'id of its own'),
    ('SELECT *, 2 AS fixed FROM sites', '22003', '"fixed" in row 1 of squares is 2, not 0 or 1', 'values are 2'),
    ('SELECT *, ''t'' AS fixed FROM sites', '42804', '"fixed" of squares is text', 'fixed::boolean'),
    ('SELECT *, id <= 6 AS fixed FROM sites', '22023', 'p is 5, but 6 squares are fixed', 'includes the fixed')
) v(squares, state, message, hint);

SELECT fails('SELECT FROM ' || call, state, message, hint) FROM (VALUES
    ($$minpu_solve(NULL, 'sites', 1)$$, '22004', 'points is NULL', 'value'),
    ($$minpu_coverage('homes'::regclass, NULL)$$, '22004', 'squares is NULL', 'value'),
    ($$minpu_solve(0::regclass, 'sites', 1)$$, '42P01', 'points does not exist', 'made again'),
    ($$minpu_solve('homes', 'sites', NULL)$$, '22004', 'p is NULL', 'value'),
    ($$minpu_solve('homes', 'sites', -1)$$, '22023', 'p is out of range', 'from 0'),
    ($$minpu_solve('homes', 'sites', 4294967297)$$, '22023', 'p is 4294967297, but there are only 12', 'Lower p'),
    ($$minpu_curve('homes', 'sites', 13)$$, '22023', 'max_p is 13', 'Lower max_p'),
    ($$minpu_densest('homes', 'sites', -1)$$, '22023', 'max_covered is out of range', '0 or more'),
    ($$minpu_densest('homes', 'sites', 'NaN')$$, '22023', 'max_covered is out of range: NaN', '0 or more'),
    ($$minpu_densest('homes', 'SELECT *, true AS fixed FROM sites', 1)$$, '23514', 'the fixed squares alone cover', 'raise it'),
    ($$minpu_solve('homes', 'sites', 1, epsilon => -0.1)$$, '22023', 'epsilon is out of range', 'not negative'),
    ($$minpu_solve('homes', 'sites', 1, epsilon => 'NaN')$$, '22023', 'epsilon is out of range', 'finite'),
    ($$minpu_solve('homes', 'sites', 1, 0, method => 'shifted')$$, '22023', 'epsilon is out of range', 'auto'),
    ($$minpu_solve('homes', 'sites', 1, min_distance => -1)$$, '22023', 'min_distance is out of range', 'not negative'),
    ($$minpu_solve('homes', 'sites', 1, min_distance => 'infinity')$$, '22023', 'min_distance is out of range', 'finite'),
    ($$minpu_solve('homes', 'sites', 1, method => 'best')$$, '22023', 'unknown method "best"', 'shifted'),
    ($$minpu_solve('homes', 'sites', 1, time_limit => '-1 s')$$, '22023', 'time_limit is out of range', 'longer than 0'),
    ($$minpu_solve('homes', 'sites', 2, min_distance => 1, method => 'shifted')$$, '0A000', 'min_distance', 'auto'),
    ($$minpu_solve('homes', 'sites', 2, min_distance => 1, method => 'paper')$$, '0A000', 'min_distance', 'auto'),
    ($$minpu_solve('homes', 'SELECT id, ST_Expand(geom, id) FROM sites', 2, method => 'paper')$$, '0A000', 'equal squares', 'auto'),
    ($$minpu_solve('homes', 'SELECT id, ST_Rotate(geom, 0.1) FROM sites', 2, method => 'paper')$$, '0A000', 'rotated', 'auto'),
    ($$minpu_solve('SELECT ST_Collect(geom) FROM homes', 'sites', 2, method => 'paper')$$, '0A000', 'one point in each row', 'auto'),
    ($$minpu_solve('hard_homes', 'hard_sites', 200, method => 'paper', time_limit => '50 ms')$$, '54000', 'time_limit', 'auto'),
    ($$minpu_solve('hard_homes', 'hard_sites', 200, 0.1, method => 'shifted', time_limit => '50 ms')$$, '54000', 'time_limit', 'auto'),
    ($$minpu_solve('VALUES (ST_MakePoint(0, 0))', 'SELECT generate_series(1, 65536) AS id, ST_MakeEnvelope(0, 0, 1, 1)', 1, method => 'paper')$$, '54000', '65536 squares hold one grid point', 'auto'),
    ($$minpu_curve('SELECT ARRAY[1] AS covered_by', 'SELECT generate_series(1, 30000) AS id', 30000)$$, '53400', 'the limit is 1048576 kB', 'shorter curve'),
    ($$minpu_lattice(NULL, 1)$$, '22004', 'area is NULL', 'value'),
    ($$minpu_lattice('POINT(0 0)', 1)$$, '22023', 'area is a Point', 'ST_Buffer'),
    ($$minpu_lattice(ST_MakeEnvelope(0, 0, 1, 1), 0)$$, '22023', 'side is out of range', 'above 0'),
    ($$minpu_lattice(ST_MakeEnvelope(0, 0, 1, 1), 1, 'NaN')$$, '22023', 'step is out of range', 'above 0'),
    ($$minpu_lattice(ST_MakeEnvelope(0, 0, 1, 1), 1, 1e-300)$$, '54000', 'too fine', 'larger step')
) v(call, state, message, hint);

SELECT finish();
ROLLBACK;
