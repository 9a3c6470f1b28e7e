"""QGIS's attribute values, as PostgreSQL reads them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, Optional

import numpy
from qgis.core import QgsField
from qgis.PyQt.QtCore import Qt, QVariant

DOUBLE = 6  # Qt's number for that type


def is_null(value: Any) -> bool:
    """Under Qt 5, only a NULL stays wrapped."""
    return value is None or isinstance(value, QVariant)


def is_blank(value: Any) -> bool:
    return is_null(value) or value == ""


def text_of(value: Any) -> Optional[str]:
    if is_null(value):
        return None
    if isinstance(value, float):
        return re.sub(r"\.0$", "", repr(value))
    if isinstance(value, bool):
        return "true" if value else "false"
    return value.toString(Qt.DateFormat.ISODate) if hasattr(value, "toString") else str(value)


def column_type(field: QgsField) -> str:
    """One that keeps every digit."""
    if not field.isNumeric():
        return "text"
    return "float8" if getattr(field.type(), "value", field.type()) == DOUBLE else "int8"


def as_stored(value: Any) -> Any:
    """QGIS widens a float of 32 bits, so that 0.7 becomes 0.699999988079071, and may not say so."""
    is_widened = (isinstance(value, float) and abs(value) < 2 ** 24 and
                  float(numpy.float32(value)) == value != float(f"{value:.10g}"))
    return float(str(numpy.float32(value))) if is_widened else value


def array_of(values: Sequence[Any]) -> Any:
    """What to cast to an array. Plain numbers go as one literal, which is many times faster."""
    if all(type(value) in (int, float) for value in values):
        return "{" + ",".join(map(repr, values)) + "}"
    return [text_of(value) for value in values]
