"""Runs inside QGIS, for script/draw-figures: follows the tutorial, and takes its pictures."""

import os
import time
import traceback
from pathlib import Path
from typing import Any

import processing
import pyplugin_installer
from PIL import Image
from qgis.core import (
    QgsApplication, QgsFillSymbol, QgsMarkerSymbol, QgsProject, QgsSingleSymbolRenderer, QgsVectorLayer)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar, QWidget
from qgis.utils import iface

FIGURES, WORK = Path(os.environ["FIGURES"]), Path(os.environ["WORK"])
REPORT_HEIGHT = 1600


def shrink(source: Path, height: int = 0) -> None:
    picture = Image.open(source).convert("RGB")
    picture = picture.crop((0, 0, picture.width, height or picture.height))
    picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(FIGURES / source.name, optimize=True)


def pause(seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end or iface.mapCanvas().isDrawing():
        QgsApplication.processEvents()
        time.sleep(0.01)


def photograph(widget: QWidget, name: str) -> None:
    pause(1)
    widget.grab().save(str(WORK / name))
    shrink(WORK / name)


def add_layer(name: str, symbol: Any) -> QgsVectorLayer:
    layer = QgsVectorLayer(f"{WORK}/{name}.gpkg", name)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return QgsProject.instance().addMapLayer(layer)


def run_dialog(algorithm: str, parameters: dict[str, Any], picture: str, height: int) -> dict[str, Any]:
    dialog = processing.createAlgorithmDialog(algorithm, parameters)
    dialog.show()
    dialog.resize(900, height)
    photograph(dialog, picture)
    dialog.runButton().click()
    while not dialog.runButton().isEnabled():
        pause(0.1)
    results: dict[str, Any] = dialog.results()
    dialog.hide()
    return results


def tour() -> None:
    pyplugin_installer.instance().installFromZipFile(str(WORK / "plugin.zip"))
    window = iface.mainWindow()
    for panel in window.findChildren(QToolBar) + window.findChildren(QDockWidget):
        panel.setVisible(panel.objectName() in ("Layers", "ResultsViewer") or
                         panel.parent() is not window and panel.isVisible())
    window.resize(1300, 700)
    blocks = add_layer("census_blocks", QgsFillSymbol.createSimple(
        {"color": "#f4f5f6", "outline_color": "#b5babe", "outline_width": "0.1"}))
    districts = add_layer("districts", QgsFillSymbol.createSimple({"style": "no", "outline_width": "0.4"}))
    reserve = add_layer("reserve", QgsFillSymbol.createSimple(
        {"color": "0,158,115,50", "outline_style": "no"}))
    sites = add_layer("turbine_sites", QgsMarkerSymbol.createSimple(
        {"color": "#1d2327", "outline_style": "no", "size": "1"}))

    made = run_dialog("minpu:makecandidates", {"AREA": districts.id(), "EXCLUDED": [reserve.id()],
                                               "SETBACK": 1000, "STEP": 2000}, "candidates-dialog.png", 560)
    QgsProject.instance().removeMapLayer(made["OUTPUT"])
    planned = run_dialog("minpu:plansites", {
        "PEOPLE": blocks.id(), "WEIGHT": "population", "SITES": sites.id(), "VALUE": "mw", "TARGET": 250,
        "RADIUS": 1500, "MIN_DISTANCE": 500, "ZONE": "district", "ZONE_MIN": 40,
        "OUTLINES": districts.id()}, "plan-dialog.png", 900)
    docks = [window.findChild(QDockWidget, name) for name in ("Layers", "ResultsViewer")]
    window.resizeDocks(docks, [220, 240], Qt.Orientation.Horizontal)
    pause(0.5)
    iface.mapCanvas().zoomToFullExtent()
    iface.messageBar().clearWidgets()
    photograph(window, "plan-map.png")
    shrink(WORK / "report.png", REPORT_HEIGHT)
    print(f"{made['N_CANDIDATES']} candidates; {planned['IMPACT']:.0f} people, {planned['STATUS']}; "
          f"results viewer open: {docks[1].isVisible()}", flush=True)


def main() -> None:
    try:
        tour()
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)  # QGIS would ask whether to save the project


QTimer.singleShot(0, main)
