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
