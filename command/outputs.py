"""Writes the results, and puts them in place only when all are complete."""

from __future__ import annotations

import os
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from osgeo import ogr
from psycopg2 import sql

from .layer import Layer, spare_name
from .session import Session
from .systems import system_named

NAMES = ("report.html", "plan.gpkg", "study.json")
INTERRUPTS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# As PostgreSQL numbers them.
BOOL, INT8, INT2, INT4, TEXT, FLOAT4, FLOAT8, DATE, TIMESTAMP, MOMENT, NUMERIC = (
    16, 20, 21, 23, 25, 700, 701, 1082, 1114, 1184, 1700)
FIELD_TYPES = {INT8: ogr.OFTInteger64, DATE: ogr.OFTDate, **dict.fromkeys((BOOL, INT2, INT4), ogr.OFTInteger),
               **dict.fromkeys((FLOAT4, FLOAT8, NUMERIC), ogr.OFTReal),
               **dict.fromkeys((TIMESTAMP, MOMENT), ogr.OFTDateTime)}
SITE = {"seq": INT4, "site_id": INT8, "site_key": TEXT}
PLAN = {**SITE, "fixed": BOOL, "zone": TEXT,
        **dict.fromkeys(("value", "cost", "own_impact", "sole_impact", "total_value", "affected", "impact",
                         "bound",
                         "gap"), FLOAT8), "status": TEXT}
RANK = {**SITE, "chosen": BOOL, "own_impact": FLOAT8, "added_impact": FLOAT8, "blocked_by": TEXT,
        "price": FLOAT8, "regret_bound": FLOAT8}


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A folder to write in, whose files then replace those of the same names."""
    made = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".minpu-", dir=folder) as stage:
            yield Path(stage)
            signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTS)
            # SQLite would apply an old file's journal to the new one.
            for journal in ("wal", "shm", "journal"):
                (folder / f"plan.gpkg-{journal}").unlink(missing_ok=True)
            for name in NAMES:
                os.replace(Path(stage, name), folder / name)
    finally:
        for each in made:
            with suppress(OSError):
                each.rmdir()  # if it is empty


def as_field(value: object) -> object:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return float(value) if isinstance(value, Decimal) else int(value) if isinstance(value, bool) else (
        value if isinstance(value, (int, float, str)) else str(value))


class GeoPackage:
    def __init__(self, path: Path, session: Session, sites: Layer, key: str) -> None:
        self.session, self.sites, self.key = session, sites, sql.Identifier(sites.column(key) or key)
        self.file = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
        self.names = {"table": sites.table, "shape": sql.Identifier(sites.geometry), "key": self.key}
        systems = session.rows(
            """SELECT CASE WHEN auth_name IN ('EPSG', 'ESRI') THEN concat(auth_name, ':', auth_srid)
                           ELSE srtext END
               FROM {postgis}.spatial_ref_sys
               WHERE srid = (SELECT {postgis}.ST_SRID({shape}::{postgis}.geometry) FROM {table}
                   WHERE {shape} IS NOT NULL LIMIT 1)""",
            **self.names)
        self.system = system_named(systems[0][0]) if systems else None

    def add_layer(self, name: str, columns: dict[str, int], rows: list[dict[str, Any]]) -> None:
        """The sites of these rows, with their own attributes first."""
        own = {key: rest for key, *rest in self.session.rows(
            """SELECT {key}::text, {postgis}.ST_AsBinary({shape}::{postgis}.geometry), {columns}
               FROM {table} WHERE {key}::text = ANY ({}::text[])""",
            [row["site_key"] for row in rows], **self.names,
            columns=sql.SQL(", ").join(map(sql.Identifier, self.sites.columns)))}
        fields: dict[str, int] = {}
        for field, kind in [*((each.name, each.type_code) for each in self.session.cursor.description[2:]),
                            *columns.items()]:
            fields[spare_name(field, list(fields))] = kind
        shapes = {key: ogr.CreateGeometryFromWkb(bytes(values[0])) for key, values in own.items()}
        kinds = {shape.GetGeometryType() for shape in shapes.values()}
        layer = self.file.CreateLayer(name, self.system, kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown, [
            f"FID={spare_name('fid', list(fields))}", f"GEOMETRY_NAME={spare_name('geom', list(fields))}"])
        for field, kind in fields.items():
            definition = ogr.FieldDefn(field, FIELD_TYPES.get(kind, ogr.OFTString))
            definition.SetSubType(ogr.OFSTBoolean if kind == BOOL else ogr.OFSTNone)
            layer.CreateField(definition)
        layer.StartTransaction()
        for row in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(shapes[row["site_key"]])
            for place, value in enumerate([*own[row["site_key"]][1:], *(row[column] for column in columns)]):
                if value is not None:
                    feature.SetField(place, as_field(value))
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        self.file.FlushCache()

    def close(self) -> None:
        self.file = None  # GDAL closes it with its last reference
