"""Loads a vector layer with ogr2ogr."""

from __future__ import annotations

import re
from typing import Any

from osgeo import ogr
from psycopg2 import sql

from .layer import ID_NAMES, Layer, Source, column_names, copied_lines, find_name, spare_name
from .mistake import Mistake
from .session import Session
from .systems import srid_of, system_of

TYPES = {ogr.OFTInteger: "int4", ogr.OFTInteger64: "int8", ogr.OFTReal: "float8", ogr.OFTDate: "date",
         ogr.OFTDateTime: "timestamptz"}
SUBTYPES = {ogr.OFSTBoolean: "bool", ogr.OFSTFloat32: "float4"}


def type_of(field: Any) -> sql.SQL:
    kind = TYPES.get(field.GetType())
    return sql.SQL(SUBTYPES.get(field.GetSubType(), kind) if kind else "text")


def load_vector(session: Session, source: Source, dataset: Any) -> Layer:
    layers = [dataset.GetLayer(place) for place in range(dataset.GetLayerCount())]
    layers = [layer for layer in layers if layer.GetGeomType() != ogr.wkbNone]
    layer = layers[source.choose([layer.GetName() for layer in layers], "layer")]
    if layer.GetName().startswith("-") or layer.GetLayerDefn().GetGeomFieldCount() > 1:
        raise Mistake(f'ogr2ogr cannot load the layer "{layer.GetName()}" of {source.path.name} as it is',
                      "Export it with one geometry, under a plain name.")
    srid = srid_of(session, source, system_of(source, layer.GetSpatialRef(), layer.GetExtent))
    given = [field.GetName() for field in layer.schema]
    names = column_names(given)
    fid = spare_name(layer.GetFIDColumn() or "fid", names)
    its_fid, its_geometry = spare_name("fid", given), spare_name("geom", given)
    options = (f"SRID={srid}", f"FID={its_fid}", f"GEOMETRY_NAME={its_geometry}", "CREATE_TABLE=OFF",
               "LAUNDER=NO")
    lines = copied_lines(source, [
        "ogr2ogr", "--config", "PG_USE_COPY", "YES", "-f", "PGDump", "-preserve_fid", "-nln", "layer",
        *(word for option in options for word in ("-lco", option)),
        "/vsistdout/", dataset.GetDescription(), layer.GetName()])
    # Where those two stand among the fields differs between GDAL's versions.
    order = re.findall(r'"((?:[^"]|"")*)"', next(lines).partition("(")[2])
    if len(order) != len(names) + 2:
        raise Mistake(f"ogr2ogr cannot load the fields of {source.path.name}", "Give them plain names.")
    special = {its_fid: (fid, sql.SQL("int8")), its_geometry: ("geom", session.postgis_type("geometry"))}
    fields = zip(names, map(type_of, layer.schema))
    table = session.load(source.role, [special.get(name) or next(fields) for name in order], lines)
    return Layer(table, "geom", [fid, *names], find_name(ID_NAMES, names) or fid)
