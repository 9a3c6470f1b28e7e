\echo Use "ALTER EXTENSION minpu UPDATE" to load this file. \quit

-- PostGIS's schema cannot be named here before PostgreSQL 16, so no other type may hide its own.
DO $$
BEGIN
    IF EXISTS (SELECT FROM pg_catalog.pg_type t, pg_catalog.pg_extension e
               WHERE t.typname OPERATOR(pg_catalog.=) ANY ('{geometry,geography}'::pg_catalog.name[])
                 AND pg_catalog.pg_type_is_visible(t.oid)
                 AND e.extname OPERATOR(pg_catalog.=) 'postgis'::pg_catalog.name
                 AND t.typnamespace OPERATOR(pg_catalog.<>) e.extnamespace) THEN
        RAISE duplicate_object USING
            MESSAGE = 'a type named geometry or geography in this schema hides that of PostGIS',
            HINT = 'Drop or rename that type or table, or put minpu in another schema.';
    END IF;
END $$;

-- With float8 in its place, a literal, NULL or bytea for `area` would fit both forms of
-- minpu_lattice. A domain loses every such tie to the geometry form.
CREATE DOMAIN minpu_metres AS pg_catalog.float8;
COMMENT ON DOMAIN minpu_metres IS 'A length in metres; any number will do.';

CREATE FUNCTION minpu_lattice(area geography, side minpu_metres, step minpu_metres DEFAULT NULL)
RETURNS TABLE (id bigint, geom geography)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL SAFE ROWS 10000;

COMMENT ON FUNCTION minpu_lattice(geography, minpu_metres, minpu_metres) IS
'Squares of this side in metres whose centres lie in area, step metres apart (default: side).
It reads no table: area is a polygon or multipolygon. Its columns id, geom are valid as squares.';

-- The functions of a study share their arguments, and take both inputs as text or as regclass.
DO $do$
DECLARE
    study constant pg_catalog.text := $$
        target pg_catalog.float8 DEFAULT NULL, max_impact pg_catalog.float8 DEFAULT NULL,
        radius pg_catalog.float8 DEFAULT NULL, fade pg_catalog.float8[] DEFAULT NULL,
        combine pg_catalog.text DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT NULL,
        weight pg_catalog.text DEFAULT NULL, value pg_catalog.text DEFAULT NULL,
        cost pg_catalog.text DEFAULT NULL, zone pg_catalog.text DEFAULT NULL,
        fixed pg_catalog.text DEFAULT NULL, id pg_catalog.text DEFAULT NULL,
        zone_min pg_catalog.jsonb DEFAULT NULL, zone_max pg_catalog.jsonb DEFAULT NULL,
        epsilon pg_catalog.float8 DEFAULT NULL, time_limit interval DEFAULT NULL$$;
    inputs constant pg_catalog.text := $$
people: geom (points or polygons) [, weight], or a raster, or covered_by [, n_points] [, weight]
sites: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed], and the columns that arguments name$$;
    f record;
    signature pg_catalog.text;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES ('pg_catalog.text'), ('pg_catalog.regclass')) inputs(input), (VALUES
            ('minpu_plan', '', 100,
             $$seq integer, site_id bigint, site_key pg_catalog.text, geom geometry, fixed boolean,
               zone pg_catalog.text, value pg_catalog.float8, cost pg_catalog.float8,
               own_impact pg_catalog.float8, sole_impact pg_catalog.float8,
               total_value pg_catalog.float8, affected pg_catalog.float8, impact pg_catalog.float8,
               bound pg_catalog.float8, gap pg_catalog.float8, status pg_catalog.text$$,
             'The sites that reach a target with the least impact, or the most within max_impact.'),
            ('minpu_explain', '', 100,
             $$seq integer, site_id bigint, site_key pg_catalog.text, geom geometry,
               regret pg_catalog.float8, regret_bound pg_catalog.float8, status pg_catalog.text,
               added pg_catalog.text[], dropped pg_catalog.text[]$$,
             'For each site of the plan, how much worse the best plan without it is.'),
            ('minpu_tradeoff', ', steps integer DEFAULT 20', 20,
             $$step integer, goal pg_catalog.float8, n_sites integer, total_value pg_catalog.float8,
               affected pg_catalog.float8, impact pg_catalog.float8, bound pg_catalog.float8,
               gap pg_catalog.float8, status pg_catalog.text, site_keys pg_catalog.text[]$$,
             'The best plan at even steps up to the goal.'),
            ('minpu_report', ', title pg_catalog.text DEFAULT NULL', 1,
             $$html pg_catalog.text, plan pg_catalog.jsonb$$,
             'A page with the plan, its map, the trade-off and the sites hardest to replace.')
        ) functions(name, own_arguments, n_rows, columns, purpose)
    LOOP
        signature := pg_catalog.format('%s(people %2$s, sites %2$s, %3$s%4$s)',
                                       f.name, f.input, study, f.own_arguments);
        EXECUTE pg_catalog.format('CREATE FUNCTION %s RETURNS TABLE (%s) AS %L LANGUAGE C STABLE ROWS %s',
                                  signature, f.columns, 'MODULE_PATHNAME', f.n_rows);
        EXECUTE pg_catalog.format('COMMENT ON FUNCTION %s IS %L',
                                  pg_catalog.regexp_replace(signature, ' DEFAULT \w+', '', 'g'),
                                  pg_catalog.concat(f.purpose, inputs));
    END LOOP;
END $do$;
