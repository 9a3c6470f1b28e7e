\echo Use "ALTER EXTENSION minpu UPDATE" to load this file. \quit

-- With float8 in its place, a literal, NULL or bytea for `area` would fit both forms of
-- minpu_lattice. A domain loses every such tie to the geometry form.
CREATE DOMAIN minpu_metres AS float8;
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
    study constant text := $$
        target float8 DEFAULT NULL, max_impact float8 DEFAULT NULL,
        radius float8 DEFAULT NULL, fade float8[] DEFAULT NULL, combine text DEFAULT NULL,
        min_distance float8 DEFAULT NULL,
        weight text DEFAULT NULL, value text DEFAULT NULL, cost text DEFAULT NULL,
        zone text DEFAULT NULL, fixed text DEFAULT NULL, id text DEFAULT NULL,
        zone_min jsonb DEFAULT NULL, zone_max jsonb DEFAULT NULL,
        epsilon float8 DEFAULT NULL, time_limit interval DEFAULT NULL$$;
    inputs constant text := $$
people: geom (points or polygons) [, weight], or a raster, or covered_by [, n_points] [, weight]
sites: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed], and the columns that arguments name$$;
    f record;
    signature text;
BEGIN
    FOR f IN
        SELECT * FROM unnest('{text,regclass}'::text[]) input, (VALUES
            ('minpu_plan', '', 100,
             $$seq integer, site_id bigint, site_key text, geom geometry, fixed boolean, zone text,
               value float8, cost float8, own_impact float8, sole_impact float8, total_value float8,
               affected float8, impact float8, bound float8, gap float8, status text$$,
             'The sites that reach a target with the least impact, or the most within max_impact.'),
            ('minpu_explain', '', 100,
             $$seq integer, site_id bigint, site_key text, geom geometry, regret float8,
               regret_bound float8, status text, added text[], dropped text[]$$,
             'For each site of the plan, how much worse the best plan without it is.'),
            ('minpu_tradeoff', ', steps integer DEFAULT 20', 20,
             $$step integer, goal float8, n_sites integer, total_value float8, affected float8,
               impact float8, bound float8, gap float8, status text, site_keys text[]$$,
             'The best plan at even steps up to the goal.'),
            ('minpu_report', ', title text DEFAULT NULL', 1,
             $$html text, plan jsonb$$,
             'A page with the plan, its map, the trade-off and the sites hardest to replace.')
        ) functions(name, own_arguments, n_rows, columns, purpose)
    LOOP
        signature := format('%s(people %2$s, sites %2$s, %3$s%4$s)', f.name, f.input, study, f.own_arguments);
        EXECUTE format('CREATE FUNCTION %s RETURNS TABLE (%s) AS %L LANGUAGE C STABLE ROWS %s',
                       signature, f.columns, 'MODULE_PATHNAME', f.n_rows);
        EXECUTE format('COMMENT ON FUNCTION %s IS %L',
                       regexp_replace(signature, ' DEFAULT \w+', '', 'g'), f.purpose || inputs);
    END LOOP;
END $do$;
