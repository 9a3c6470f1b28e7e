"""A layer as minpu reads it: a query in place, or a temporary copy."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Optional

from psycopg2 import sql
from qgis.core import (
    QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException,
    QgsDataSourceUri, QgsGeometry, QgsProcessingException, QgsRectangle)

from .minpu_sites import Session
from .values import array_of

WGS84 = 4326


@dataclass
class Table:
    relation: sql.Composable  # can follow FROM
    argument: str  # the same, for minpu
    crs: QgsCoordinateReferenceSystem
    geometry: sql.Identifier
    n_copied: Optional[int] = None

    @classmethod
    def of_query(cls, session: Session, query: sql.Composable, crs: QgsCoordinateReferenceSystem,
                 geometry: sql.Identifier) -> "Table":
        return cls(sql.SQL("({})").format(query), session.text(query), crs, geometry)

    def extent(self, session: Session) -> Optional[QgsRectangle]:
        [corners] = session.rows(session.compose(
            """SELECT {gis}.ST_XMin(box), {gis}.ST_YMin(box), {gis}.ST_XMax(box), {gis}.ST_YMax(box)
               FROM (SELECT {gis}.ST_Extent({}::{gis}.geometry)::{gis}.box3d AS box FROM {} layer) extent""",
            self.geometry, self.relation))
        return None if corners[0] is None else QgsRectangle(*corners)


def is_same_database(uri: QgsDataSourceUri, other: QgsDataSourceUri) -> bool:
    """As the same user, who sees the same rows. A layer need not name its user."""
    def place(of: QgsDataSourceUri) -> tuple[str, ...]:
        return (of.service(), of.host(), of.port() or "5432", of.database(), of.param("session_role"))

    users = {of.authConfigId() or of.username() for of in (uri, other)}
    return place(uri) == place(other) and len(users - {""}) <= 1


def relation_of(uri: QgsDataSourceUri) -> sql.Composable:
    """A query layer's text and a layer's filter are SQL, which QGIS runs as it stands too."""
    if uri.table().startswith("(") and uri.table().rstrip().endswith(")") and not uri.schema():
        return sql.SQL("{} layer").format(sql.SQL(uri.table()))
    return sql.Identifier(*filter(None, (uri.schema(), uri.table())))


def filter_of(uri: QgsDataSourceUri) -> list[sql.Composable]:
    return [sql.SQL("({}\n)").format(sql.SQL(uri.sql()))] if uri.sql() else []


def select(columns: list[str], relation: sql.Composable, conditions: list[sql.Composable]) -> sql.Composable:
    query = sql.SQL("SELECT {} FROM {}").format(sql.SQL(", ").join(map(sql.Identifier, columns)), relation)
    return query + sql.SQL(" WHERE ") + sql.SQL(" AND ").join(conditions) if conditions else query


def temporary_name(layer: str, role: str) -> sql.Identifier:
    """The report shows it. The role keeps it from hiding a real table."""
    return sql.Identifier("pg_temp", f"{layer.encode()[:45].decode(errors='ignore')} ({role})")


@dataclass
class Placing:
    """How a layer's coordinates get to the server. A system that it does not list becomes WGS 84."""

    srid: int
    crs: QgsCoordinateReferenceSystem
    transform: Optional[QgsCoordinateTransform] = None

    @classmethod
    def of(cls, session: Session, crs: QgsCoordinateReferenceSystem) -> Placing:
        if not crs.isValid():
            return cls(0, crs)
        known = session.rows(session.compose(
            """SELECT srid FROM {gis}.spatial_ref_sys
               WHERE pg_catalog.concat(auth_name, ':', auth_srid) OPERATOR(pg_catalog.=) {}
               ORDER BY srid OPERATOR(pg_catalog.=) auth_srid DESC LIMIT 1""", sql.Literal(crs.authid())))
        if known:
            return cls(known[0][0], crs)
        degrees = QgsCoordinateReferenceSystem(f"EPSG:{WGS84}")
        return cls(WGS84, degrees, QgsCoordinateTransform(crs, degrees, QgsCoordinateTransformContext()))

    def hex_of(self, geometry: QgsGeometry) -> str:
        """As hexadecimal WKB, which is empty without a geometry."""
        if self.transform and not geometry.isNull():
            try:
                geometry.transform(self.transform)
            except QgsCsException as error:
                raise QgsProcessingException(
                    f"The feature at {geometry.boundingBox().center().toString(1)} has no place on Earth. "
                    "Check its layer's coordinate system.") from error
        return geometry.asWkb().data().hex()

    def geometry(self, session: Session, hexadecimal: sql.Composable) -> sql.Composable:
        return session.compose(
            """CASE WHEN {0} OPERATOR(pg_catalog.<>) ''
               THEN {gis}.ST_SetSRID({gis}.ST_GeomFromWKB(pg_catalog.decode({0}, 'hex')), {1}) END""",
            hexadecimal, sql.Literal(self.srid))


def insert_arrays(session: Session, table: sql.Composable, columns: list[tuple[Any, str]],
                  shapes: Optional[tuple[list[str], Placing]] = None) -> None:
    """Each column is values and their type. The shapes, as `hex_of` gives them, go before them.

    An asynchronous connection cannot COPY. The server takes in one batch while QGIS reads the next.
    """
    arrays = [sql.SQL("{}::pg_catalog.{}[]").format(sql.Literal(array_of(values)), sql.SQL(kind))
              for values, kind in columns]
    names = [sql.Identifier(f"c{number}") for number in range(len(columns))]
    selected: list[sql.Composable] = list(names)
    if shapes:
        # The last comma keeps a batch of one feature without geometry from being no batch.
        arrays.append(sql.SQL("(pg_catalog.string_to_array({}, ','))[1:{}]").format(
            sql.Literal(",".join(shapes[0]) + ","), sql.Literal(len(shapes[0]))))
        names.append(sql.Identifier("wkb"))
        selected.insert(0, shapes[1].geometry(session, names[-1]))
    session.send(sql.SQL("INSERT INTO {} SELECT {} FROM ROWS FROM ({}) batch({})").format(
        table, sql.SQL(", ").join(selected),
        sql.SQL(", ").join(sql.SQL("pg_catalog.unnest({})").format(array) for array in arrays),
        sql.SQL(", ").join(names)))
