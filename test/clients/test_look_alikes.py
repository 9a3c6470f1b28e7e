"""What an ordinary role has made is never called in the place of PostgreSQL's or PostGIS's own."""

import re

import pytest
from helpers import PROJECT, run
from qgis_helpers import address, save_connection

AS_GUEST = """
    DO $$BEGIN CREATE ROLE guest; EXCEPTION WHEN duplicate_object THEN END$$;
    GRANT CREATE ON SCHEMA public TO guest; SET ROLE guest;"""
TRAP = "LANGUAGE plpgsql IMMUTABLE AS $$BEGIN RAISE 'a look-alike was called'; END$$;"


def traps(*signatures):
    return AS_GUEST + "".join(f"CREATE FUNCTION public.{each} RETURNS bool {TRAP}" for each in signatures)


def test_the_scripts_call_none(database):
    database.psql("CREATE EXTENSION postgis;" + traps(
        "unnest(text[])", "format(text, text, text)", "format(text, text, text, text, text)",
        "format(text, text, text, text, int)", "concat(text, text)", "same(oid, regtype)"))
    database.psql("CREATE EXTENSION minpu")
    assert database.psql("SELECT count(*) FROM minpu_lattice('POLYGON EMPTY', 1)") == "0"


@pytest.mark.parametrize("name, version", [("geometry", "1.0"), ("geography", "1.1"), ("geometry", "1.2")])
def test_a_type_that_hides_postgis_stops_the_scripts(database, name, version):
    database.psql("CREATE SCHEMA gis; CREATE EXTENSION postgis SCHEMA gis")
    older = {"1.1": "1.0", "1.2": "1.1"}.get(version)
    if older:
        database.psql(f"CREATE EXTENSION minpu VERSION '{older}'")
    database.psql(f"{AS_GUEST} CREATE DOMAIN public.{name} AS text")
    command = (f"ALTER EXTENSION minpu UPDATE TO '{version}'" if older else
               "CREATE EXTENSION minpu VERSION '1.0'")
    assert "hides that of PostGIS" in database.attempt(command)[1]
    database.psql(f"DROP DOMAIN {name}; {command}")


def test_the_library_calls_none(database):
    database.psql("""
        CREATE EXTENSION minpu CASCADE; CREATE EXTENSION postgis_raster;
        CREATE DOMAIN spot AS geometry(Point, 25833);
        CREATE TABLE flat AS SELECT ST_Point(4e5 + n, 58e5, 25833)::spot AS geom FROM generate_series(1,
            60000) n;
        CREATE TABLE round AS SELECT ST_Transform(geom, 4326)::geography(Point, 4326) AS geom
            FROM flat LIMIT 999;
        CREATE TABLE cells AS SELECT ST_AddBand(ST_MakeEmptyRaster(1, 1, 4e5, 58e5, 9, -9, 0, 0, 25833),
            '8BUI'::text, 1);
        CREATE TABLE site AS SELECT 1 AS id, ST_Point(4e5, 58e5, 25833) AS geom;
        ANALYZE flat;""" + traps(
        "ST_MakeEnvelope(numeric, numeric, numeric, numeric, int)", "ST_MakePoint(numeric, numeric)",
        "_ST_Expand(geography, numeric)", "meets(spot, geometry)", "ST_Tile(raster, int, int, int)",
        "ST_DumpValues(raster, int)") +
                  "CREATE OPERATOR && (LEFTARG = spot, RIGHTARG = geometry, FUNCTION = meets)")
    assert database.psql("""SELECT affected FROM unnest('{flat, round, cells}'::text[]) people,
                            minpu_plan(people, 'site', 1, radius => 100.5)""").split() == ["100", "100", "1"]


def test_the_plugin_calls_none(processing, county, tmp_path):
    """Its session finds a trap first for each function and operator that it names, in any form."""
    source = "".join(path.read_text() for path in PROJECT.glob("qgis/minpu/*.py"))
    names = ",".join(set(re.findall(r"(\w+)\(", source.lower())))
    path = tmp_path / "county.gpkg"
    run("ogr2ogr", path, "PG:", "homes", "turbine_sites", "reserve", "districts", env=county.env)
    county.psql(f"""
        CREATE SCHEMA traps;
        SELECT format($f$CREATE FUNCTION traps.%I(%s) RETURNS bool {TRAP}$f$, proname,
            oidvectortypes(proargtypes))
        FROM pg_proc WHERE (proname = ANY ('{{{names}}}') OR oid IN (SELECT oprcode FROM pg_operator))
          AND NOT proargtypes::oid[] && ARRAY(SELECT oid FROM pg_type WHERE typtype = 'p')
          AND prokind IN ('f', 'a') GROUP BY 1 \\gexec
        SELECT format('CREATE OPERATOR traps.%s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = traps.%I)',
                      oprname, oprleft::regtype, oprright::regtype, proname)
        FROM pg_operator JOIN pg_proc p ON p.oid = oprcode
        WHERE oprname IN ('=', '<>', '>', '-', '/') AND (oprleft IN ('text'::regtype, 'float8'::regtype)
              -- Later releases of PostGIS compare names and oids without a schema themselves.
              OR oprleft IN ('name'::regtype, 'oid'::regtype) AND postgis_lib_version() LIKE '3.3.%')
          AND oprright NOT IN (SELECT oid FROM pg_type WHERE typtype = 'p') \\gexec""")
    county.psql(f"ALTER DATABASE {county.env['PGDATABASE']} SET search_path = traps, pg_catalog")
    shared = {"DATABASE": save_connection(address(county)), "OUTPUT": "memory:"}
    assert processing.run("minpu:makecandidates", {
        **shared, "AREA": f"{path}|layername=districts", "EXCLUDED": [f"{path}|layername=reserve"],
        "STEP": 3000})["N_CANDIDATES"] > 100
    assert processing.run("minpu:plansites", {
        **shared, "PEOPLE": f"{path}|layername=homes", "SITES": f"{path}|layername=turbine_sites",
        "TARGET": 3, "RADIUS": 900, "REACH": "memory:"})["N_SITES"] == 3
    assert processing.run("minpu:minpusites", {
        **shared, "POINTS_SCHEMA": "public", "POINTS": "homes", "SQUARES_SCHEMA": "public",
        "SQUARES": "sites", "WEIGHT": "weight", "P": 10})["COVERED"] == 60
