"""The look of the result layers, in the colours of the report."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer, QgsExpression, QgsFillSymbol, QgsGraduatedSymbolRenderer, QgsLineSymbol,
    QgsMarkerSymbol, QgsRendererCategory, QgsRendererRange, QgsSingleSymbolRenderer, QgsSymbol, QgsWkbTypes)

CHOSEN = "213,94,0"
EXISTING = "0,114,178"
CANDIDATE = "89,99,107"
CHEAP_TO_DEAR = ("122,42,0", CHOSEN, "240,170,100", "175,195,210", "110,150,180")
ALTERNATIVES = (CHOSEN, EXISTING, "0,158,115", "204,121,167", "230,159,0", "86,180,233")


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


def rank_style(kind: Any, price_field: str, prices: list[float]) -> Any:
    """Fifths of the sites, by their ascending prices."""
    count = len(CHEAP_TO_DEAR)
    ends = sorted({prices[(len(prices) - 1) * part // count] for part in range(1, count + 1)}
                  if prices else ())
    return QgsGraduatedSymbolRenderer(QgsExpression.quotedColumnRef(price_field), [
        QgsRendererRange(low, high, symbol_of(kind, colour, size=2), f"Price up to {high:.3g}")
        for low, high, colour in zip([0, *ends], ends, CHEAP_TO_DEAR)])


def alternatives_style(kind: Any, number_field: str, affected: list[float]) -> Any:
    return QgsCategorizedSymbolRenderer(QgsExpression.quotedColumnRef(number_field), [
        QgsRendererCategory(place + 1,
                            symbol_of(kind, ALTERNATIVES[place % len(ALTERNATIVES)], 1.8 +
                                      1.4 * min(place, 4), 90),
                            f"{f'Alternative {place}' if place else 'The plan'}: {people:,.0f} people")
        for place, people in enumerate(affected)])


def candidate_style(kind: Any) -> QgsSingleSymbolRenderer:
    return QgsSingleSymbolRenderer(symbol_of(kind, CANDIDATE, size=1.2, opacity=30))
