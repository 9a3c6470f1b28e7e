"""doc/qgis.md, through PyQGIS."""

import os
import sys
import tempfile

import pytest
from helpers import HARD_TABLES, PROJECT, run, sql_blocks
from PIL import Image
from qgis.core import (
    QgsApplication, QgsDataSourceUri, QgsProcessingException, QgsProcessingFeedback, QgsProject,
    QgsProviderRegistry, QgsVectorLayer, QgsWkbTypes)

CHOSEN = "SELECT square_key FROM minpu_solve({})"


@pytest.fixture(scope="session")
def processing():
    """QGIS with the script loaded as the toolbox loads it, and with settings of its own."""
    with tempfile.TemporaryDirectory() as profile:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile,
                          XDG_CONFIG_HOME=profile)
        application = QgsApplication([], False)
        application.initQgis()
        sys.path.append(f"{application.pkgDataPath()}/python/plugins")
        import processing
        from processing.core.Processing import Processing
        from processing.script import ScriptUtils
        Processing.initialize()
        script = ScriptUtils.loadAlgorithm("minpu_sites", str(PROJECT / "qgis/minpu_sites.py"))
        application.processingRegistry().providerById("script").addAlgorithm(script)
        yield processing
        QgsProject.instance().clear()
        application.exitQgis()


def address(server):
    uri = QgsDataSourceUri()
    uri.setConnection(*(server.env[f"PG{part}"] for part in ("HOST", "PORT", "DATABASE", "USER", "PASSWORD")))
    return uri


def open_layer(server, schema, table):
    uri = address(server)
    uri.setDataSource(schema, table, "geom", "", "seq")
    layer = QgsVectorLayer(uri.uri(), "chosen", "postgres")
    assert layer.isValid() and layer.crs().authid() == "EPSG:32615"
    assert layer.wkbType() == QgsWkbTypes.Polygon
    return layer


class Watcher(QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.cancel_at, self.log = cancel_at, []

    def pushInfo(self, message):
        self.log.append(message)
        if self.cancel_at and self.cancel_at in message:
            self.cancel()


def parameters(server, **others):
    provider = QgsProviderRegistry.instance().providerMetadata("postgres")
    provider.createConnection(address(server).uri(), {}).store("test")
    return {"DATABASE": "test", "POINTS_SCHEMA": "public", "POINTS": "homes", "SQUARES_SCHEMA": "public",
            "SQUARES": "sites", "P": 10, "OUTPUT": "memory:", **others}


def test_layers(processing, county):
    view, query = sql_blocks("doc/qgis.md")
    expected = county.psql(CHOSEN.format("'homes', 'sites', 100")).split()
    county.psql(view)
    assert county.psql("""SELECT type, srid FROM geometry_columns
                          WHERE f_table_name = 'chosen_sites'""") == "POLYGON|32615"
    for layer in (open_layer(county, "public", "chosen_sites"), open_layer(county, "", f"({query})")):
        assert [str(layer.getFeature(seq)["square_id"]) for seq in (1, 100)] == expected[::99]
        assert sorted(str(feature["square_id"]) for feature in layer.getFeatures()) == sorted(expected)


def test_script_with_awkward_names(processing, county):
    expected = county.psql(CHOSEN.format("'homes', 'sites', 10, min_distance => 5000")).split()
    county.psql('''
        CREATE SCHEMA "It's 100%";
        CREATE TABLE "It's 100%"."Homes""; --" AS
            SELECT geom AS "The geom", weight AS "People %s""", 1 AS weight FROM homes''')
    watcher = Watcher()
    result = processing.runAndLoadResults("script:minpusites", parameters(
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


def test_script_shows_the_hint(processing, county):
    with pytest.raises(QgsProcessingException, match="swap the arguments"):
        processing.run("script:minpusites", parameters(county, POINTS="sites", SQUARES="homes"))


def test_script_can_be_cancelled(processing, county):
    county.psql(f"{HARD_TABLES} ALTER DATABASE {county.env['PGDATABASE']} SET minpu.work_limit = 1e15")
    watcher = Watcher(cancel_at="bound for")
    result = processing.run("script:minpusites", parameters(
        county, POINTS="hard_homes", SQUARES="hard_sites", P=200), feedback=watcher)
    assert "STATUS" not in result and 0 < watcher.progress() < 100
    county.wait_for("""SELECT count(*) = 0 FROM pg_stat_activity
                       WHERE query LIKE '%minpu_solve%' AND pid <> pg_backend_pid()
                         AND datname = current_database()""", 30)


def test_figures(county, tmp_path):
    run(sys.executable, PROJECT / "script/draw_figures.py", tmp_path, env=county.env)
    for name in ("county.png", "curve.png"):
        pixels = Image.open(tmp_path / name).convert("RGB").getdata()
        assert sum(red > 180 and blue < 80 for red, _, blue in pixels) > 500
