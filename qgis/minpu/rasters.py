"""A raster of people. Its cells are copied as squares, so the database needs no postgis_raster."""

import math
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from typing import Any

import numpy
from osgeo import gdal
from psycopg2 import sql
from qgis.core import (
    Qgis, QgsDataSourceUri, QgsProcessingException, QgsProviderRegistry, QgsRasterLayer, QgsRectangle)

from .minpu_sites import Session
from .reach import Reach
from .tables import Table, filter_of, is_same_database, placed, relation_of, select, temporary_name
from .values import array_of

TILE = 512
BAND = 1


def is_rotated(layer: QgsRasterLayer) -> bool:
    """QGIS hides a rotation by resampling, so only GDAL can tell."""
    if layer.providerType() != "gdal":
        return False
    path = QgsProviderRegistry.instance().decodeUri("gdal", layer.source()).get("path")
    # Without a choice of how it reports errors, GDAL 3.7 and later warn.
    with getattr(gdal, "ExceptionMgr", nullcontext)(), suppress(RuntimeError):
        dataset = gdal.Open(path)
        frame = dataset.GetGeoTransform() if dataset else (0,) * 6
        return bool(frame[2] or frame[4])
    return False


class Raster:
    def __init__(self, layer: QgsRasterLayer) -> None:
        self.name, self.crs, self.extent = layer.name(), layer.crs(), layer.extent()
        self.columns, self.rows = layer.width(), layer.height()
        if self.columns <= 0 or is_rotated(layer):
            raise QgsProcessingException(
                f'"{self.name}" has no upright grid of cells, and resampling would change its counts. '
                "Use a GeoTIFF, or load the raster into the database with raster2pgsql.")
        self.width, self.height = self.extent.width() / self.columns, self.extent.height() / self.rows
        self.provider = layer.dataProvider().clone()
        self.provider.enableProviderResampling(False)
        is_as_stored = (layer.providerType() == "postgresraster" and
                        self.crs == layer.dataProvider().crs() and
                        not layer.dataProvider().userNoDataValues(BAND))
        self.uri = QgsDataSourceUri(layer.dataProvider().dataSourceUri()) if is_as_stored else None

    def table(self, session: Session, reach: Reach) -> Table:
        if self.uri and self.uri.geometryColumn() and is_same_database(self.uri, session.uri):
            session.feedback.pushInfo(f'Reading "{self.name}" in place.')
            query = select([self.uri.geometryColumn()], relation_of(self.uri), filter_of(self.uri))
            return Table.of_query(session, query, self.crs, sql.Identifier(self.uri.geometryColumn()))
        return self.copy(session, reach)

    def square(self) -> str:
        """The cell in column x and row y, in SQL. One that is centred on a pole ends there."""
        left, top = self.extent.xMinimum(), self.extent.yMaximum()
        south, north = f"{top} - (y + 1) * {self.height}", f"{top} - y * {self.height}"
        if self.crs.isGeographic():
            south, north = f"greatest({south}, -90)", f"least({north}, 90)"
        west, east = f"{left} + x * {self.width}", f"{left} + (x + 1) * {self.width}"
        return f"ST_MakeEnvelope({west}, {south}, {east}, {north})"

    def copy(self, session: Session, reach: Reach) -> Table:
        cells, view = temporary_name(self.name, "cells"), temporary_name(self.name, "people")
        square, crs = placed(session, self.square(), self.crs)
        session.rows(sql.SQL(
            """CREATE TABLE {0} (x float8, y float8, weight float8);
               CREATE TEMPORARY VIEW {1} AS SELECT {2} AS geom, weight FROM {0}"""
        ).format(cells, view, square))
        insert = sql.SQL("INSERT INTO {} SELECT * FROM unnest({}::float8[], {}::float8[], {}::float8[])")
        count = 0
        for tile in self.tiles(session, reach):
            session.send(insert.format(cells, *(sql.Literal(array_of(column.tolist())) for column in tile)))
            count += len(tile[0])
        session.wait()
        session.feedback.pushInfo(f'Copied {count} inhabited cells of "{self.name}".')
        return Table(view, session.text(view), crs, sql.Identifier("geom"), count)

    def tiles(self, session: Session, reach: Reach) -> Iterator[tuple[Any, ...]]:
        box = (reach.within(self.crs, self.extent) or self.extent).intersect(self.extent)
        if box.isEmpty():
            return
        left, top = self.extent.xMinimum(), self.extent.yMaximum()
        columns = range(int((box.xMinimum() - left) / self.width),
                        min(math.ceil((box.xMaximum() - left) / self.width), self.columns))
        rows = range(int((top - box.yMaximum()) / self.height),
                     min(math.ceil((top - box.yMinimum()) / self.height), self.rows))
        for y in range(0, len(rows), TILE):
            for x in range(0, len(columns), TILE):
                yield self.inhabited(columns[x:x + TILE], rows[y:y + TILE])
            session.feedback.setProgress(100 * y / len(rows))

    def inhabited(self, columns: range, rows: range) -> tuple[Any, ...]:
        """The columns, rows and weights of such cells."""
        left, top = self.extent.xMinimum(), self.extent.yMaximum()
        block = self.provider.block(
            BAND, QgsRectangle(left + columns.start * self.width, top - rows.stop * self.height,
                               left + columns.stop * self.width, top - rows.start * self.height),
            len(columns), len(rows))
        if not block.isValid() or not block.convert(Qgis.DataType.Float64):
            raise QgsProcessingException(f'Could not read numbers from band {BAND} of "{self.name}".')
        weights = numpy.frombuffer(block.data().data(), numpy.float64)
        is_kept = (weights != 0) & ~numpy.isnan(weights)
        if block.hasNoDataValue():
            is_kept &= weights != block.noDataValue()
        cells = numpy.flatnonzero(is_kept)
        if block.hasNoData():
            cells = cells[[not block.isNoData(cell) for cell in cells.tolist()]]
        if len(cells) and weights[cells].min() < 0:
            raise QgsProcessingException(
                f'A cell of "{self.name}" holds {weights[cells].min():.17g} people. If that marks no data, '
                "enter it under Layer Properties, Transparency, as an additional no-data value.")
        return cells % len(columns) + columns.start, cells // len(columns) + rows.start, weights[cells]
