"""What it costs to read layers in each of the forms that minpu_plan takes."""

from database import Database, print_header, print_row

PLAN = "SELECT max(impact) FROM minpu_plan(%s, %s, %s, radius => %s, fade => %s)"


def measure(database: Database, label: str, query: str, *values: object) -> None:
    seconds, _ = database.timed(query, *values)
    peak = database.noticed(r"peak of (\d+) kB", query, *values)
    print_row(label, f"{seconds:.3f}", f"{int(peak[0][0]) / 1024:.0f}" if peak else "-")


def make_raster(database: Database, name: str, sites: str, cell: float) -> None:
    """Two cells in five are inhabited."""
    database.rows(f"""
        CREATE TABLE {name} AS
        SELECT ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(100, 100, x, y, {cell}, -{cell}, 0, 0, 25832),
                                       '32BF'::text), 1, 1, 1,
                            ARRAY(SELECT ARRAY(SELECT (random() < 0.4)::int * ceil(3 / (random() + 0.003))
                                               FROM generate_series(1, 100 + 0 * (x + y + row)::int))
                                  FROM generate_series(1, 100) row)) AS rast
        FROM (SELECT ST_Extent(geom) AS box FROM {sites}) e,
             generate_series(ST_XMin(box)::int, ST_XMax(box)::int, {100 * cell}) x,
             generate_series(ST_YMax(box)::int, ST_YMin(box)::int, -{100 * cell}) y""")


def forms(database: Database) -> None:
    people, sites = database.wind_farms("villages", 200_000, 25_000, 1)
    database.rows(f"""
        CREATE EXTENSION IF NOT EXISTS postgis_raster;
        CREATE TABLE buffers AS SELECT id, ST_Buffer(geom, 2000) AS geom FROM {sites};
        CREATE TABLE people_4326 AS SELECT weight, ST_Transform(geom, 4326) AS geom FROM {people};
        CREATE TABLE sites_4326 AS SELECT id, ST_Transform(geom, 4326) AS geom FROM {sites}""")
    make_raster(database, "cells", sites, 1000)
    make_raster(database, "fine_cells", sites, 316)
    measure(database, "minpu_solve on ready-made buffers",
            "SELECT max(bound) FROM minpu_solve(%s, 'buffers', 12000)", people)
    measure(database, "minpu_plan, radius 2,000", PLAN, people, sites, 12000, 2000, None)
    measure(database, "four rings, radius 4,000", PLAN, people, sites, 8000, 4000, [1, 0.5, 0.25, 0.125])
    measure(database, "both layers in degrees", PLAN, "people_4326", "sites_4326", 12000, 2000, None)
    measure(database, "only the people in degrees", PLAN, "people_4326", sites, 12000, 2000, None)
    measure(database, "a raster of 1 km cells", PLAN, "cells", sites, 12000, 2000, None)
    measure(database, "ten times the cells", PLAN, "fine_cells", sites, 12000, 2000, None)


def small_area(database: Database) -> None:
    database.rows("""
        CREATE TABLE country AS
        SELECT ST_Point(4e5 + random() * 3e5, 5e6 + random() * 3e5, 25832)::geometry(Point, 25832) AS geom
        FROM generate_series(1, 3000000);
        CREATE INDEX ON country USING gist (geom);
        CREATE TABLE parish AS
        SELECT * FROM minpu_lattice(ST_MakeEnvelope(5e5, 51e5, 51e4, 511e4, 25832), 1000)""")
    database.rows("VACUUM ANALYZE country, parish")
    solve = "SELECT max(bound) FROM minpu_solve(%s, 'parish', 10)"
    measure(database, "a parish in an indexed table of 3 million", solve, "country")
    measure(database, "the same, filtered by hand", solve,
            "SELECT geom::geometry FROM country "
            "WHERE geom && ST_MakeEnvelope(499500, 5099500, 510500, 5110500, 25832)")


def many_rings(database: Database) -> None:
    points, squares = database.generate("seen", 400_000, 400, 4)
    database.rows(f"""
        CREATE INDEX ON {points} USING gist (geom);
        CREATE TABLE viewsheds AS
        SELECT id, ST_Difference(geom, (
            SELECT ST_Collect(ST_Buffer(ST_Translate(ST_Centroid(geom), x * 48 - 456, y * 64 - 448), 15, 2))
            FROM generate_series(0, 19) x, generate_series(0, 14) y)) AS geom FROM {squares}""")
    measure(database, "400 footprints of 300 holes, 400,000 points",
            "SELECT count(*) FROM minpu_coverage(%s, 'viewsheds')", points)
    measure(database, "the same as a PostGIS join",
            f"SELECT count(*) FROM viewsheds v JOIN {points} p ON ST_Intersects(v.geom, p.geom)")


def reading(database: Database) -> None:
    database.rows("SET max_parallel_workers_per_gather = 0")
    print_header("input", "seconds", "peak MB")
    forms(database)
    small_area(database)
    many_rings(database)
