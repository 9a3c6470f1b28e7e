"""The algorithm "Make candidates", against PostGIS."""

import pytest
from helpers import run
from qgis.core import QgsProcessingException
from qgis_helpers import address, save_connection, table_layer, wait_until_gone


def make(processing, server, **parameters):
    """Stores the result as the table `made`."""
    layer = processing.run("minpu:makecandidates", {
        "DATABASE": save_connection(address(server)), "STEP": 1000, "OUTPUT": "memory:", **parameters
    })["OUTPUT"]
    shapes = ",".join(f"({site['id']}, '{site.geometry().asWkt()}')" for site in layer.getFeatures())
    server.psql(f"""CREATE TABLE made AS
                    SELECT id, ST_Transform(ST_GeomFromText(wkt, {layer.crs().postgisSrid()}), 32615) AS geom
                    FROM (VALUES {shapes}) v(id, wkt)""")


def test_lattice_less_the_excluded(processing, county):
    make(processing, county, AREA=table_layer(county, "districts", "name"), SETBACK=300,
         EXCLUDED=[table_layer(county, "homes"), table_layer(county, "reserve", "")])
    assert county.psql("SELECT ST_AsText(geom) FROM made ORDER BY id") == county.psql("""
        SELECT ST_AsText(place) FROM (SELECT ST_Point(x, y, 32615) AS place, x, y
            FROM generate_series(400000, 460000, 1000) x, generate_series(4600000, 4645000, 1000) y) nodes
        WHERE NOT EXISTS (SELECT FROM homes WHERE ST_DWithin(geom, place, 300))
          AND NOT EXISTS (SELECT FROM reserve WHERE ST_DWithin(geom, place, 300)) ORDER BY x, y""")
    wait_until_gone(county)


@pytest.mark.parametrize("system", ["EPSG:4326", "EPSG:3857", "EPSG:3418"])
def test_metres_in_any_system(processing, county, tmp_path, system):
    for table, crs in (("districts", system), ("reserve", "EPSG:4326")):
        run("ogr2ogr", tmp_path / f"{table}.gpkg", "PG:", table, "-t_srs", crs, "-nlt", "MULTIPOLYGON",
            env=county.env)
    make(processing, county, AREA=str(tmp_path / "districts.gpkg"), EXCLUDED=[str(tmp_path / "reserve.gpkg")],
         SETBACK=2000, SIDE=400)
    count, area, nearest = map(float, county.psql("""
        SELECT count(*), avg(ST_Area(made.geom)), min(ST_Distance(made.geom, reserve.geom)) FROM made, reserve
        """).split("|"))
    assert (count, area) == pytest.approx((60 * 45 - 3.14 * 7.25 ** 2, 400 ** 2), rel=0.02)
    assert 1995 < nearest < 2200


def test_a_step_that_is_too_fine(processing, county):
    with pytest.raises(QgsProcessingException, match="larger one"):
        make(processing, county, AREA=table_layer(county, "districts", "name"), STEP=0.5)
