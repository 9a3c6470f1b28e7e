"""Usage: draw_figures.py FOLDER. Draws the docs' pictures from the county in psql's database."""

import os
import sys
from pathlib import Path

import psycopg2
from matplotlib.figure import Figure
from PIL import Image
from qgis.core import (
    QgsApplication, QgsFillSymbol, QgsLayoutExporter, QgsLayoutItemLegend, QgsLayoutItemMap,
    QgsLayoutPoint, QgsLayoutSize, QgsLegendStyle, QgsMarkerSymbol, QgsPrintLayout, QgsProject,
    QgsSingleSymbolRenderer, QgsSymbol, QgsVectorLayer)
from qgis.PyQt.QtGui import QFont


def add_layer(name: str, key: str, table: str, symbol: QgsSymbol) -> QgsVectorLayer:
    database = os.environ.get("PGDATABASE", "postgres")
    layer = QgsVectorLayer(f"dbname='{database}' key='{key}' table=\"{table}\" (geom)", name, "postgres")
    if not layer.isValid():
        sys.exit(f"QGIS could not open {table}")
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    return QgsProject.instance().addMapLayer(layer)


def draw_map(path: Path) -> None:
    layers = [
        add_layer("2,500 candidate sites", "id", "sites", QgsFillSymbol.createSimple(
            {"style": "no", "outline_color": "110,150,190,70", "outline_width": "0.1"})),
        add_layer("Homes", "id", "homes", QgsMarkerSymbol.createSimple(
            {"color": "30,30,30,170", "outline_style": "no", "size": "0.4"})),
        add_layer("The 100 that affect the fewest people", "seq",
                  "(SELECT * FROM minpu_solve('homes', 'sites', 100))", QgsFillSymbol.createSimple(
                      {"color": "230,85,13,40", "outline_color": "190,55,0", "outline_width": "0.2"})),
    ]
    layout = QgsPrintLayout(QgsProject.instance())
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(160, 130))
    county = QgsLayoutItemMap(layout)
    county.attemptResize(QgsLayoutSize(160, 120))
    county.setCrs(layers[0].crs())
    county.setLayers(layers[::-1])
    county.zoomToExtent(layers[1].extent().buffered(300))
    layout.addLayoutItem(county)
    legend = QgsLayoutItemLegend(layout)
    legend.setColumnCount(3)
    legend.setColumnSpace(6)
    legend.setStyleFont(QgsLegendStyle.SymbolLabel, QFont("DejaVu Sans", 8))
    layout.addLayoutItem(legend)
    legend.attemptMove(QgsLayoutPoint(2, 119))
    if not QgsLayoutExporter(layout).renderPageToImage(0, dpi=170).save(str(path)):
        sys.exit(f"QGIS could not write {path}")
    Image.open(path).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path, optimize=True)
    QgsProject.instance().clear()


def draw_curve(path: Path) -> None:
    figure = Figure(figsize=(6.4, 3.6), layout="tight")
    axes = figure.subplots()
    with psycopg2.connect("").cursor() as cursor:
        for apart, label in ((5000, "at least 5 km apart"), (0, "anywhere")):
            cursor.execute("SELECT p, covered_weight FROM minpu_curve('homes', 'sites', 30, "
                           "min_distance => %s)", (apart,))
            axes.plot(*zip(*cursor.fetchall()), marker=".", label=label)
    axes.set(xlabel="sites", ylabel="fewest people affected", xlim=(0, None), ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=120)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], False)
    application.initQgis()
    draw_map(Path(sys.argv[1], "county.png"))
    draw_curve(Path(sys.argv[1], "curve.png"))
    application.exitQgis()
