"""The cells of a CSV file or a spreadsheet, under the heading that names their coordinates."""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import List, Tuple

from osgeo import gdal

from .layer import Source, decode
from .mistake import Mistake

Row = Tuple[int, List[str]]  # with its number
TEXTS = (".csv", ".tsv", ".txt", ".csv.gz")
WORKBOOKS = (".xlsx", ".ods")
MOST_TITLE_ROWS = 30
ROLES = {"longitude": "lon long lng longitude longitud längengrad",
         "latitude": "lat latitude latitud breitengrad",
         "x": "x easting xcoord pointx", "y": "y northing ycoord pointy",
         "shape": "wkt geom geometry thegeom shape wktgeom wktgeometry"}


@dataclass
class Sheet:
    heading: list[str]
    numbers: list[int]
    columns: list[tuple[str, ...]]
    delimiter: str  # none for a workbook


def is_sheet(source: Source) -> bool:
    return source.path.name.lower().endswith(TEXTS + WORKBOOKS)


def role_of(name: str) -> str | None:
    """ "Longitude (WGS 84)" and "lon_dd" are longitudes."""
    word = re.sub(r"[\W_]|(dd|deg|wgs84)$", "", re.sub(r"[(\[].*", "", name.lower()).strip())
    return next((role for role, words in ROLES.items() if word in words.split()), None)


def is_heading(cells: list[str]) -> bool:
    roles = set(map(role_of, cells))
    return "shape" in roles or {"longitude", "latitude"} <= roles or {"x", "y"} <= roles


def text_rows(source: Source, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True,
                        strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise Mistake(f"row {number + 1} of {source.path.name} cannot be read: {error}",
                      "Look for a quotation mark that is not closed.") from error


def width_of_heading(rows: Iterable[Row]) -> int:
    """0 if there is none."""
    try:
        first = itertools.islice(rows, MOST_TITLE_ROWS)
        return next((len(cells) for _, cells in first if is_heading(cells)), 0)
    except Mistake:
        return 0


def read_text(source: Source) -> tuple[Iterator[Row], str]:
    data = source.path.read_bytes()
    data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16", errors="replace") if is_wide else decode(data.removeprefix(codecs.BOM_UTF8))
    if "\0" in text:
        raise Mistake(f"{source.path.name} is not plain text", "Save it as CSV in UTF-8.")
    text = re.sub(r"\Asep=.(\r\n?|\n)", "", text).rstrip("\x1a")
    csv.field_size_limit(1 << 30)
    delimiter = max(",;\t|", key=lambda mark: (width_of_heading(text_rows(source, text, mark)),
                                               text[:2000].count(mark)))
    return text_rows(source, text, delimiter), delimiter


def read_workbook(source: Source) -> Iterator[Row]:
    for driver in ("XLSX", "ODS"):
        gdal.SetConfigOption(f"OGR_{driver}_HEADERS", "DISABLE")
    book = gdal.OpenEx(str(source.path), gdal.OF_VECTOR)
    sheets = {}
    for sheet in map(book.GetLayer, range(book.GetLayerCount())):
        sheets[sheet.GetName()] = [
            (row.GetFID(), [row.GetFieldAsString(at).strip() for at in range(row.GetFieldCount())])
            for row in sheet]
    names = [name for name, rows in sheets.items() if source.layer or width_of_heading(rows)]
    names = names or list(sheets)[:1]
    return iter(sheets[names[source.choose(names, "sheet")]])


def read_sheet(source: Source) -> Sheet:
    name = source.path.name
    rows, delimiter = (read_workbook(source), "") if name.lower().endswith(WORKBOOKS) else read_text(source)
    rows = (row for row in rows if any(row[1]))
    above: list[list[str]] = []
    for _, heading in itertools.islice(rows, MOST_TITLE_ROWS):
        if is_heading(heading):
            break
        above.append(heading)
    else:
        first = f"Its first row is: {', '.join(above[0])[:200]}" if above else "It is empty"
        raise Mistake(f"no row of {name} names columns of coordinates. {first}",
                      "Name them lon and lat, x and y, or wkt, in a heading above the data.")
    if above:
        source.remark(f'What stands above the heading of {name} was left out: '
                      f'"{" ".join(above[0]).strip()[:80]}".')
    while not heading[-1]:
        heading.pop()
    numbers, table = [], []
    for number, cells in rows:
        if any(cells[len(heading):]) and delimiter:
            raise Mistake(f"row {number} of {name} has more cells than its heading",
                          f'Give each column a name, and put a cell that holds a "{delimiter}" in quotation '
                          'marks.')
        if cells[:len(heading)] != heading:
            numbers.append(number)
            table.append((cells + [""] * len(heading))[:len(heading)])
    if not table:
        raise Mistake(f"{name} has no rows under its heading", "Check the file.")
    return Sheet(heading, numbers, list(zip(*table)), delimiter)
