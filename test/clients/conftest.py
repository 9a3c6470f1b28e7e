"""These tests run inside `script/with-cluster --cron`, as `make test-clients` does."""

import itertools
import os
import shutil
import sys
from contextlib import contextmanager

import pytest
from helpers import PROJECT, Server, run

NUMBERS = itertools.count()


@contextmanager
def copy_of(template="template1"):
    name = f"clients_{next(NUMBERS)}"
    Server().psql(f"CREATE DATABASE {name} TEMPLATE {template}")
    yield Server(PGDATABASE=name)
    Server().psql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def database():
    """An empty database."""
    with copy_of() as server:
        yield server


@pytest.fixture(scope="session")
def county_template():
    with copy_of() as server:
        server.psql((PROJECT / "doc/county.sql").read_text())
        yield server.env["PGDATABASE"]


@pytest.fixture
def county(county_template):
    with copy_of(county_template) as server:
        yield server


@pytest.fixture(scope="module")
def minpu():
    """A database with the extension, which a module's tests share."""
    with copy_of() as server:
        server.psql("CREATE EXTENSION minpu CASCADE; CREATE EXTENSION postgis_raster")
        yield server


@pytest.fixture(scope="session")
def plugin_zip(tmp_path_factory):
    name = run("make", "-s", "--no-print-directory", "plugin", cwd=PROJECT)
    return shutil.move(PROJECT / name, tmp_path_factory.mktemp("zip"))


@pytest.fixture(scope="session")
def processing(plugin_zip, tmp_path_factory):
    """QGIS with settings of its own, and with the plugin from its zip."""
    profile = tmp_path_factory.mktemp("profile")
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(profile),
                      MINPU_CHECKOUT=str(PROJECT), XDG_CONFIG_HOME=str(profile),
                      QGIS_AUTH_DB_DIR_PATH=str(profile))
    from qgis.core import QgsApplication, QgsProject
    application = QgsApplication([], False)
    application.initQgis()
    shutil.unpack_archive(plugin_zip, profile / "plugins")
    sys.path[:0] = [f"{application.pkgDataPath()}/python/plugins", str(profile / "plugins")]
    import minpu
    import processing
    from processing.core.Processing import Processing
    Processing.initialize()
    plugin = minpu.classFactory(None)
    plugin.initGui()
    yield processing
    QgsProject.instance().clear()
    plugin.unload()
    assert not application.processingRegistry().providerById("minpu")


def pytest_sessionfinish(session, exitstatus):
    session.config.exit_status = int(exitstatus)


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    """PyQGIS leaks the frames of an algorithm that raised, and their layers crash the interpreter's exit."""
    if "processing" in sys.modules:
        sys.stdout.flush()
        os._exit(config.exit_status)
