"""The QGIS plugin on a million points in a GeoPackage, beside ogr2ogr loading them."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from database import Database, print_header, print_row


def time_plugin(path: Path) -> float:
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(path.parent),
                      XDG_CONFIG_HOME=str(path.parent))
    sys.path.insert(0, str(Path(__file__).parents[1] / "qgis"))
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProviderRegistry
    application = QgsApplication([], False)
    application.initQgis()
    from minpu.plan_sites import PlanSites
    QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(
        "dbname='{PGDATABASE}' host={PGHOST} port={PGPORT}".format(**os.environ), {}).store("bench")
    started = time.perf_counter()
    PlanSites().create().run(
        {"DATABASE": "bench", "PEOPLE": f"{path}|layername=villages",
         "SITES": f"{path}|layername=villages_sites", "TARGET": 1000, "RADIUS": 2000, "OUTPUT": "memory:"},
        QgsProcessingContext(), QgsProcessingFeedback(), {}, False)
    return time.perf_counter() - started


def plugin(database: Database) -> None:
    people, sites = database.wind_farms("villages", 1_000_000, 2_500, 1)
    print_header("a million points", "seconds")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "layers.gpkg")
        subprocess.run(["ogr2ogr", path, "PG:", people, sites], check=True)
        started = time.perf_counter()
        subprocess.run(["ogr2ogr", "-f", "PostgreSQL", "PG:", path, people, "-nln", "loaded"], check=True)
        print_row("loaded by ogr2ogr", f"{time.perf_counter() - started:.1f}")
        print_row("copied and planned for by the plugin", f"{time_plugin(path):.1f}")
