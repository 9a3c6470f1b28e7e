-- People as polygons and rasters, against PostGIS's exact intersections.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE FUNCTION in_iowa(geom geometry) RETURNS geometry RETURN ST_Affine(geom, 20, 0, 0, 20, 500000, 4600000);
CREATE TABLE tracts AS
SELECT path[1] AS id, 1 + dice('heads', path[1], 900) AS weight,
       in_iowa(ST_Difference(ST_Intersection(geom, ST_MakeEnvelope(-50, -50, 290, 290, 32615)), ST_Expand(ST_Point(90, 90, 32615), 4))) AS geom
FROM ST_Dump((SELECT ST_VoronoiPolygons(ST_Collect(geom)) FROM homes WHERE id <= 40));
CREATE TABLE grid AS
SELECT ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(12, 12, 499500, 4605500, 500, -500, 20, 10, 32615), '32BF'::text, 0, -9999), 1, 1, 1,
                    ARRAY(SELECT ARRAY(SELECT coalesce(nullif(dice('cell', 12 * y + x, 9), 8) * 10.5, -9999)::float8 FROM generate_series(1, 12) x)
                          FROM generate_series(1, 12) y)) AS rast;
CREATE TABLE cells AS SELECT val AS weight, geom FROM grid, ST_PixelAsPolygons(rast);

CREATE FUNCTION near_exact(people text, polygons text, shape text, radius float8, fade float8[], srid int) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    error float8;
BEGIN
    EXECUTE format($q$
        WITH plan AS MATERIALIZED (SELECT * FROM minpu_plan($1, $2, 4, radius => $3, fade => $4))
        SELECT abs((SELECT max(impact) FROM plan) / sum(share * weight * ST_Area(ST_Intersection(reach, geom)) / ST_Area(geom)) - 1)
        FROM %s, (SELECT ($4)[ring] - coalesce(($4)[ring + 1], 0) AS share,
                         ST_Union(ST_Buffer(ST_Transform(geom, 32615), $3 * ring / cardinality($4), 64)) AS reach
                  FROM plan, generate_series(1, cardinality($4)) ring GROUP BY ring) rings$q$, polygons)
    INTO error USING people, format('SELECT id, ST_Transform(in_iowa(%s), %s) FROM sites', shape, srid), radius, fade;
    RETURN cmp_ok(error, '<', 0.02::float8, format('%s under %s in %s, radius %s, fade %s', people, shape, srid, radius, fade));
END $$;

SELECT near_exact(people, polygons, shape, radius, fade::float8[], srid)
FROM (VALUES ('tracts', 'tracts'), ('SELECT weight, ST_Transform(ST_Reverse(geom), 4326) FROM tracts', 'tracts'),
             ('SELECT weight, ST_Transform(geom, 4326)::geography FROM tracts', 'tracts'),
             ('grid', 'cells'), ('SELECT ST_Tile(rast, 5, 5, true) FROM grid', 'cells')) p(people, polygons),
     (VALUES ('ST_Centroid(geom)', 600, '{1}'), ('ST_Centroid(geom)', 900, '{1,0.2,0.1}'), ('geom', 0, '{1}'),
             ('ST_Difference(geom, ST_Expand(geom, -12))', 0, '{1}'), ('ST_ExteriorRing(geom)', 150, '{1,0.5}')) s(shape, radius, fade),
     unnest('{32615,4326}'::int[]) srid;

SELECT ok(abs(affected / 1000 - pi() * 5000 ^ 2 / ST_Area(area::geography)) < 0.02 * affected / 1000, 'a tract ' || place)
FROM (VALUES ('across the antimeridian', 'POLYGON((179.9 -17, -179.9 -17, -179.9 -16.8, 179.9 -16.8, 179.9 -17))', 'POINT(-179.99 -16.9)'),
             ('round the pole', 'POLYGON((0 89.8, 90 89.8, 180 89.8, -90 89.8, 0 89.8))', 'POINT(0 89.99)')) v(place, area, site),
     minpu_plan(format('SELECT %L::geography, 1000 AS weight', area), format('SELECT 1 AS id, %L::geography', site), 1, radius => 5000);

SELECT is(impact, 7::float8, 'a tract wholly within reach counts exactly')
FROM minpu_plan('SELECT ST_Buffer(ST_Point(3, 3), 1), 7 AS weight', 'SELECT 1 AS id, ST_Point(0, 0)', 1, radius => 9);
SELECT is(round(impact), 50::float8, 'a bow tie is mended')
FROM minpu_plan($$SELECT 'POLYGON((0 0, 8 8, 8 0, 0 8, 0 0))'::geometry, 100 AS weight$$, 'SELECT 1 AS id, ST_MakeEnvelope(-9, -9, 4, 9)', 1);
SELECT results_eq($$SELECT site_id::int, round(impact)::int FROM minpu_plan(
    'SELECT w AS weight, ST_MakeEnvelope(x, 0, x + 10, 10) AS geom FROM (VALUES (10000, 0), (100, 10)) v(w, x)',
    'SELECT id, ST_MakeEnvelope(x, y, x + 3, y + 3) AS geom FROM (VALUES (1, 0, 0), (2, 14, 4)) v(id, x, y)', 1)$$,
    'VALUES (2, 9)', 'tracts larger than the sites');
SELECT results_eq($$SELECT p::text FROM minpu_plan('tracts', 'SELECT id, in_iowa(geom) FROM sites', 4) p$$,
                  $$SELECT p::text FROM minpu_plan('TABLE tracts ORDER BY -id', 'SELECT id, in_iowa(geom) FROM sites ORDER BY -id', 4) p$$,
                  'the order of the rows does not matter');

SELECT fails(format('SELECT FROM minpu_plan(%L, ''SELECT id, in_iowa(ST_ExteriorRing(geom)) FROM sites'', 1, %s)', people, rest), state, message, hint)
FROM (VALUES
    ('SELECT ST_SetBandNoDataValue(rast, 1, NULL) AS "R" FROM grid', 'radius => 500', '22003', 'cell at .* holds -9999', 'ST_SetBandNoDataValue\("R", 1, ''-9999''\)'),
    ('SELECT ST_MakeEmptyRaster(rast) FROM grid', 'radius => 500', '22023', 'has no band', 'Band 1'),
    ('grid', 'radius => 500, weight => ''x''', '22023', 'weight cannot be used where people is a raster', 'ST_Band'),
    ('SELECT ST_SetSRID(rast, 0) AS rast FROM grid', 'radius => 500', '22023', 'has SRID 0', 'ST_SetSRID\(rast, 32615\)'),
    ('SELECT ST_SetSRID(rast, 32616) FROM grid', 'radius => 500', '22023', 'do not meet', 'true SRID'),
    ('SELECT in_iowa(''SRID=32615;POLYGON((0 0, 90 90, 200 200, 0 0))'')', 'radius => 500', '22023', 'row 1 of people holds an invalid polygon', 'ST_IsValidReason'),
    ('tracts', 'radius => 1e-4', '54000', 'too thin or too many', 'larger radius')
) v(people, rest, state, message, hint);
SELECT rejects('grid', 'sites', '42703', 'has a raster', 'minpu_plan');
SELECT rejects('tracts', 'sites', '22023', 'not a point', 'minpu_plan.*small beside');
SELECT rejects('homes', 'homes', '22023', 'not a polygon', 'minpu_plan');

SELECT finish();
ROLLBACK;
