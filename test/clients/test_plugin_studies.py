"""The plugin without a database, and with the keys of a study."""

import json
import tempfile

import pytest
from command_helpers import processes_in
from helpers import run
from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer
from qgis_helpers import Watcher, address, save_connection, table_layer

STUDY = {"people": "homes", "sites": "turbine_sites", "target": 40, "value": "mw", "radius": "reach",
         "min_distance": "apart", "refuse": "barred", "alternatives": 2}


@pytest.fixture
def layers(processing, county, tmp_path):
    county.psql("""ALTER TABLE turbine_sites ADD reach int, ADD apart int, ADD barred boolean;
                   UPDATE turbine_sites SET reach = 900 + id % 2 * 400, apart = id % 3 * 300,
                       barred = id < 400;
                   ALTER TABLE homes ADD young int; UPDATE homes SET young = weight / 2;
                   ALTER TABLE districts RENAME name TO title""")
    run("ogr2ogr", tmp_path / "county.gpkg", "PG:", "homes", "turbine_sites", "districts", env=county.env)
    source = f"{tmp_path}/county.gpkg|layername="
    return {name: QgsProject.instance().addMapLayer(QgsVectorLayer(source + name, name))
            for name in ("homes", "turbine_sites", "districts")}


@pytest.mark.parametrize("is_in_place", [False, True])
def test_a_whole_study(processing, county, layers, tmp_path, is_in_place):
    def ask(columns, function):
        return json.loads(county.psql(f"SELECT jsonb_object_agg({columns}) "
                                      f"FROM minpu_{function}('{json.dumps(STUDY)}')"))

    if is_in_place:
        layers = {name: QgsProject.instance().addMapLayer(table_layer(county, name, "title"
                                                                      if name == "districts" else "id"))
                  for name in layers}
    layers["turbine_sites"].selectByExpression("id IN (700, 701)")
    watcher, shown = Watcher(), []
    watcher.progressChanged.connect(shown.append)
    result = processing.runAndLoadResults("minpu:plansites", {
        "DATABASE": save_connection(address(county)) if is_in_place else None,
        "PEOPLE": layers["homes"], "SITES": layers["turbine_sites"], "TARGET": 40, "VALUE": "mw",
        "UNIT": "MW",
        "RADIUS_FIELD": "reach", "MIN_DISTANCE_FIELD": "apart", "REFUSE": "barred", "PROPOSE_SELECTED": True,
        "GROUPS": ["young"], "OUTLINES": layers["districts"], "OUTLINES_NAME": "title", "N_ALTERNATIVES": 2,
        **dict.fromkeys(("OUTPUT", "REACH", "RANK", "ALTERNATIVES"), "memory:"),
        "REPORT": str(tmp_path / "report.html")}, feedback=watcher)

    made = {name: QgsProject.instance().mapLayer(result[name])
            for name in ("OUTPUT", "REACH", "RANK", "ALTERNATIVES")}
    assert result["IMPACT"] == ask("'all', impact", "plan")["all"]
    assert [round(reach.geometry().boundingBox().width(), -2) for reach in made["REACH"].getFeatures()] == [
        2 * site["reach"] for site in made["OUTPUT"].getFeatures()]
    assert {site["site_key"]: site["own_impact"]
            for site in made["RANK"].getFeatures()} == ask("site_key, own_impact", "rank")
    assert len(made["RANK"].renderer().ranges()) == 5
    assert {site["alternative"] for site in made["ALTERNATIVES"].getFeatures()} == {1, 2}
    assert made["ALTERNATIVES"].renderer().categories()[1].label().startswith("Alternative 1")
    page = (tmp_path / "report.html").read_text()
    assert all(words in page for words in ("The proposal has <b>8.4&nbsp;MW", ">young<", ">Cedar</text>"))
    assert 0 < max(shown[:-1]) < 100
    assert not processes_in(tempfile.gettempdir())


def test_its_own_warning_reaches_the_report(processing, layers, tmp_path):
    layers["districts"].setName("<b>land")
    processing.run("minpu:plansites", {
        "PEOPLE": layers["districts"], "SITES": layers["turbine_sites"], "TARGET": 2, "RADIUS": 900,
        "OUTPUT": "memory:", "REPORT": str(tmp_path / "report.html")})
    assert "&lt;b&gt;land&quot; counts as one person" in (tmp_path / "report.html").read_text()


def test_without_a_server_it_says_what_to_do(processing, layers, monkeypatch):
    monkeypatch.setenv("PG_CONFIG", "/nowhere/pg_config")
    with pytest.raises(QgsProcessingException, match="no PostgreSQL server with minpu.\nInstall"):
        processing.run("minpu:makecandidates",
                       {"AREA": layers["districts"], "STEP": 9000, "OUTPUT": "memory:"})
