"""A layer as minpu reads it: a query in place, or a temporary copy."""

from dataclasses import dataclass
from typing import Optional

from psycopg2 import sql
from qgis.core import QgsCoordinateReferenceSystem, QgsDataSourceUri, QgsRectangle

from .minpu_sites import Session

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
        [corners] = session.rows(sql.SQL(
            """SELECT ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)
               FROM (SELECT ST_Extent({}::geometry) AS box FROM {} layer) extent""").format(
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


def placed(session: Session, geometry: str,
           crs: QgsCoordinateReferenceSystem) -> tuple[sql.Composable, QgsCoordinateReferenceSystem]:
    """The expression with its SRID. A system that the server does not list becomes WGS 84."""
    if not crs.isValid():
        return sql.SQL(geometry), crs
    known = session.rows("SELECT srid FROM spatial_ref_sys WHERE auth_name || ':' || auth_srid = %s "
                         "ORDER BY srid = auth_srid DESC LIMIT 1", (crs.authid(),))
    if known:
        return sql.SQL("ST_SetSRID({}, {})").format(sql.SQL(geometry), sql.Literal(known[0][0])), crs
    return (sql.SQL("ST_Transform({}, {}::text, {})").format(
        sql.SQL(geometry), sql.Literal(crs.toWkt() or crs.toProj()), sql.Literal(WGS84)),
        QgsCoordinateReferenceSystem(f"EPSG:{WGS84}"))
