"""QGIS's attribute values, as PostgreSQL reads them."""

from collections.abc import Sequence
from typing import Any, Optional

from qgis.core import QgsField
from qgis.PyQt.QtCore import Qt, QVariant


def is_null(value: Any) -> bool:
    """Under Qt 5, only a NULL stays wrapped."""
    return value is None or isinstance(value, QVariant)


def is_blank(value: Any) -> bool:
    return is_null(value) or value == ""


def text_of(value: Any) -> Optional[str]:
    if is_null(value):
        return None
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, bool):
        return "true" if value else "false"
    return value.toString(Qt.DateFormat.ISODate) if hasattr(value, "toString") else str(value)


def column_type(field: QgsField) -> str:
    return "float8" if field.isNumeric() else "text"


def array_of(values: Sequence[Any]) -> Any:
    """What to cast to an array. Plain numbers go as one literal, which is many times faster."""
    if all(type(value) in (int, float) for value in values):
        return "{" + ",".join(map(repr, values)) + "}"
    return [text_of(value) for value in values]
