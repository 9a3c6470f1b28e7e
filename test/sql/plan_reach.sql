-- minpu_plan over points, against PostGIS's distances and brute force, with all options drawn together.
BEGIN;
SET LOCAL client_min_messages = error;
SET LOCAL jit = off;
SELECT no_plan();

-- Each place is a map in metres that is true to scale, where the test tables are moved to.
CREATE TABLE places (place, srid, east, north, scale, other_srids) AS VALUES
    ('Iowa', 32615, 500000, 4600000, 1, '{4326,3857,4269,3417}'::int[]),
    ('the antimeridian', 32760, 818000, 8120000, 20, '{4326}'),
    ('the pole', 32661, 1999000, 1999000, 10, '{4326}'),
    ('Europe', 3035, 4000000, 3000000, 3000, '{4326,3857}');

-- SQL for a shape in one of the forms in which users have it, and for the same as minpu must measure it.
CREATE FUNCTION form_of(shape text, p places, choice int) RETURNS text
RETURN format(CASE WHEN choice = 0 THEN '%s' WHEN choice = 1 THEN 'ST_Transform(%s, 4326)::geography'
                   ELSE 'ST_Transform(%s, %s)' END,
              format('ST_SetSRID(ST_Affine(%s, %s, 0, 0, %2$s, %s, %s), %s)', shape, p.scale, p.east, p.north, p.srid),
              p.other_srids[1 + choice % cardinality(p.other_srids)]);

CREATE FUNCTION agrees(seed int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    p places := (SELECT places FROM places ORDER BY place OFFSET dice('place', seed, 4) LIMIT 1);
    shape text := (ARRAY['ST_Centroid(geom)', 'ST_Centroid(geom)', 'ST_Expand(geom, -20)',
        'ST_MakeLine(ST_Centroid(geom), ST_Translate(ST_Centroid(geom), 30, 10))', 'ST_Points(ST_Expand(geom, -20))',
        'ST_Difference(ST_Buffer(ST_Centroid(geom), 45), ST_Expand(geom, -5))'])[1 + dice('shape', seed, 6)];
    -- Near the edge of a large polygon's reach, ST_DWithin's answer varies with its cache. So keep off the grid.
    radius float8 := p.scale * (10 * (1 + dice('radius', seed, 5)) + CASE WHEN p.scale > 100 THEN 1.3 ELSE 0 END);
    fade float8[] := (ARRAY['{1}', '{0.5}', '{1,0.5}', '{1,1,0.25}', '{0.75,0.5,0.25,0.125}'])[1 + dice('fade', seed, 5)];
    combine text := (ARRAY['nearest', 'sum'])[1 + dice('combine', seed, 2)];
    apart float8 := p.scale * 25 * dice('apart', seed, 3);
    srid int;
    unit float8 := 1;
    measured text := 'ST_Transform(geom::geometry, %s)';
    best float8[];
    got record;
    wanted int;
BEGIN
    EXECUTE format('CREATE TABLE these_people AS SELECT id, weight::text AS "Heads", %s AS geom FROM homes',
                   form_of('geom', p, dice('people', seed, 6)));
    EXECUTE format('CREATE TABLE these_sites AS SELECT id, 1 << (id - 1) AS bit, dice(''cost'', id + %s, 3) * %s AS toll,
                           (id = 1 + %s)::int AS built, %s AS geom FROM sites WHERE id <= 8',
                   seed, dice('costs', seed, 2) * 7, dice('fixed', seed, 16), form_of(shape, p, dice('sites', seed, 6)));
    srid := (SELECT ST_SRID(geom::geometry) FROM these_sites LIMIT 1);
    unit := CASE srid WHEN 3417 THEN 1200.0 / 3937 ELSE 1 END;
    measured := format(measured, CASE srid WHEN 3857 THEN 4326 ELSE srid END) ||
                CASE WHEN srid IN (4326, 4269, 3857) THEN '::geography' ELSE '' END;

    EXECUTE format($q$CREATE TABLE truth AS
        WITH h AS MATERIALIZED (SELECT id, "Heads"::int AS weight, %1$s AS geom FROM these_people),
        s AS MATERIALIZED (SELECT id, bit, toll, built, %1$s AS geom FROM these_sites),
        hits AS MATERIALIZED (
            SELECT h.id, weight, bit, max(($2)[ring]) AS share FROM h, s, generate_series(1, cardinality($2)) ring
            WHERE ST_DWithin(s.geom, h.geom, $1 * ring / cardinality($2)) GROUP BY 1, 2, 3),
        conflicts AS MATERIALIZED (SELECT a.bit | b.bit AS bits FROM s a, s b
            WHERE a.id < b.id AND ST_Distance(ST_Centroid(a.geom), ST_Centroid(b.geom)) < $4)
        SELECT subset, bit_count(subset::bit(8))::int AS size, coalesce(affected, 0) AS affected,
               coalesce(faded, 0) + (SELECT coalesce(sum(toll), 0) FROM s WHERE bit & subset > 0) AS impact,
               NOT EXISTS (SELECT FROM conflicts WHERE bits & subset = bits)
               AND NOT EXISTS (SELECT FROM s WHERE built = 1 AND bit & subset = 0) AS allowed
        FROM generate_series(0, 255) subset, LATERAL (
            SELECT sum(weight) AS affected, sum(weight * share) AS faded FROM (
                SELECT weight, CASE $3 WHEN 'sum' THEN sum(share) ELSE max(share) END AS share
                FROM hits WHERE bit & subset > 0 GROUP BY id, weight) each) total$q$, measured)
    USING radius / unit, fade, combine, apart / unit;
    best := ARRAY(SELECT min(impact) FROM truth WHERE allowed AND size > 0 GROUP BY size ORDER BY size);
    wanted := 1 + dice('target', seed, cardinality(best));

    WITH plan AS MATERIALIZED (
        SELECT *, bit_or(1 << (site_id::int - 1)) OVER (PARTITION BY by_target) AS chosen
        FROM unnest('{true,false}'::bool[]) by_target,
             minpu_plan('these_people', 'these_sites', CASE WHEN by_target THEN wanted END,
                        CASE WHEN NOT by_target THEN best[wanted] END, radius, fade, combine, apart,
                        weight => 'heads', cost => 'TOLL', fixed => 'built'))
    SELECT count(DISTINCT by_target) = 2 AND bool_and(
               status = 'optimal' AND whole.allowed AND plan.impact = whole.impact AND plan.affected = whole.affected
               AND own_impact = alone.impact AND sole_impact = whole.impact - without.impact AND total_value = whole.size
               AND CASE WHEN by_target THEN plan.impact = best[wanted] AND bound = plan.impact AND whole.size = wanted
                        ELSE bound = total_value AND plan.impact <= best[wanted]
                             AND total_value = (SELECT max(size) FROM truth WHERE allowed AND impact <= best[wanted]) END) AS ok
    INTO got
    FROM plan JOIN truth whole ON whole.subset = chosen JOIN truth alone ON alone.subset = 1 << (site_id::int - 1)
         JOIN truth without ON without.subset = chosen - alone.subset;
    DROP TABLE these_people, these_sites, truth;
    RETURN ok(got.ok, format('seed %s: %s, SRID %s, %s', seed, p.place, srid, shape));
END $$;

SELECT agrees(seed) FROM generate_series(1, 100) seed;

SELECT is(max(affected), expected, format('the edge is included, to a millimetre at %s m', metres))
FROM unnest('{1,2000,400000,5000000}'::float8[]) metres, (VALUES (0.001, 1::float8), (-0.001, 0)) v(extra, expected),
     minpu_plan(format('SELECT ST_Project(''POINT(9 51)''::geography, %s, 0.7) UNION ALL VALUES (NULL::geography)', metres),
                'SELECT 1 AS id, ST_Point(9, 51, 4326)', 1, radius => metres + extra)
GROUP BY metres, expected;

-- Many holes and parts, as viewsheds have.
SELECT counts_agree('SELECT geom FROM homes UNION ALL SELECT ST_Translate(geom, 1.3, 2.1) FROM homes', format($$
    SELECT id, %s AS geom FROM sites, LATERAL (
        SELECT ST_Union(ST_Buffer(ST_Translate(ST_Centroid(geom), dice('a', id * 99 + n, 50) - 25, dice('b', id * 99 + n, 50) - 25), 2, 2))
        FROM generate_series(1, 60) n) s(spots)$$, form), form)
FROM unnest(ARRAY['spots', 'ST_Difference(geom, spots)']) form;

SELECT finish();
ROLLBACK;
