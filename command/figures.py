"""Numbers as spreadsheets write them. One that could be read in two ways stays text, for minpu to refuse."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Optional

OTHER_MARK = {".": ",", ",": "."}
PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
WHOLE = re.compile(r"0|-?[1-9]\d{0,17}", re.ASCII)
FORMS = {mark: re.compile(
    rf"[-+]?([1-9]\d{{0,2}}([{other} '’\xa0\u202f]\d{{3}})+|\d+|(?=[{mark}]\d))([{mark}]\d*)?([eE][-+]?\d+)?",
    re.ASCII) for mark, other in OTHER_MARK.items()}
MAY_BE_PADDED = re.compile(r"[-+]?0\d")


def read(cell: str, mark: str) -> Optional[str]:
    cell = cell.replace("−", "-")
    if not FORMS[mark].fullmatch(cell):
        return None
    return re.sub(rf"[^-+\deE{mark}]", "", cell).replace(mark, ".")


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the cells that can be read in only one way."""
    marks: set[str] = set()
    for cell in set(cells):
        if not cell.isdecimal():
            fitting = [mark for mark in FORMS if FORMS[mark].fullmatch(cell.replace("−", "-"))]
            marks.update(fitting if len(fitting) == 1 else ())
    return marks


def usual_mark(marks: set[str], delimiter: str) -> Optional[str]:
    """That of a file, from those that its columns show. Coordinates are often pasted in with points."""
    if delimiter and marks == {","}:
        return ","
    return "." if delimiter == "," and marks == {"."} else None


def as_numbers(cells: Sequence[str], marks: set[str], usual: Optional[str]) -> tuple[Sequence[str], str]:
    """A column's cells with the numbers made plain, and its type. `marks` are those that it shows."""
    distinct = set(cells) - {""}
    if all(map(WHOLE.fullmatch, distinct)):
        return cells, "int8" if distinct else "text"
    mark = next(iter(marks)) if len(marks) == 1 else usual if not marks else None

    def plain(cell: str) -> Optional[str]:
        readings = {read(cell, each) for each in (mark or FORMS)} - {None}
        return readings.pop() if len(readings) == 1 else None

    numbers = {cell: number for cell in distinct if (number := plain(cell))}
    if 2 * len(numbers) < len(distinct):
        return cells, "text"
    is_numeric = len(numbers) == len(distinct) and not any(map(MAY_BE_PADDED.match, distinct))
    return [numbers.get(cell, cell) for cell in cells], "numeric" if is_numeric else "text"


def as_coordinate(cell: str, is_degrees: bool, mark: Optional[str]) -> Optional[float]:
    """Degrees have no thousands."""
    text = cell.replace("−", "-").rstrip("°")
    number = text.replace(",", ".") if is_degrees or not mark else read(text, mark)
    return float(number) if number and PLAIN.fullmatch(number) else None
