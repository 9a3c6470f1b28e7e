"""Loads a sheet, with geometries from its columns of coordinates."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from typing import Any, Optional

from osgeo import ogr
from psycopg2 import sql

from .figures import WHOLE, as_coordinate, as_numbers, marks_shown, usual_mark
from .layer import ID_NAMES, Layer, Source, column_names, find_name, spare_name
from .mistake import Mistake
from .session import Session
from .sheets import Sheet, read_sheet, role_of
from .systems import Extent, srid_of, system_named, system_of

ESCAPES = str.maketrans({"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
SHAPE = re.compile(r"(?:SRID=(\d+);)?\s*([A-Za-z ]+(?:\(.*|EMPTY))", re.S)


class Places:
    """A sheet's geometries. It prefers WKT to longitude and latitude, and those to x and y."""

    def __init__(self, source: Source, sheet: Sheet, marks: list[set[str]], usual: Optional[str]) -> None:
        self.source, self.sheet = source, sheet
        self.stated: Any = None
        roles = list(map(role_of, sheet.heading))
        shapes = [at for at, role in enumerate(roles)
                  if role == "shape" and any(map(SHAPE.match, sheet.columns[at]))]
        is_projected = bool(source.crs) and system_of(source, None, self.extent).IsProjected()
        pairs = [pair for pair in (("longitude", "latitude"), ("x", "y")) if set(pair) <= set(roles)]
        pair = pairs[-1 if is_projected else 0] if pairs else ()
        self.used = shapes or [at for role in pair for at, each in enumerate(roles) if each == role]
        if len(self.used) != (1 if shapes else 2):
            named = ", ".join(sheet.heading[at] for at, role in enumerate(roles) if role)
            raise Mistake(f"it is not clear where the coordinates of {source.path.name} are, among: {named}",
                          "Keep one column of WKT, or one pair of numbers, and rename the others.")
        self.is_wkt = bool(shapes)
        if shapes:
            self.shapes = [self.shape(row, cell) for row, cell in enumerate(sheet.columns[shapes[0]])]
            return
        is_degrees = pair[0] == "longitude" and not is_projected
        self.stated = system_named("4326") if is_degrees else None
        axes = [self.axis(at, is_degrees, min(marks[at]) if len(marks[at]) == 1 else usual)
                for at in self.used]
        self.points = [None if x is None or y is None else (x, y) for x, y in zip(*axes)]

    def refuse(self, row: int, cell: str, what: str, hint: str) -> Mistake:
        return Mistake(f'"{cell[:60]}" in row {self.sheet.numbers[row]} of {self.source.path.name} is not '
                       f'{what}', hint)

    def axis(self, at: int, is_degrees: bool, mark: Optional[str]) -> list[Optional[float]]:
        cells = self.sheet.columns[at]
        figures = [as_coordinate(cell, is_degrees, mark) for cell in cells]
        most = (90 if role_of(self.sheet.heading[at]) == "latitude" else 360) if is_degrees else 1e12
        for row, (cell, figure) in enumerate(zip(cells, figures)):
            if cell and (figure is None or abs(figure) > most):
                raise self.refuse(row, cell, f'a coordinate for the column "{self.sheet.heading[at]}"',
                                  "Give decimal degrees, such as 13.86; or for other coordinates, name their "
                                  f"system with --{self.source.role}-crs. Remove rows that are not data.")
        return figures

    def shape(self, row: int, cell: str) -> Any:
        found = SHAPE.match(cell)
        try:
            if found and found[1] and self.stated is None:
                self.stated, self.code = system_named(found[1]), found[1]
            if found and found[1] and found[1] != self.code:
                raise self.refuse(row, cell, f"in SRID {self.code}, as the rows above are", "Use one system.")
            return ogr.CreateGeometryFromWkt(found[2] if found else cell) if cell else None
        except RuntimeError as error:
            raise self.refuse(row, cell, "WKT", "Write it as POINT (13.86 53.31). A spreadsheet cuts a cell "
                                                "short at 32,767 characters.") from error

    def extent(self) -> Extent:
        boxes = ([shape.GetEnvelope() for shape in self.shapes if shape] if self.is_wkt else
                 [(x, x, y, y) for x, y in filter(None, self.points)])
        west, east, south, north = zip(*boxes or [(0, 0, 0, 0)])
        return min(west), max(east), min(south), max(north)

    def as_text(self, srid: int) -> list[str]:
        shapes = ([shape and bytes(shape.ExportToIsoWkb()) for shape in self.shapes] if self.is_wkt else
                  [point and struct.pack("<BIdd", 1, ogr.wkbPoint, *point) for point in self.points])
        return [f"SRID={srid};{shape.hex()}" if shape else "" for shape in shapes]


def load_table(session: Session, source: Source, id_name: Optional[str]) -> Layer:
    sheet = read_sheet(source)
    marks = list(map(marks_shown, sheet.columns))
    usual = usual_mark(set().union(*marks), sheet.delimiter)
    places = Places(source, sheet, marks, usual)
    sidecar = source.path.with_suffix(".prj")
    stated = places.stated or (system_named(sidecar.read_text()) if sidecar.exists() else None)
    srid = srid_of(session, source, system_of(source, stated, places.extent))

    names = column_names(sheet.heading)
    key = find_name([id_name] if id_name else ID_NAMES, names)
    columns: dict[str, tuple[Sequence[str], str]] = {}
    if not key and source.role == "sites":
        key = spare_name("row", names)
        columns[key] = list(map(str, sheet.numbers)), "int8"
    for at, (name, cells) in enumerate(zip(names, sheet.columns)):
        if name == key:  # an id stays as it is written
            columns[name] = cells, "int8" if all(map(WHOLE.fullmatch, filter(None, cells))) else "text"
        elif not (places.is_wkt and at in places.used):
            columns[name] = as_numbers(cells, marks[at] or (set() if sheet.delimiter else {"."}), usual)
    rows = zip(places.as_text(srid), *(cells for cells, _ in columns.values()))
    table = session.load(
        source.role,
        [("geom", session.postgis_type("geometry")),
         *((name, sql.SQL(kind)) for name, (_, kind) in columns.items())],
        ("\t".join(cell.translate(ESCAPES) or r"\N" for cell in row) + "\n" for row in rows))
    return Layer(table, "geom", list(columns), key, sheet.numbers)
