"""Loads a raster of people with raster2pgsql."""

from __future__ import annotations

import math
from typing import Any, Optional

from osgeo import gdal, osr
from psycopg2 import sql

from .layer import Layer, Source, copied_lines
from .mistake import Mistake
from .session import Session
from .systems import Extent, srid_of, system_named, system_of

MOST_CELLS_READ_WHOLE = 4_000_000
SHORTEST_DEGREE = 110_000
MARGIN_CELLS = 8  # so that the window's edge is not taken for the data's


def reach_in_degrees(session: Session, sites: Layer, radius: float) -> Optional[Extent]:
    """Generously; and None near a pole or the antimeridian, or for much of the world."""
    [(west, east, south, north)] = session.rows(
        """SELECT {postgis}.ST_XMin(box), {postgis}.ST_XMax(box),
                  {postgis}.ST_YMin(box), {postgis}.ST_YMax(box)
           FROM (SELECT {postgis}.ST_Extent({postgis}.ST_Transform({geometry}::{postgis}.geometry, 4326))
                        ::{postgis}.box3d AS box FROM {table}) extent""",
        geometry=sql.Identifier(sites.geometry), table=sites.table)
    if west is None:
        return None
    up = (1.1 * radius + 1000) / SHORTEST_DEGREE + max(east - west, north - south) / 50
    across = up / math.cos(math.radians(min(max(-south, north) + up, 89)))
    is_plain = max(-south, north) + up < 85 and max(-west, east) + across < 180 and east - west < 60
    return (west - across, east + across, south - up, north + up) if is_plain else None


def extent_of(dataset: Any) -> Extent:
    left, width, _, top, _, height = dataset.GetGeoTransform()
    west, east = sorted((left, left + width * dataset.RasterXSize))
    south, north = sorted((top, top + height * dataset.RasterYSize))
    return west, east, south, north


def span(ends: tuple[float, float], start: float, step: float, count: int) -> tuple[int, int]:
    low, high = sorted((end - start) / step for end in ends)
    first = max(math.floor(low) - MARGIN_CELLS, 0)
    return first, min(math.ceil(high) + MARGIN_CELLS, count) - first


def window_of(dataset: Any, system: Any, reach: Optional[Extent]) -> Optional[list[int]]:
    """The cells that can matter. In any doubt, all may."""
    left, width, skew_x, top, skew_y, height = dataset.GetGeoTransform()
    if not reach or skew_x or skew_y or system.IsGeographic() and extent_of(dataset)[1] > 181:
        return None
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    try:
        west, south, east, north = osr.CoordinateTransformation(system_named("4326"), system).TransformBounds(
            reach[0], reach[2], reach[1], reach[3], 64)
        column, columns = span((west, east), left, width, dataset.RasterXSize)
        row, rows = span((south, north), top, height, dataset.RasterYSize)
    except (RuntimeError, OverflowError, ValueError):
        return None
    return [column, row, columns, rows] if columns > 0 and rows > 0 else None


def choose_bands(source: Source, dataset: Any) -> tuple[Any, Optional[list[int]]]:
    if dataset.RasterCount == 0:
        parts = [name for name, _ in dataset.GetSubDatasets()]
        return gdal.Open(parts[source.choose([name.rpartition(":")[2] for name in parts], "raster")]), None
    bands = [str(band) for band in range(1, dataset.RasterCount + 1)]
    return dataset, [source.choose(bands, "band") + 1] if source.layer else None


def load_raster(session: Session, source: Source, dataset: Any, sites: Layer, radius: float) -> Layer:
    if "postgis_raster" not in session.schemas:
        session.rows("CREATE EXTENSION postgis_raster SCHEMA {postgis}")
    dataset, bands = choose_bands(source, dataset)
    if dataset.GetGeoTransform(can_return_null=True) is None:
        raise Mistake(f"{source.path.name} does not say where its cells lie", "Use a GeoTIFF.")
    system = system_of(source, dataset.GetSpatialRef(), lambda: extent_of(dataset))
    is_large = dataset.RasterXSize * dataset.RasterYSize > MOST_CELLS_READ_WHOLE
    window = window_of(dataset, system, reach_in_degrees(session, sites, radius)) if is_large else None
    band = dataset.GetRasterBand(bands[0] if bands else 1)
    # raster2pgsql drops a scale, an offset and a mask, so a virtual raster applies them.
    is_scaled = (band.GetScale() or 1, band.GetOffset() or 0) != (1, 0)
    view = gdal.Translate("", dataset, format="VRT", srcWin=window, bandList=bands, unscale=is_scaled,
                          outputType=gdal.GDT_Float64 if is_scaled else gdal.GDT_Unknown)
    text = view.GetMetadata("xml:VRT")[0]
    if band.GetMaskFlags() & gdal.GMF_PER_DATASET:
        text = text.replace("SimpleSource", "ComplexSource").replace(
            "</ComplexSource>", "<UseMaskBand>true</UseMaskBand></ComplexSource>", 1)
    srid = srid_of(session, source, system)
    lines = copied_lines(source,
                         ["raster2pgsql", "-a", "-Y", "-k", "-t", "100x100", "-s", str(srid), text, "cells"])
    next(lines)
    return Layer(session.load(source.role, [("rast", session.postgis_type("raster"))], lines), "rast")
