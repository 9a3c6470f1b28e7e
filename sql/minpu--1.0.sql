\echo Use "CREATE EXTENSION minpu CASCADE" to load this file. \quit

-- Each function takes its inputs as text (a name or a query) or as regclass, which makes a view
-- depend on its tables. None is STRICT: a NULL option means its default, and any other an error.

CREATE FUNCTION minpu_solve(
    points text, squares text, p bigint,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key text, geom geometry, fixed boolean,
    own_points bigint, own_weight float8, added_points bigint, added_weight float8,
    covered_points bigint, covered_weight float8, bound float8, gap float8, status text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_solve(text, text, bigint, float8, float8, text, interval) IS
'The p squares that together cover the least weight, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_solve(
    points regclass, squares regclass, p bigint,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key text, geom geometry, fixed boolean,
    own_points bigint, own_weight float8, added_points bigint, added_weight float8,
    covered_points bigint, covered_weight float8, bound float8, gap float8, status text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_solve(regclass, regclass, bigint, float8, float8, text, interval) IS
'The p squares that together cover the least weight, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_densest(
    points text, squares text, max_covered float8,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key text, geom geometry, fixed boolean,
    own_points bigint, own_weight float8, added_points bigint, added_weight float8,
    covered_points bigint, covered_weight float8, bound float8, gap float8, status text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_densest(text, text, float8, float8, float8, text, interval) IS
'The most squares that together cover at most max_covered, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_densest(
    points regclass, squares regclass, max_covered float8,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    seq integer, square_id bigint, square_key text, geom geometry, fixed boolean,
    own_points bigint, own_weight float8, added_points bigint, added_weight float8,
    covered_points bigint, covered_weight float8, bound float8, gap float8, status text)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_densest(regclass, regclass, float8, float8, float8, text, interval) IS
'The most squares that together cover at most max_covered, with a proven bound.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_curve(
    points text, squares text, max_p bigint,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    p bigint, covered_points bigint, covered_weight float8, bound float8, gap float8, status text,
    square_ids bigint[], square_keys text[])
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_curve(text, text, bigint, float8, float8, text, interval) IS
'The least covered weight, and its squares, for each p up to max_p.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_curve(
    points regclass, squares regclass, max_p bigint,
    epsilon float8 DEFAULT NULL, min_distance float8 DEFAULT 0,
    method text DEFAULT 'auto', time_limit interval DEFAULT NULL)
RETURNS TABLE (
    p bigint, covered_points bigint, covered_weight float8, bound float8, gap float8, status text,
    square_ids bigint[], square_keys text[])
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 100;

COMMENT ON FUNCTION minpu_curve(regclass, regclass, bigint, float8, float8, text, interval) IS
'The least covered weight, and its squares, for each p up to max_p.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_coverage(
    points text, squares text)
RETURNS TABLE (
    covered_by text[], n_points bigint, weight float8)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 10000;

COMMENT ON FUNCTION minpu_coverage(text, text) IS
'The points grouped by the squares that cover them; the rows are valid as points.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_coverage(
    points regclass, squares regclass)
RETURNS TABLE (
    covered_by text[], n_points bigint, weight float8)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE ROWS 10000;

COMMENT ON FUNCTION minpu_coverage(regclass, regclass) IS
'The points grouped by the squares that cover them; the rows are valid as points.
points: geom [, weight], or covered_by [, n_points] [, weight]
squares: id (a primary key, id, gid, fid or ogc_fid), geom [, fixed]';

CREATE FUNCTION minpu_lattice(area geometry, side float8, step float8 DEFAULT NULL)
RETURNS TABLE (id bigint, geom geometry)
AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL SAFE ROWS 10000;

COMMENT ON FUNCTION minpu_lattice(geometry, float8, float8) IS
'Squares of this side whose centres lie in area, on multiples of step (default: side).
It reads no table: area is a polygon or multipolygon. Its columns id, geom are valid as squares.';
