-- Counts equal ST_Intersects for any footprint, on its boundary too.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

-- The vertices, points along the edges, and points a last digit to either side of both.
CREATE FUNCTION on_edges(squares text) RETURNS text RETURN format($$
    SELECT ST_SetSRID(ST_MakePoint(ST_X(d.geom) * (1 + dx), ST_Y(d.geom) * (1 + dy)), ST_SRID(d.geom)) AS geom
    FROM (%s) s, ST_DumpPoints(ST_Segmentize(s.geom::geometry, ST_Perimeter(s.geom::geometry) / 9)) d,
         (VALUES (0, 0), (2e-16, 0), (-2e-16, 0), (0, 2e-16), (0, -2e-16), (1e-5, 1e-5)) nudge(dx, dy)
    WHERE dice('keep', d.path[cardinality(d.path)], 1 + ST_NPoints(s.geom::geometry) / 16) = 0$$, squares);

SELECT counts_agree('SELECT geom FROM homes UNION ALL ' || on_edges(squares), squares, form)
FROM unnest(ARRAY[
    'geom', 'ST_Buffer(ST_Centroid(geom), 30)', 'ST_Buffer(ST_Centroid(geom), 30, 60)',
    'ST_Rotate(geom, id, ST_Centroid(geom))', 'ST_Difference(geom, ST_Buffer(ST_Centroid(geom), 20, 2))',
    'ST_Union(ST_Expand(geom, -10), ST_Translate(ST_Expand(geom, -20), 70, 30))',
    'ST_Collect(ST_Difference(geom, ST_Expand(geom, -10)), ST_Expand(geom, -20))',
    'ST_Expand(ST_Centroid(geom), 10 ^ (id % 4) / 3)', 'ST_Buffer(ST_Centroid(geom), 10 ^ (id % 4) / 3, 3)',
    'ST_MakePolygon(ST_RemovePoint(ST_ExteriorRing(geom), 2))', 'ST_Buffer(ST_ExteriorRing(geom), 3)',
    'ST_Expand(ST_Scale(ST_Centroid(geom), 0.1, 0.1), 3)'
]) form, format('SELECT id, %s AS geom FROM sites', form) squares;

SELECT counts_agree(on_edges(squares), squares, 'ST_SquareGrid of a side that rounds')
FROM format('SELECT i * 100 + j AS id, geom FROM ST_SquareGrid(0.1, ST_MakeEnvelope(0.25, 7.05, 0.65, 7.45))') squares;

SELECT counts_agree(format($$
    SELECT ST_Project(%1$L::geography, dice('far', n, 750) / 300.0 * %2$s, dice('way', n, 628) / 100.0) AS geom
    FROM generate_series(1, 300) n
    UNION ALL SELECT (ST_DumpPoints(geom::geometry)).geom::geography FROM (%3$s) s$$, centre, radius, squares), squares, place)
FROM (VALUES ('mid latitudes', 'POINT(-93 42)', 500), ('the antimeridian', 'POINT(179.99 -17)', 5000),
             ('a pole', 'POINT(10 89.9)', 30000), ('a continent', 'POINT(20 5)', 2000000)) v(place, centre, radius),
     format($$SELECT id, ST_MakePolygon(ST_MakeLine(ST_Project(ST_Project(%1$L::geography, %2$s / 3.0, id), %2$s, (corner %% 5) * 1.25)::geometry
                                                    ORDER BY corner))::geography AS geom
              FROM generate_series(1, 6) id, generate_series(0, 5) corner GROUP BY id$$, centre, radius) squares;

-- In a join, PostGIS 3.3 itself miscounts polygons this large.
SELECT is(own_weight, 3::float8, 'a footprint too large to project')
FROM minpu_solve($$SELECT geom::geography, weight FROM (VALUES ('POINT(0 90)', 1), ('POINT(120 25)', 2),
                   ('POINT(60 25)', 4), ('POINT(0 -60)', 8)) v(geom, weight)$$,
                 $$SELECT 1 AS id, 'POLYGON((0 20, 120 20, -120 20, 0 20))'::geography$$, 1);

SELECT is(ST_AsEWKT(geom), 'SRID=4326;POLYGON((179 0,-179 0,-179 1,179 0))', 'geography comes back as geometry')
FROM minpu_solve($$SELECT 'POINT(0 0)'::geography$$, $$SELECT 1 AS id, 'POLYGON((179 0,-179 0,-179 1,179 0))'::geography$$, 1);

SELECT results_eq(
    format('SELECT id, ST_AsEWKB(geom) FROM minpu_lattice(%L, 3, %s)', area, step),
    format($$SELECT row_number() OVER (ORDER BY i, j), ST_AsEWKB(ST_Expand(centre, 1.5))
             FROM generate_series(-30, 30) i, generate_series(-30, 30) j,
                  ST_SetSRID(ST_MakePoint(i * %2$s::float8, j * %2$s::float8), 32615) centre
             WHERE ST_Intersects(%1$L::geometry, centre) ORDER BY i, j$$, area, coalesce(nullif(step, 'NULL'), '3')),
    'a lattice with step ' || step)
FROM unnest('{"NULL",1,0.7}'::text[]) step,
     format('SRID=32615;POLYGON((-9 -6, 12 -6, -9 15, -9 -6), (-6 -3, 0 -3, 0 3, -6 -3))') area;
SELECT is_empty($$SELECT FROM minpu_lattice('POLYGON EMPTY', 1)$$, 'an empty area has no lattice');

PREPARE untyped AS SELECT count(*)::int FROM minpu_lattice($1, $2);
SELECT is(parameter_types::text, '{geometry,"double precision"}', 'an untyped area is geometry') FROM pg_prepared_statements;
SELECT results_eq(format('SELECT count(*)::int FROM minpu_lattice(%s, %s)', area, side), ARRAY[10], format('a lattice of %s and %s', area, side))
FROM quote_literal('POLYGON((0 0, 9 0, 9 9, 0 0))') wkt, unnest('{3,3.0,3::float8,''3''}'::text[]) side,
     unnest(ARRAY[wkt, wkt || '::text', wkt || '::geometry::bytea', 'ST_ForceCurve(' || wkt || '::geometry)']) area;

SELECT ok(abs(count(*) * 2000.0 ^ 2 / ST_Area(area) - 1) < 0.03 AND bool_and(abs(ST_Area(geom) / 2500 ^ 2 - 1) < 1e-4)
          AND bool_and(abs(ST_Perimeter(geom) - 10000) < 1) AND bool_and(ST_DWithin(area, ST_Centroid(geom), 1))
          AND count(DISTINCT id) = count(*), 'a lattice in metres on ' || wkt)
FROM unnest(ARRAY['POLYGON((10 59, 11 59, 11 60, 10 60, 10 59))', 'POLYGON((179.5 -17, -179.5 -17, -179.5 -16, 179.5 -17))',
                  'POLYGON((0 89.5, 90 89.5, 180 89.5, -90 89.5, 0 89.5))']) wkt,
     ST_GeogFromText(wkt) area, minpu_lattice(area, 2500, 2000) GROUP BY wkt, area;

SELECT finish();
ROLLBACK;
