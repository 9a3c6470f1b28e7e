"""The plugin's package, its ways to connect, and QGIS's own programs running it."""

import configparser
import io
import json
import os
import re
import shutil
import zipfile

import pytest
from helpers import PROJECT, run
from PIL import Image
from qgis.core import (
    QgsApplication, QgsAuthMethodConfig, QgsCredentials, QgsDataSourceUri, QgsProcessingException,
    QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm, QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput)
from qgis_helpers import address, save_connection


@pytest.fixture
def question(county, tmp_path):
    path = tmp_path / "county.gpkg"
    run("ogr2ogr", path, "PG:", "reserve", "turbine_sites", "census_blocks", env=county.env)
    return {"DATABASE": "test", "PEOPLE": f"{path}|layername=census_blocks", "WEIGHT": "population",
            "SITES": f"{path}|layername=turbine_sites", "TARGET": 3, "RADIUS": 1000, "OUTPUT": "memory:"}


def test_zip_is_fit_for_the_plugin_repository():
    given = {"PLUGIN_EMAIL": "a@example.org", "PLUGIN_REPOSITORY": "https://example.org/code?a&b",
             "PLUGIN_TRACKER": "https://example.org/bugs"}
    path = PROJECT / run(PROJECT / "packaging/make-plugin", "1.1.9", env={**os.environ, **given})
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()[1:]}
    path.unlink()
    metadata = configparser.ConfigParser()
    metadata.read_string(files["minpu/metadata.txt"].decode())
    general = metadata["general"]
    assert all(general[key] for key in ("name", "description", "about", "author", "qgisMinimumVersion"))
    assert [general[key] for key in ("email", "repository", "tracker")] == list(given.values())
    assert general["version"] == "1.1.9"
    assert Image.open(io.BytesIO(files[f"minpu/{general['icon']}"])).format == "PNG"
    assert {"minpu/__init__.py", "minpu/LICENSE"} <= set(files)
    assert all(re.fullmatch(r"minpu/(\w+\.py|LICENSE|metadata\.txt|icon\.png)", name) for name in files)
    # Qt 6 has no PyQt5, and finds the members of an enumeration only through its name.
    source = b"".join(text for name, text in files.items() if name.endswith(".py")).decode()
    assert "PyQt5" not in source
    assert set(re.findall(r"\b(?:Qgs\w+|Qgis|Qt)\.[A-Z][a-z]\w*(?![\w.(])", source)) == {
        "QgsProcessing.SourceType"}


class Prompt(QgsCredentials):
    def __init__(self):
        super().__init__()
        self.passwords, self.messages = [], []

    def request(self, realm, user, password, message=""):
        self.messages.append(message)
        return bool(self.passwords), os.environ["PGUSER"], self.passwords.pop(0) if self.passwords else ""

    def requestMasterPassword(self, password, stored=False):
        return False, ""


@pytest.fixture
def no_password(monkeypatch, county, question):
    monkeypatch.delenv("PGPASSWORD")
    return address(county, PASSWORD="")


def test_password_is_asked_for_and_remembered(processing, county, question, no_password):
    save_connection(no_password)
    before, prompt = QgsCredentials.instance(), Prompt()
    prompt.setInstance(prompt)
    try:
        with pytest.raises(QgsProcessingException, match="no password supplied"):
            processing.run("minpu:plansites", question)
        prompt.passwords = ["wrong", county.env["PGPASSWORD"]]
        assert [processing.run("minpu:plansites", question)["N_SITES"] for _ in range(2)] == [3, 3]
    finally:
        prompt.setInstance(before)
    assert len(prompt.messages) == 3 and "authentication failed" in prompt.messages[2]


def test_authentication_configuration(processing, county, question, no_password):
    manager, config = QgsApplication.authManager(), QgsAuthMethodConfig("Basic")
    assert manager.setMasterPassword("master", True)
    config.setName("test")
    config.setConfigMap({"username": county.env["PGUSER"], "password": county.env["PGPASSWORD"]})
    assert manager.storeAuthenticationConfig(config)[0]
    no_password.setUsername("")
    no_password.setAuthConfigId(config.id())
    save_connection(no_password)
    assert processing.run("minpu:plansites", question)["N_SITES"] == 3


def test_service_file(processing, county, question, no_password, monkeypatch, tmp_path):
    (tmp_path / "services").write_text(
        "[siting]\ndbname={PGDATABASE}\npassword={PGPASSWORD}\n".format(**county.env))
    monkeypatch.setenv("PGSERVICEFILE", str(tmp_path / "services"))
    save_connection(QgsDataSourceUri("service='siting'"))
    assert processing.run("minpu:plansites", question)["N_SITES"] == 3


@pytest.mark.parametrize("then", [
    "", "CREATE EXTENSION minpu VERSION '1.0'",
    """CREATE SCHEMA "Off the path"; CREATE EXTENSION minpu SCHEMA "Off the path" VERSION '1.0'"""])
def test_the_cure_for_a_database_without_this_release(processing, county, question, then):
    save_connection(address(county))
    county.psql(f"DROP EXTENSION minpu; {then}")
    with pytest.raises(QgsProcessingException, match="has minpu 1.0" if then else "lacks minpu") as error:
        processing.run("minpu:plansites", question)
    county.psql(str(error.value).partition("run: ")[2])
    assert processing.run("minpu:plansites", question)["N_SITES"] == 3


def test_model(processing, county, question):
    model, source = QgsProcessingModelAlgorithm(), QgsProcessingModelChildParameterSource
    steps = {"makecandidates": {"DATABASE": save_connection(address(county)), "STEP": 2000,
                                "AREA": question["SITES"].replace("turbine_sites", "reserve")},
             "plansites": {name: question[name] for name in ("DATABASE", "PEOPLE", "TARGET", "RADIUS")}}
    for name, values in steps.items():
        step = QgsProcessingModelChildAlgorithm(f"minpu:{name}")
        step.setChildId(name)
        for key, value in values.items():
            step.addParameterSources(key, [source.fromStaticValue(value)])
        if name == "plansites":
            step.addParameterSources("SITES", [source.fromChildOutput("makecandidates", "OUTPUT")])
            output = QgsProcessingModelOutput("chosen")
            output.setChildOutputName("OUTPUT")
            output.setChildId(name)
            step.setModelOutputs({"chosen": output})
        model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    [destination] = (each.name() for each in model.destinationParameterDefinitions())
    assert processing.run(model, {destination: "memory:"})[destination].featureCount() == 3


def test_qgis_process(county, question, plugin_zip, tmp_path):
    profile = tmp_path / "profiles/default"
    shutil.unpack_archive(plugin_zip, profile / "python/plugins")
    (profile / "QGIS").mkdir()
    (profile / "QGIS/QGIS3.ini").write_text(
        "[PythonPlugins]\nminpu=true\n[PostgreSQL]\n" + "".join(
            f"connections\\test\\{key}={county.env[f'PG{key.upper()}']}\n"
            for key in ("host", "port", "database")))
    values = {**question, "OUTPUT": tmp_path / "chosen.gpkg", "REPORT": tmp_path / "report.html"}
    # Debian 12's wrapper passes an option that the program itself rejects.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    printed = run(program, "run", "minpu:plansites", "--json", "--",
                  *(f"{name}={value}" for name, value in values.items()),
                  env={**county.env, "PATH": "/usr/bin", "QT_QPA_PLATFORM": "offscreen",
                       "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path)})
    assert json.loads(printed[printed.index("{"):])["results"]["STATUS"] == "optimal"
    assert "Feature Count: 3" in run("ogrinfo", "-so", "-al", tmp_path / "chosen.gpkg")
    assert "3 sites" in (tmp_path / "report.html").read_text()
