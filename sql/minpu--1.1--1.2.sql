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
