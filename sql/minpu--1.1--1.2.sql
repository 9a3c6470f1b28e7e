\echo Use "ALTER EXTENSION minpu UPDATE" to load this file. \quit

-- PostGIS's schema cannot be named here before PostgreSQL 16, so no other type may hide its own.
DO $$
BEGIN
    IF EXISTS (SELECT FROM pg_catalog.pg_type t, pg_catalog.pg_extension e
               WHERE t.typname OPERATOR(pg_catalog.=) 'geometry'::pg_catalog.name
                 AND pg_catalog.pg_type_is_visible(t.oid)
                 AND e.extname OPERATOR(pg_catalog.=) 'postgis'::pg_catalog.name
                 AND t.typnamespace OPERATOR(pg_catalog.<>) e.extnamespace) THEN
        RAISE duplicate_object USING
            MESSAGE = 'a type named geometry in this schema hides that of PostGIS',
            HINT = 'Drop or rename that type or table, or put minpu in another schema.';
    END IF;
END $$;

-- Its check of the map's scale needs a subtransaction, and each worker would repeat its warnings.
ALTER FUNCTION minpu_lattice(geometry, pg_catalog.float8, pg_catalog.float8) PARALLEL UNSAFE;

-- Each takes a whole study as one value.
DO $do$
DECLARE
    site constant pg_catalog.text := 'seq integer, site_id bigint, site_key pg_catalog.text, geom geometry';
    totals constant pg_catalog.text :=
        'total_value pg_catalog.float8, affected pg_catalog.float8, impact pg_catalog.float8';
    plan constant pg_catalog.text := pg_catalog.concat(site, $$, fixed boolean, zone pg_catalog.text,
        value pg_catalog.float8, cost pg_catalog.float8, own_impact pg_catalog.float8,
        sole_impact pg_catalog.float8, $$, totals);
    proof constant pg_catalog.text := 'bound pg_catalog.float8, gap pg_catalog.float8, status pg_catalog.text';
    keys constant pg_catalog.text := $$
study: {"people": table or query, "sites": table or query, "target" or "max_impact": number, ...}
It has every named argument of minpu_plan as a key, and steps, title, require, refuse, proposal,
groups, alternatives and differ.
people: geom (points or polygons) [, weight], or a raster, or covered_by [, n_points] [, weight]
sites: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed], and the columns that keys name$$;
    f record;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('minpu_plan', 100, ARRAY[plan, proof],
             'The sites that reach a target with the least impact, or the most within max_impact.'),
            ('minpu_explain', 100,
             ARRAY[site, $$regret pg_catalog.float8, regret_bound pg_catalog.float8, status pg_catalog.text,
                           added pg_catalog.text[], dropped pg_catalog.text[]$$],
             'For each site of the plan, how much worse the best plan without it is.'),
            ('minpu_tradeoff', 20,
             ARRAY['step integer, goal pg_catalog.float8, n_sites integer', totals, proof,
                   'site_keys pg_catalog.text[]'],
             'The best plan at even steps up to the goal.'),
            ('minpu_report', 1, ARRAY['html pg_catalog.text, plan pg_catalog.jsonb'],
             'A page with the plan, its map, its areas, whom it affects, and its alternatives.'),
            ('minpu_assess', 100, ARRAY[plan, 'broken pg_catalog.text[]'],
             'The score of the proposal, and the conditions that it breaks.'),
            ('minpu_burden', 10,
             ARRAY[$$who pg_catalog.text, ring integer, affected pg_catalog.float8,
                     reachable pg_catalog.float8, share pg_catalog.float8$$],
             'Whom the proposal, or else the plan, affects, by ring and by group.'),
            ('minpu_alternatives', 3,
             ARRAY['alternative integer, n_sites integer', totals,
                   'differs pg_catalog.float8, site_keys pg_catalog.text[], geom geometry'],
             'The plan, and the best plans that really differ from it and from each other.'),
            ('minpu_rank', 1000,
             ARRAY[site, $$chosen boolean, own_impact pg_catalog.float8, added_impact pg_catalog.float8,
                           blocked_by pg_catalog.text[], price pg_catalog.float8,
                           regret_bound pg_catalog.float8$$],
             'For every site, the price at which it starts to pay, and what using it would cost.')
        ) functions(name, n_rows, columns, purpose)
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION %s(study pg_catalog.jsonb) RETURNS TABLE (%s) AS %L LANGUAGE C STABLE ROWS %s',
            f.name, pg_catalog.array_to_string(f.columns, ', '), 'MODULE_PATHNAME', f.n_rows);
        EXECUTE pg_catalog.format('COMMENT ON FUNCTION %s(pg_catalog.jsonb) IS %L',
                                  f.name, pg_catalog.concat(f.purpose, keys));
    END LOOP;
END $do$;
