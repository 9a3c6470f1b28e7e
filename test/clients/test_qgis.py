"""Query layers and the Processing script of doc/qgis.md, through PyQGIS."""

import shutil

import pytest
from helpers import HARD_TABLES, PROJECT, sql_blocks
from qgis.core import QgsApplication, QgsProcessingException, QgsProject, QgsWkbTypes
from qgis_helpers import Watcher, address, save_connection, table_layer, wait_until_gone

CHOSEN = "SELECT square_key FROM minpu_solve({})"


@pytest.fixture(params=["file", "plugin"])
def script(request, processing, tmp_path):
    """The file, copied alone as the toolbox copies it; or its id, which the plugin serves."""
    from processing.script import ScriptUtils
    if request.param == "plugin":
        yield "script:minpusites"
        return
    copy = shutil.copy(PROJECT / "qgis/minpu_sites.py", tmp_path)
    algorithm = ScriptUtils.loadAlgorithm("minpu_sites", copy)
    provider = QgsApplication.processingRegistry().providerById("script")
    provider.addAlgorithm(algorithm)
    assert algorithm.id() == "script:minpusites"
    yield algorithm.create()
    provider.refreshAlgorithms()


def open_layer(server, schema, table):
    layer = table_layer(server, table, "seq", schema=schema)
    assert layer.crs().authid() == "EPSG:32615"
    assert layer.wkbType() == QgsWkbTypes.Polygon
    return layer


def parameters(server, **others):
    return {"DATABASE": save_connection(address(server)), "POINTS_SCHEMA": "public", "POINTS": "homes",
            "SQUARES_SCHEMA": "public", "SQUARES": "sites", "P": 10, "OUTPUT": "memory:", **others}


def test_layers(processing, county):
    view, query = sql_blocks("doc/qgis.md")
    expected = county.psql("SELECT site_id FROM minpu_plan('homes', 'sites', 100)").split()
    county.psql(view)
    assert county.psql("""SELECT type, srid FROM geometry_columns
                          WHERE f_table_name = 'chosen_sites'""") == "POLYGON|32615"
    for layer in (open_layer(county, "public", "chosen_sites"), open_layer(county, "", f"({query})")):
        assert [str(layer.getFeature(seq)["site_id"]) for seq in (1, 100)] == expected[::99]
        assert sorted(str(feature["site_id"]) for feature in layer.getFeatures()) == sorted(expected)


def test_script_with_awkward_names(processing, script, county):
    expected = county.psql(CHOSEN.format("'homes', 'sites', 10, min_distance => 5000")).split()
    county.psql('''
        CREATE SCHEMA "It's 100%";
        CREATE TABLE "It's 100%"."Homes""; --" AS
            SELECT geom AS "The geom", weight AS "People %s""", 1 AS weight FROM homes''')
    watcher = Watcher()
    result = processing.runAndLoadResults(script, parameters(
        county, POINTS_SCHEMA="It's 100%", POINTS='Homes"; --', WEIGHT='People %s"', MIN_DISTANCE=5000),
        feedback=watcher)

    layer = QgsProject.instance().mapLayer(result["OUTPUT"])
    assert [feature["square_key"] for feature in layer.getFeatures()] == expected
    assert {feature.geometry().area() for feature in layer.getFeatures()} == {2500 ** 2}
    assert layer.crs().authid() == "EPSG:32615"
    assert layer.renderer().symbol().color().name() == "#e6550d"
    assert result["STATUS"] == "optimal" and result["COVERED"] == result["BOUND"] > 0
    assert sum("read 2500 squares" in line for line in watcher.log) == 1
    assert any("Status: optimal" in line for line in watcher.log)
    assert watcher.progress() == 100


def test_script_shows_the_hint(processing, script, county):
    with pytest.raises(QgsProcessingException, match="swap the arguments"):
        processing.run(script, parameters(county, POINTS="sites", SQUARES="homes"))


def test_script_can_be_cancelled(processing, script, county):
    county.psql(f"{HARD_TABLES} ALTER DATABASE {county.env['PGDATABASE']} SET minpu.work_limit = 1e15")
    watcher = Watcher(cancel_at="bound for")
    result = processing.run(script, parameters(
        county, POINTS="hard_homes", SQUARES="hard_sites", P=200), feedback=watcher)
    assert "STATUS" not in result and 0 < watcher.progress() < 100
    wait_until_gone(county)


def test_script_works_with_the_first_release(processing, script, county):
    county.psql("DROP EXTENSION minpu; CREATE EXTENSION minpu VERSION '1.0'")
    assert processing.run(script, parameters(county))["COVERED"] == 60
