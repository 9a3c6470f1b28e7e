"""A raster of people. Its cells are copied as squares, so the database needs no postgis_raster."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy
from psycopg2 import sql
from qgis.core import QgsDataSourceUri, QgsGeometry, QgsProcessingException, QgsRasterLayer, QgsRectangle

from .grids import BAND, grid_of
from .minpu_sites import Session
from .reach import Reach
from .tables import (
    Placing, Table, filter_of, insert_arrays, is_same_database, relation_of, select, temporary_name)

TILE = 512
NEGLIGIBLE = 1e-6  # resampling leaves such crumbs below 0
SQUARES = """
    CREATE TABLE {cells} (west {number}, south {number}, east {number}, north {number}, weight {number});
    CREATE TEMPORARY VIEW {people} AS
    SELECT {gis}.ST_MakeEnvelope(west, south, east, north, {srid}) AS geom, weight FROM {cells}"""


def span(low: float, high: float, start: float, step: float, count: int) -> range:
    first, last = sorted(((low - start) / step, (high - start) / step))
    return range(max(math.floor(first), 0), min(math.ceil(last), count))


class Raster:
    def __init__(self, layer: QgsRasterLayer) -> None:
        self.name, self.crs, self.grid = layer.name(), layer.crs(), grid_of(layer)
        self.n_bands = layer.bandCount()
        if not self.grid.is_upright:
            raise QgsProcessingException(
                f'"{self.name}" has no upright grid of cells, and resampling would change its counts. '
                "Use a GeoTIFF, or load the raster into the database with raster2pgsql.")
        is_as_stored = (layer.providerType() == "postgresraster" and
                        self.crs == layer.dataProvider().crs() and
                        not layer.dataProvider().userNoDataValues(BAND))
        self.uri = QgsDataSourceUri(layer.dataProvider().dataSourceUri()) if is_as_stored else None

    def table(self, session: Session, reach: Reach) -> Table:
        if self.uri and self.uri.geometryColumn() and is_same_database(self.uri, session.uri):
            session.feedback.pushInfo(f'Reading "{self.name}" in place.')
            query = select([self.uri.geometryColumn()], relation_of(self.uri), filter_of(self.uri))
            return Table.of_query(session, query, self.crs, sql.Identifier(self.uri.geometryColumn()))
        if self.n_bands > 1:
            session.warn(f'"{self.name}" has {self.n_bands} bands, and only the first is read. If each holds '
                         "some people, add them in the Raster Calculator.")
        return self.copy(session, reach)

    def copy(self, session: Session, reach: Reach) -> Table:
        cells, people = temporary_name(self.name, "cells"), temporary_name(self.name, "people")
        placing = Placing.of(session, self.crs)
        session.rows(session.compose(
            "CREATE TABLE {people} (geom {gis}.geometry, weight {number})" if placing.transform else SQUARES,
            cells=cells, people=people, srid=sql.Literal(placing.srid), number=sql.SQL("pg_catalog.float8")))

        def insert(sides: list[Any], weights: list[float]) -> None:
            if placing.transform:
                shapes = [placing.hex_of(QgsGeometry.fromRect(QgsRectangle(*box))) for box in zip(*sides)]
                insert_arrays(session, people, [(weights, "float8")], (shapes, placing))
            else:
                insert_arrays(session, cells, [(values, "float8") for values in (*sides, weights)])

        columns, rows = self.window(reach)
        count = 0
        for x, y, weights in self.tiles(session, columns, rows):
            insert(self.sides(x, y), weights.tolist())
            count += len(weights)
        if count:
            # Empty cells at the corners show minpu where the data ends.
            x, y = (numpy.array(ends) for ends in ([columns[0], columns[-1]] * 2,
                                                   [rows[0]] * 2 + [rows[-1]] * 2))
            insert(self.sides(x, y), [0] * 4)
        session.wait()
        session.feedback.pushInfo(f'Copied {count} inhabited cells of "{self.name}".')
        return Table(people, session.text(people), placing.crs, sql.Identifier("geom"), count)

    def sides(self, x: Any, y: Any) -> list[Any]:
        """West, south, east and north. A cell that is centred on a pole ends there."""
        grid, pole = self.grid, 90 if self.crs.isGeographic() else math.inf
        west, east = numpy.sort([grid.left + x * grid.width, grid.left + (x + 1) * grid.width], axis=0)
        south, north = numpy.sort([grid.top + y * grid.height, grid.top + (y + 1) * grid.height], axis=0)
        return [side.tolist() for side in (west, south.clip(-pole, pole), east, north.clip(-pole, pole))]

    def window(self, reach: Reach) -> tuple[range, range]:
        """The columns and rows within reach."""
        grid = self.grid
        extent = grid.box(range(grid.columns), range(grid.rows))
        box = reach.within(self.crs, extent) or extent
        return (span(box.xMinimum(), box.xMaximum(), grid.left, grid.width, grid.columns),
                span(box.yMinimum(), box.yMaximum(), grid.top, grid.height, grid.rows))

    def tiles(self, session: Session, columns: range, rows: range) -> Iterator[tuple[Any, ...]]:
        for y in range(0, len(rows), TILE):
            for x in range(0, len(columns), TILE):
                yield self.inhabited(columns[x:x + TILE], rows[y:y + TILE])
            session.feedback.setProgress(100 * y / len(rows))

    def inhabited(self, columns: range, rows: range) -> tuple[Any, ...]:
        """The columns, rows and weights of such cells."""
        weights = self.grid.read(columns, rows)
        cells = numpy.flatnonzero((weights > 0) | (weights < -NEGLIGIBLE))
        if len(cells) and weights[cells].min() < 0:
            raise QgsProcessingException(
                f'A cell of "{self.name}" holds {weights[cells].min():.17g} people. If no one lives in such '
                "cells, enter that under Layer Properties, Transparency, as an additional no-data "
                "value; or set them to 0 in the Raster Calculator.")
        return cells % len(columns) + columns.start, cells // len(columns) + rows.start, weights[cells]
