import os
import subprocess
from pathlib import Path

from helpers import CLEAN, PROJECT
from osgeo import ogr

COMMAND = PROJECT / "command/minpu"
ENV = {**CLEAN, "MINPU_CHECKOUT": str(PROJECT)}


def minpu(folder, *words, server=None, **options):
    """Runs the command in that folder: on a test's database, or else on its private server."""
    database = ["--database", server.env["PGDATABASE"]] if server else []
    done = subprocess.run([COMMAND, "--out", "out", *database, *map(str, words)], cwd=folder, text=True,
                          capture_output=True, **{"env": server.env if server else ENV, **options})
    assert "Traceback" not in done.stderr
    return done


def features(folder, layer="plan"):
    file = ogr.Open(str(folder / "out/plan.gpkg"))
    return [{**feature.items(), "wkt": feature.GetGeometryRef().ExportToWkt()}
            for feature in file.GetLayerByName(layer)]


def processes_in(folder):
    """Those that work in that folder, as all of a private server's do."""
    def place(process):
        try:
            return os.readlink(process / "cwd")
        except OSError:
            return ""

    return [process for process in Path("/proc").glob("[0-9]*")
            if place(process).startswith(f"{folder}/minpu-")]
