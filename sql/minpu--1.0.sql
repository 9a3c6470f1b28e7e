\echo Use "CREATE EXTENSION minpu CASCADE" to load this file. \quit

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

-- Each function takes its inputs as text (a name or a query) or as regclass, which makes a view
-- depend on its tables. None is STRICT: a NULL option means its default, and any other an error.

CREATE FUNCTION minpu_solve(
    points pg_catalog.text, squares pg_catalog.text, p bigint,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key pg_catalog.text, geom geometry, fixed boolean,
    own_points bigint, own_weight pg_catalog.float8, added_points bigint, added_weight pg_catalog.float8,
    covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_solve(
    pg_catalog.text, pg_catalog.text, bigint, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.text, interval) IS
'The p squares that together cover the least weight, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_solve(
    points pg_catalog.regclass, squares pg_catalog.regclass, p bigint,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key pg_catalog.text, geom geometry, fixed boolean,
    own_points bigint, own_weight pg_catalog.float8, added_points bigint, added_weight pg_catalog.float8,
    covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_solve(
    pg_catalog.regclass, pg_catalog.regclass, bigint, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.text, interval) IS
'The p squares that together cover the least weight, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_densest(
    points pg_catalog.text, squares pg_catalog.text, max_covered pg_catalog.float8,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key pg_catalog.text, geom geometry, fixed boolean,
    own_points bigint, own_weight pg_catalog.float8, added_points bigint, added_weight pg_catalog.float8,
    covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_densest(
    pg_catalog.text, pg_catalog.text, pg_catalog.float8, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.text, interval) IS
'The most squares that together cover at most max_covered, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_densest(
    points pg_catalog.regclass, squares pg_catalog.regclass, max_covered pg_catalog.float8,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key pg_catalog.text, geom geometry, fixed boolean,
    own_points bigint, own_weight pg_catalog.float8, added_points bigint, added_weight pg_catalog.float8,
    covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_densest(
    pg_catalog.regclass, pg_catalog.regclass, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.float8, pg_catalog.text, interval) IS
'The most squares that together cover at most max_covered, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_curve(
    points pg_catalog.text, squares pg_catalog.text, max_p bigint,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    p bigint, covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text,
    square_ids bigint[], square_keys pg_catalog.text[])
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_curve(
    pg_catalog.text, pg_catalog.text, bigint, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.text, interval) IS
'The least covered weight, and its squares, for each p up to max_p.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_curve(
    points pg_catalog.regclass, squares pg_catalog.regclass, max_p bigint,
    epsilon pg_catalog.float8 DEFAULT NULL, min_distance pg_catalog.float8 DEFAULT 0,
    method pg_catalog.text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    p bigint, covered_points bigint, covered_weight pg_catalog.float8, bound pg_catalog.float8,
    gap pg_catalog.float8, status pg_catalog.text,
    square_ids bigint[], square_keys pg_catalog.text[])
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_curve(
    pg_catalog.regclass, pg_catalog.regclass, bigint, pg_catalog.float8, pg_catalog.float8,
    pg_catalog.text, interval) IS
'The least covered weight, and its squares, for each p up to max_p.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_coverage(
    points pg_catalog.text, squares pg_catalog.text)
RETURNS TABLE (
    covered_by pg_catalog.text[], n_points bigint, weight pg_catalog.float8)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 10000;

COMMENT ON FUNCTION minpu_coverage(pg_catalog.text, pg_catalog.text) IS
'The points grouped by the squares that cover them; the rows are valid as points.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_coverage(
    points pg_catalog.regclass, squares pg_catalog.regclass)
RETURNS TABLE (
    covered_by pg_catalog.text[], n_points bigint, weight pg_catalog.float8)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 10000;

COMMENT ON FUNCTION minpu_coverage(pg_catalog.regclass, pg_catalog.regclass) IS
'The points grouped by the squares that cover them; the rows are valid as points.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_lattice(area geometry, side pg_catalog.float8, step pg_catalog.float8 DEFAULT NULL)
RETURNS TABLE (id bigint, geom geometry)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL SAFE ROWS 10000;

COMMENT ON FUNCTION minpu_lattice(geometry, pg_catalog.float8, pg_catalog.float8) IS
'Squares of this side whose centres lie in area, on multiples of step (default: side).
It reads no table: area is a polygon or multipolygon. Its columns id, geom are valid as squares.';
