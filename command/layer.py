"""A layer in the database, and what all of its loaders share."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

from psycopg2 import sql

from .mistake import Mistake
from .session import Session

ID_NAMES = ("id", "gid", "fid", "ogc_fid")
LONGEST_NAME = 58  # bytes; PostgreSQL keeps 63, and some may need a number


@dataclass
class Source:
    role: str
    path: Path
    layer: str | None
    crs: str | None
    remark: Callable[[str], None]

    def choose(self, names: list[str], noun: str) -> int:
        """The place of the layer that is meant."""
        if self.layer is None and len(names) == 1:
            return 0
        name = self.layer and find_name([self.layer], names)
        if name:
            return names.index(name)
        fault = f"has {len(names)} {noun}s" if self.layer is None else f'has no {noun} "{self.layer}"'
        raise Mistake(f"{self.path.name} {fault}",
                      f"Choose one with --{self.role}-layer: {', '.join(names)}."
                      if names else "Check the file.")


@dataclass
class Layer:
    table: sql.Composable
    geometry: str
    columns: list[str] = field(default_factory=list)  # without the geometry
    id: str | None = None
    row_numbers: Sequence[int] = ()  # as a spreadsheet shows them

    def column(self, name: str) -> str | None:
        return find_name([name], self.columns)


def find_name(wanted: Sequence[str], names: Sequence[str]) -> str | None:
    """In any letter case, unless one is spelt exactly so."""
    matches = (sorted((name for name in names if name.lower() == one.lower()), key=one.__ne__)
               for one in wanted)
    return next((found[0] for found in matches if found), None)


def spare_name(name: str, taken: Sequence[str]) -> str:
    number, spare = 1, name
    while find_name([spare], taken):
        number += 1
        spare = f"{name}_{number}"
    return spare


def column_names(given: Sequence[str]) -> list[str]:
    """Twins are all numbered, so that neither is taken for the other."""
    cut = [name.encode(errors="replace")[:LONGEST_NAME].decode(errors="ignore") or "field" for name in given]
    lower = [name.lower() for name in cut]
    return [f"{name}_{place}" if lower.count(name.lower()) > 1 or name.lower() == "geom" else name
            for place, name in enumerate(cut, 1)]


def decode(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def copied_lines(source: Source, command: list[str]) -> Iterator[str]:
    """A loader's first COPY statement, and then all of its rows. Its own SQL would leave a table behind."""
    with tempfile.TemporaryFile() as errors:
        loader = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, start_new_session=True)
        try:
            is_data = has_begun = False
            for line in loader.stdout or ():
                is_data = is_data and line.rstrip() != b"\\."
                is_start = not is_data and line.rstrip().upper().endswith(b"FROM STDIN;")
                if is_data or is_start and not has_begun:
                    yield decode(line)
                is_data, has_begun = is_data or is_start, has_begun or is_start
            loader.wait()
        finally:
            loader.kill()
            loader.communicate()
        errors.seek(0)
        faults = [line for line in decode(errors.read()).splitlines() if line.startswith("ERROR")]
    if loader.returncode or faults:
        raise Mistake(f"{command[0]} could not read all of {source.path.name}: {' '.join(faults[:2])}",
                      "The file may be damaged. Open it in QGIS, and export it anew.")
    if not has_begun:
        raise Mistake(f"{source.path.name} holds no {source.role}", "Check the file, and the layer.")


def stored_sites(session: Session, name: str) -> Layer:
    with session.as_user():
        [(oid,)] = session.rows("SELECT {}::pg_catalog.regclass::pg_catalog.oid", name)
    [parts] = session.rows("""SELECT nspname, relname FROM pg_class c
                              JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = {}""", oid)
    columns = session.rows(
        """SELECT attname, coalesce(base.typname, t.typname) IN ('geometry', 'geography'),
                  EXISTS (SELECT FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p'
                                                      AND conkey = ARRAY[attnum])
           FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
           LEFT JOIN pg_type base ON base.oid = t.typbasetype
           WHERE attrelid = {} AND attnum > 0 ORDER BY attnum""", oid)
    places = [column for column, is_place, _ in columns if is_place]
    others = [column for column, is_place, _ in columns if not is_place]
    if not places:
        raise Mistake(f"the table {name} has no geometry",
                      "The command writes a map layer, so sites need one.")
    key = next((column for column, _, is_key in columns if is_key), None)
    return Layer(sql.Identifier(*parts), find_name(["geom"], places) or places[0], others,
                 key or find_name(ID_NAMES, others))
