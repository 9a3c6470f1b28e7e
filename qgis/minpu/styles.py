"""The look of the result layers, in the colours of the report."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer, QgsExpression, QgsFillSymbol, QgsLineSymbol, QgsMarkerSymbol,
    QgsRendererCategory, QgsSingleSymbolRenderer, QgsSymbol, QgsWkbTypes)

CHOSEN = "213,94,0"
EXISTING = "0,114,178"
CANDIDATE = "89,99,107"


def symbol_of(kind: Any, colour: str, size: float = 2.6, opacity: int = 170) -> QgsSymbol:
    dimension = QgsWkbTypes.geometryType(kind)
    if dimension == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white", "size": str(size)})
    if dimension == QgsWkbTypes.GeometryType.LineGeometry:
        return QgsLineSymbol.createSimple({"line_color": colour, "line_width": str(size / 3)})
    return QgsFillSymbol.createSimple(
        {"color": f"{colour},{opacity}", "outline_color": colour, "outline_width": "0.15"})


def plan_style(kind: Any, fixed_field: str, has_fixed: bool, opacity: int = 170) -> Any:
    if not has_fixed:
        return QgsSingleSymbolRenderer(symbol_of(kind, CHOSEN, opacity=opacity))
    return QgsCategorizedSymbolRenderer(f"if({QgsExpression.quotedColumnRef(fixed_field)}, 1, 0)", [
        QgsRendererCategory(0, symbol_of(kind, CHOSEN, opacity=opacity), "Chosen"),
        QgsRendererCategory(1, symbol_of(kind, EXISTING, opacity=opacity), "Existing")])


def candidate_style(kind: Any) -> QgsSingleSymbolRenderer:
    return QgsSingleSymbolRenderer(symbol_of(kind, CANDIDATE, size=1.2, opacity=30))
