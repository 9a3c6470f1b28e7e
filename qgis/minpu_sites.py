"""A QGIS Processing script that runs minpu_solve once, and adds the chosen sites as a layer.

QGIS installs a script by copying this one file, so it imports nothing of the plugin's. The plugin takes
its connection to the database and its styles from here.
"""

from __future__ import annotations

import re
import select
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Optional, Tuple

import psycopg2
from psycopg2 import sql
from qgis.core import (
    Qgis, QgsCoordinateReferenceSystem, QgsCredentials, QgsDataSourceUri, QgsFeature, QgsField, QgsFields,
    QgsFillSymbol, QgsGeometry, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
    QgsProcessingException, QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputNumber, QgsProcessingOutputString, QgsProcessingParameterDatabaseSchema,
    QgsProcessingParameterDatabaseTable, QgsProcessingParameterFeatureSink, QgsProcessingParameterNumber,
    QgsProcessingParameterProviderConnection, QgsProcessingParameterString, QgsProviderConnectionException,
    QgsProviderRegistry, QgsSingleSymbolRenderer, QgsVectorLayer, QgsWkbTypes)
from qgis.PyQt.QtCore import QMetaType, QVariant

Row = Tuple[Any, ...]

COLUMNS = {
    "seq": "Int", "square_key": "QString", "fixed": "Bool", "own_points": "LongLong", "own_weight": "Double",
    "added_points": "LongLong", "added_weight": "Double", "covered_points": "LongLong",
    "covered_weight": "Double", "bound": "Double", "gap": "Double", "status": "QString",
}
OPTIONAL = QgsProcessingParameterFeatureSink.Flag.FlagOptional
PASSWORD_TRIES = 5
CANCEL_SECONDS = 5
USUAL_SECONDS = 10


class Cancelled(Exception):
    pass


class Session:
    """A connection that passes notices on, shows the solver's progress, and heeds the Cancel button."""

    def __init__(self, uri: QgsDataSourceUri, feedback: QgsProcessingFeedback) -> None:
        self.uri = uri
        self.feedback = feedback
        self.figures: dict[str, float] = {}
        self.remarks: list[str] = []  # the client's own warnings, for a report
        self.connection: Any = None
        self.cursor: Any = None
        self.schemas: dict[str, sql.Identifier] = {}

    def connect(self, **login: str) -> None:
        self.close()
        # Only an asynchronous connection delivers notices while its query runs.
        self.connection = psycopg2.connect(self.uri.connectionInfo(True), async_=True, client_encoding="utf8",
                                           application_name="QGIS minpu", **login)
        self.connection.notices = deque()
        # Until it is connected, libpq takes a poll for a sign that the socket is ready.
        state = psycopg2.extensions.POLL_WRITE
        while state != psycopg2.extensions.POLL_OK:
            if self.is_ready(state):
                state = self.connection.poll()
            if self.feedback.isCanceled():
                raise Cancelled

    def log_in(self) -> None:
        """Asks for a name and password as QGIS's own layers do, and shares its cache of them."""
        realm = self.uri.connectionInfo(False)
        user, password = self.uri.username(), self.uri.password()
        login: dict[str, str] = {}
        for tries_left in range(PASSWORD_TRIES, -1, -1):
            try:
                self.connect(**login)
                break
            except psycopg2.OperationalError as error:
                if not tries_left:
                    raise
                is_given, user, password = QgsCredentials.instance().get(realm, user, password, str(error))
                if not is_given:
                    raise
                login = {key: value for key, value in (("user", user), ("password", password)) if value}
        if login:
            QgsCredentials.instance().put(realm, user, password)

    def begin(self, oldest_version: str) -> None:
        """Opens a transaction that is never committed, so that nothing outlives the session."""
        self.rows("BEGIN; SET LOCAL client_min_messages = notice")
        if self.uri.param("session_role"):
            self.rows(sql.SQL("SET LOCAL ROLE {}").format(sql.Identifier(self.uri.param("session_role"))))
        [(installed, available)] = self.rows(
            """SELECT (SELECT extversion FROM pg_catalog.pg_extension
                       WHERE extname OPERATOR(pg_catalog.=) 'minpu'),
                      (SELECT default_version FROM pg_catalog.pg_available_extensions
                       WHERE name OPERATOR(pg_catalog.=) 'minpu')""")
        if is_older(installed, oldest_version):
            raise QgsProcessingException(
                (f"This database has minpu {installed}, and needs {oldest_version}. " if installed else
                 "This database lacks minpu. ") +
                (f"Install minpu {oldest_version} or later on its server. "
                 if is_older(available, oldest_version) else "") +
                "As a superuser, run: " +
                ("ALTER EXTENSION minpu UPDATE;" if installed else "CREATE EXTENSION minpu CASCADE;"))
        # Of the setting's two names, 1.0 knows only this one.
        self.rows('SET LOCAL "minpu.verbose" = on')
        homes = {row[0]: row[1] for row in self.rows(
            """SELECT extname, nspname FROM pg_catalog.pg_extension
               JOIN pg_catalog.pg_namespace n ON n.oid OPERATOR(pg_catalog.=) extnamespace""")}
        self.schemas = {"minpu": sql.Identifier(homes["minpu"]), "gis": sql.Identifier(homes["postgis"])}

    def compose(self, template: str, *parts: sql.Composable, **named: sql.Composable) -> sql.Composed:
        """Fills in {minpu} and {gis} too.

        Our SQL names the schema of everything and gives arguments their exact types, so that nothing
        that another role made is called in their place.
        """
        return sql.SQL(template).format(*parts, **named, **self.schemas)

    def close(self) -> None:
        if self.connection is None or self.connection.closed:
            return
        # A cancel that overtakes its query is lost, so it is repeated until the query ends.
        deadline = time.monotonic() + CANCEL_SECONDS
        with suppress(psycopg2.Error):
            while self.cursor and not self.is_idle() and time.monotonic() < deadline:
                self.connection.cancel()
        self.connection.close()

    def is_ready(self, state: int) -> bool:
        """Waits a moment for the socket. Windows reports a failed connection as an exception."""
        writing = [self.connection] if state == psycopg2.extensions.POLL_WRITE else []
        return any(select.select([self.connection], writing, writing, 0.1))

    def is_idle(self) -> bool:
        """Waits a moment if it is not."""
        state = self.connection.poll()
        if state != psycopg2.extensions.POLL_OK:
            self.is_ready(state)
        return bool(state == psycopg2.extensions.POLL_OK)

    def wait(self) -> None:
        is_idle = False
        while not is_idle:
            try:
                is_idle = self.is_idle()
            finally:
                self.show_notices()
            if self.feedback.isCanceled():
                raise Cancelled

    def show_notices(self) -> None:
        """Half of the bar is how near the answer and the bound have come, and half creeps with the time."""
        while self.connection.notices:
            notice = self.connection.notices.popleft().strip()
            progress = re.match(r"\S+\s+minpu ([\d.]+) s: (.*)", notice)
            if not progress:
                self.feedback.pushWarning(notice)
                continue
            self.feedback.pushInfo(notice)
            figure = re.match(r"(answer|bound)[^:]*: (?:at most )?([\d.e+-]+)", progress[2])
            if figure:
                self.figures[figure[1]] = float(figure[2])
            low, high = sorted((self.figures.get("answer", 0), self.figures.get("bound", 0)))
            seconds = float(progress[1])
            self.feedback.setProgress(50 * (low / high if high else 0) +
                                      50 * seconds / (seconds + USUAL_SECONDS))

    def warn(self, message: str) -> None:
        self.remarks.append(message)
        self.feedback.pushWarning(message)

    def send(self, query: Any, values: Optional[Row] = None) -> None:
        """Starts a query, and returns while the server works on it."""
        self.wait()
        self.cursor = self.connection.cursor()
        self.cursor.execute(query, values)
        while self.connection.poll() == psycopg2.extensions.POLL_WRITE and not self.feedback.isCanceled():
            select.select([], [self.connection], [], 0.1)

    def rows(self, query: Any, values: Optional[Row] = None) -> list[Row]:
        self.send(query, values)
        self.wait()
        return list(self.cursor.fetchall()) if self.cursor.description else []

    def text(self, query: sql.Composable) -> str:
        return query.as_string(self.connection)


def float8(number: float) -> sql.Composable:
    return sql.SQL("{}::pg_catalog.float8").format(sql.Literal(repr(float(number))))


def is_older(version: Optional[str], other: str) -> bool:
    return list(map(int, re.findall(r"\d+", version or ""))) < list(map(int, other.split(".")))


def saved_connection(name: str) -> QgsDataSourceUri:
    try:
        saved = QgsProviderRegistry.instance().providerMetadata("postgres").findConnection(name, False)
    except QgsProviderConnectionException as error:
        raise QgsProcessingException(str(error)) from error
    if saved is None:
        raise QgsProcessingException(
            f'QGIS has no PostgreSQL connection named "{name}". Add one in the Browser panel.')
    return QgsDataSourceUri(saved.uri())


@contextmanager
def open_session(uri: QgsDataSourceUri, feedback: QgsProcessingFeedback,
                 oldest_version: str) -> Iterator[Session]:
    """The server's errors become Processing's."""
    session = Session(uri, feedback)
    try:
        session.log_in()
        session.begin(oldest_version)
        yield session
    except psycopg2.Error as error:
        raise QgsProcessingException(str(error).strip()) from error
    finally:
        session.close()


def make_fields(columns: dict[str, str]) -> QgsFields:
    """The types are named as in QMetaType, which QGIS takes from 3.38 on."""
    fields = QgsFields()
    for name, kind in columns.items():
        fields.append(QgsField(name, getattr(QMetaType.Type, kind) if Qgis.QGIS_VERSION_INT >= 33800 else
                               getattr(QVariant, kind.lstrip("Q"))))
    return fields


def geometry_of(wkb: Optional[memoryview]) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(bytes(wkb or b""))
    return geometry


class Styler(QgsProcessingLayerPostProcessorInterface):
    # QGIS styles a layer after the algorithm is gone, and does not keep the styler alive.
    waiting: list["Styler"] = []

    def __init__(self, renderer: Any) -> None:
        super().__init__()
        self.renderer = renderer
        Styler.waiting = [styler for styler in Styler.waiting if styler.renderer] + [self]

    def postProcessLayer(self, layer: QgsVectorLayer, *_: object) -> None:
        layer.setRenderer(self.renderer.clone())
        layer.triggerRepaint()
        self.renderer = None


class Output:
    """One of an algorithm's layers. If the user skipped it, it is false."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], name: str,
                 context: QgsProcessingContext, fields: QgsFields, kind: Any,
                 crs: QgsCoordinateReferenceSystem) -> None:
        self.context, self.fields = context, fields
        self.sink, self.layer = algorithm.parameterAsSink(parameters, name, context, fields, kind, crs)
        is_optional = algorithm.parameterDefinition(name).flags() & OPTIONAL
        if self.sink is None and not is_optional:
            raise QgsProcessingException(algorithm.invalidSinkError(parameters, name))

    def __bool__(self) -> bool:
        return self.sink is not None

    def add(self, geometry: QgsGeometry, attributes: list[Any]) -> None:
        feature = QgsFeature(self.fields)
        feature.setGeometry(geometry)
        feature.setAttributes(attributes)
        if not self.sink.addFeature(feature):
            raise QgsProcessingException(f"Could not write to {self.layer}: {self.sink.lastError()}")

    def finish(self, renderer: Any) -> str:
        self.sink.flushBuffer()
        if self.context.willLoadLayerOnCompletion(self.layer):
            self.context.layerToLoadOnCompletionDetails(self.layer).setPostProcessor(Styler(renderer))
        return self.layer


def points_input(session: Session, table: sql.Identifier, weight: str) -> str:
    """The table's name, or a query that presents the chosen column as the weight."""
    if not weight:
        return session.text(table)
    places = session.rows(
        """SELECT attname FROM pg_catalog.pg_attribute
           JOIN pg_catalog.pg_type t ON t.oid OPERATOR(pg_catalog.=) atttypid
           LEFT JOIN pg_catalog.pg_type base ON base.oid OPERATOR(pg_catalog.=) t.typbasetype
           WHERE attrelid OPERATOR(pg_catalog.=) %s::pg_catalog.regclass
             AND (coalesce(base.typname, t.typname) OPERATOR(pg_catalog.=) ANY ('{geometry, geography}')
                  OR pg_catalog.lower(attname) OPERATOR(pg_catalog.=) ANY ('{covered_by, n_points}'))""",
        (session.text(table),))
    columns = [sql.Identifier(row[0]) for row in places]
    columns.append(sql.SQL("{} AS weight").format(sql.Identifier(weight)))
    return session.text(sql.SQL("SELECT {} FROM {}").format(sql.SQL(", ").join(columns), table))


class MinpuSites(QgsProcessingAlgorithm):
    def name(self) -> str:
        return "minpusites"

    def displayName(self) -> str:
        return "Choose the least intrusive sites (minpu)"

    def shortHelpString(self) -> str:
        return ("Chooses the p candidate polygons that together cover the fewest points, or the "
                "least weight, and proves a bound. The database needs the minpu extension.")

    def createInstance(self) -> "MinpuSites":
        return type(self)()

    def initAlgorithm(self, config: object = None) -> None:
        self.addParameter(QgsProcessingParameterProviderConnection("DATABASE", "Database", "postgres"))
        for role, label in (("POINTS", "Points"), ("SQUARES", "Candidate sites")):
            self.addParameter(QgsProcessingParameterDatabaseSchema(
                f"{role}_SCHEMA", f"{label}: schema", "DATABASE", "public"))
            self.addParameter(QgsProcessingParameterDatabaseTable(
                role, f"{label}: table", "DATABASE", f"{role}_SCHEMA"))
        self.addParameter(QgsProcessingParameterNumber(
            "P", "Number of sites", defaultValue=10, minValue=1))
        self.addParameter(QgsProcessingParameterString(
            "WEIGHT", "Weight column (default: weight, or 1 for each point)", optional=True))
        self.addParameter(QgsProcessingParameterNumber(
            "MIN_DISTANCE", "Least distance between sites (map units; metres for geography)",
            QgsProcessingParameterNumber.Type.Double, 0, optional=True, minValue=0))
        self.addParameter(QgsProcessingParameterFeatureSink(
            "OUTPUT", "Chosen sites", QgsProcessing.SourceType.TypeVectorPolygon))
        self.addOutput(QgsProcessingOutputNumber("COVERED", "Covered weight"))
        self.addOutput(QgsProcessingOutputNumber("BOUND", "Proven bound"))
        self.addOutput(QgsProcessingOutputString("STATUS", "Status"))

    def solve(self, session: Session, parameters: dict[str, Any], context: QgsProcessingContext) -> list[Row]:
        """Rows of the geometry, its reference system by name and as WKT, and COLUMNS."""
        points, squares = (
            sql.Identifier(self.parameterAsSchema(parameters, f"{role}_SCHEMA", context),
                           self.parameterAsDatabaseTableName(parameters, role, context))
            for role in ("POINTS", "SQUARES"))
        weight = self.parameterAsString(parameters, "WEIGHT", context) if parameters.get("WEIGHT") else ""
        return session.rows(session.compose(
            """SELECT {gis}.ST_AsBinary({gis}.ST_Multi({gis}.ST_Force2D(geom))),
                      pg_catalog.concat_ws(':', auth_name, auth_srid), srtext, {columns}
               FROM {minpu}.minpu_solve({0}::pg_catalog.text, {1}::pg_catalog.text, {2}::bigint,
                                        NULL::pg_catalog.float8, {3}, NULL::pg_catalog.text, NULL::interval)
               LEFT JOIN {gis}.spatial_ref_sys ON srid OPERATOR(pg_catalog.=) {gis}.ST_SRID(geom)
               ORDER BY seq""",
            sql.Literal(points_input(session, points, weight)), sql.Literal(session.text(squares)),
            sql.Literal(self.parameterAsInt(parameters, "P", context)),
            float8(self.parameterAsDouble(parameters, "MIN_DISTANCE", context)),
            columns=sql.SQL(", ").join(map(sql.Identifier, COLUMNS))))

    def write_layer(self, rows: list[Row], parameters: dict[str, Any], context: QgsProcessingContext) -> str:
        crs = QgsCoordinateReferenceSystem(rows[0][1] or "")
        if not crs.isValid():
            crs = QgsCoordinateReferenceSystem.fromWkt(rows[0][2] or "")
        output = Output(self, parameters, "OUTPUT", context, make_fields(COLUMNS),
                        QgsWkbTypes.Type.MultiPolygon, crs)
        for wkb, _, _, *attributes in rows:
            output.add(geometry_of(wkb), attributes)
        return output.finish(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(
            {"color": "230,85,13,40", "outline_color": "190,55,0", "outline_width": "0.3"})))

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> dict[str, Any]:
        uri = saved_connection(self.parameterAsConnectionName(parameters, "DATABASE", context))
        try:
            with open_session(uri, feedback, "1.0") as session:
                rows = self.solve(session, parameters, context)
        except Cancelled:
            return {}
        totals = dict(zip(COLUMNS, rows[0][3:]))
        feedback.setProgress(100)
        feedback.pushInfo("Covered: {covered_weight:.15g} ({covered_points} points). "
                          "Bound: {bound:.15g}. Status: {status}.".format(**totals))
        return {"OUTPUT": self.write_layer(rows, parameters, context),
                "COVERED": totals["covered_weight"], "BOUND": totals["bound"],
                "STATUS": totals["status"]}
