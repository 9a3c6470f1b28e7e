"""A QGIS Processing script that runs minpu_solve once, and adds the chosen sites as a layer."""

import re
import select
from contextlib import closing
from typing import Any, Optional

import psycopg2
from psycopg2 import sql
from qgis.core import (
    QgsCoordinateReferenceSystem, QgsDataSourceUri, QgsFeature, QgsField, QgsFields, QgsFillSymbol,
    QgsGeometry, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
    QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface, QgsProcessingOutputNumber,
    QgsProcessingOutputString, QgsProcessingParameterDatabaseSchema,
    QgsProcessingParameterDatabaseTable, QgsProcessingParameterFeatureSink,
    QgsProcessingParameterNumber, QgsProcessingParameterProviderConnection,
    QgsProcessingParameterString, QgsProviderRegistry, QgsSingleSymbolRenderer, QgsVectorLayer,
    QgsWkbTypes)
from qgis.PyQt.QtCore import QVariant

Row = tuple[Any, ...]

COLUMNS = {
    "seq": QVariant.Int, "square_key": QVariant.String, "fixed": QVariant.Bool,
    "own_points": QVariant.LongLong, "own_weight": QVariant.Double,
    "added_points": QVariant.LongLong, "added_weight": QVariant.Double,
    "covered_points": QVariant.LongLong, "covered_weight": QVariant.Double,
    "bound": QVariant.Double, "gap": QVariant.Double, "status": QVariant.String,
}


class Cancelled(Exception):
    pass


class Session:
    """A connection that passes notices on as progress, and heeds the Cancel button."""

    def __init__(self, connection_info: str, feedback: QgsProcessingFeedback) -> None:
        self.feedback = feedback
        self.figures: dict[str, float] = {}
        self.connection = psycopg2.connect(connection_info, async_=True)
        self.connection.notices = []
        self.wait()

    def close(self) -> None:
        self.connection.close()

    def wait(self) -> None:
        while True:
            state = self.connection.poll()
            self.show_notices()
            if state == psycopg2.extensions.POLL_OK:
                return
            if self.feedback.isCanceled():
                if self.connection.get_backend_pid():
                    self.connection.cancel()
                raise Cancelled
            writing = [self.connection] if state == psycopg2.extensions.POLL_WRITE else []
            select.select([self.connection], writing, [], 0.1)

    def show_notices(self) -> None:
        """The bar shows how near the bound has come to the answer."""
        while self.connection.notices:
            notice = self.connection.notices.pop(0).strip()
            self.feedback.pushInfo(notice)
            match = re.search(r"(answer|bound) for \d+ squares: (\S+)", notice)
            if match:
                self.figures[match[1]] = float(match[2])
                answer = self.figures.get("answer")
                self.feedback.setProgress(100 * self.figures.get("bound", 0) / answer if answer else 0)

    def rows(self, query: Any, values: Optional[Row] = None) -> list[Row]:
        cursor = self.connection.cursor()
        cursor.execute(query, values)
        self.wait()
        return list(cursor.fetchall()) if cursor.description else []


def points_input(session: Session, table: sql.Identifier, weight: str) -> str:
    """The table's name, or a query that presents the chosen column as the weight."""
    name = table.as_string(session.connection)
    if not weight:
        return name
    places = session.rows(
        """SELECT attname FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid
           JOIN pg_type base ON base.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
           WHERE attrelid = %s::regclass
             AND (base.typname IN ('geometry', 'geography')
                  OR lower(attname) IN ('covered_by', 'n_points'))""", (name,))
    columns = [sql.Identifier(row[0]) for row in places]
    columns.append(sql.SQL("{} AS weight").format(sql.Identifier(weight)))
    return sql.SQL("SELECT {} FROM {}").format(sql.SQL(", ").join(columns), table).as_string(
        session.connection)


def solve(session: Session, points: str, squares: str, p: int, apart: float) -> list[Row]:
    """Rows of the geometry, its reference system by name and as WKT, and COLUMNS."""
    schemas = dict((row[0], sql.Identifier(row[1])) for row in session.rows(
        "SELECT extname, nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace"))
    if "minpu" not in schemas:
        raise QgsProcessingException("This database lacks minpu: run CREATE EXTENSION minpu CASCADE.")
    session.rows('SET "minpu.verbose" = on')  # the name that 1.0 knows too
    return session.rows(sql.SQL(
        """SELECT {gis}.ST_AsBinary({gis}.ST_Multi({gis}.ST_Force2D(geom))),
                  auth_name || ':' || auth_srid, srtext, {columns}
           FROM {minpu}.minpu_solve({points}, {squares}, {p}, min_distance => {apart})
           LEFT JOIN {gis}.spatial_ref_sys ON srid = {gis}.ST_SRID(geom) ORDER BY seq""").format(
        gis=schemas["postgis"], minpu=schemas["minpu"],
        columns=sql.SQL(", ").join(map(sql.Identifier, COLUMNS)), points=sql.Literal(points),
        squares=sql.Literal(squares), p=sql.Literal(p), apart=sql.Literal(apart)))


class Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: QgsVectorLayer, *_: object) -> None:
        layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(
            {"color": "230,85,13,40", "outline_color": "190,55,0", "outline_width": "0.3"})))
        layer.triggerRepaint()


class MinpuSites(QgsProcessingAlgorithm):
    # QGIS styles the layer after the algorithm is gone, and does not keep the styler alive.
    styler: Optional[Styler] = None

    def name(self) -> str:
        return "minpusites"

    def displayName(self) -> str:
        return "Choose the least intrusive sites (minpu)"

    def shortHelpString(self) -> str:
        return ("Chooses the p candidate polygons that together cover the fewest points, or the "
                "least weight, and proves a bound. The database needs the minpu extension.")

    def createInstance(self) -> "MinpuSites":
        return MinpuSites()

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
            QgsProcessingParameterNumber.Double, 0, optional=True, minValue=0))
        self.addParameter(QgsProcessingParameterFeatureSink(
            "OUTPUT", "Chosen sites", QgsProcessing.TypeVectorPolygon))
        self.addOutput(QgsProcessingOutputNumber("COVERED", "Covered weight"))
        self.addOutput(QgsProcessingOutputNumber("BOUND", "Proven bound"))
        self.addOutput(QgsProcessingOutputString("STATUS", "Status"))

    def run_in_database(self, parameters: dict[str, Any], context: QgsProcessingContext,
                        feedback: QgsProcessingFeedback) -> list[Row]:
        connection = QgsProviderRegistry.instance().providerMetadata("postgres").createConnection(
            self.parameterAsConnectionName(parameters, "DATABASE", context))
        points, squares = (
            sql.Identifier(self.parameterAsSchema(parameters, f"{role}_SCHEMA", context),
                           self.parameterAsDatabaseTableName(parameters, role, context))
            for role in ("POINTS", "SQUARES"))
        weight = self.parameterAsString(parameters, "WEIGHT", context)
        with closing(Session(QgsDataSourceUri(connection.uri()).connectionInfo(True), feedback)) as session:
            return solve(session, points_input(session, points, weight),
                         squares.as_string(session.connection),
                         self.parameterAsInt(parameters, "P", context),
                         self.parameterAsDouble(parameters, "MIN_DISTANCE", context))

    def write_layer(self, rows: list[Row], parameters: dict[str, Any],
                    context: QgsProcessingContext) -> str:
        fields = QgsFields()
        for name, kind in COLUMNS.items():
            fields.append(QgsField(name, kind))
        crs = QgsCoordinateReferenceSystem(rows[0][1] or "")
        if not crs.isValid():
            crs = QgsCoordinateReferenceSystem.fromWkt(rows[0][2] or "")
        sink, layer = self.parameterAsSink(parameters, "OUTPUT", context, fields,
                                           QgsWkbTypes.MultiPolygon, crs)
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(parameters, "OUTPUT"))
        for wkb, _, _, *attributes in rows:
            geometry = QgsGeometry()
            geometry.fromWkb(bytes(wkb or b""))
            feature = QgsFeature(fields)
            feature.setGeometry(geometry)
            feature.setAttributes(attributes)
            if not sink.addFeature(feature):
                raise QgsProcessingException(self.writeFeatureError(sink, parameters, "OUTPUT"))
        if context.willLoadLayerOnCompletion(layer):
            MinpuSites.styler = Styler()
            context.layerToLoadOnCompletionDetails(layer).setPostProcessor(MinpuSites.styler)
        return layer

    def processAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> dict[str, Any]:
        try:
            rows = self.run_in_database(parameters, context, feedback)
        except Cancelled:
            return {}
        except psycopg2.Error as error:
            raise QgsProcessingException(str(error)) from error
        totals = dict(zip(COLUMNS, rows[0][3:]))
        feedback.pushInfo("Covered: {covered_weight:.15g} ({covered_points} points). "
                          "Bound: {bound:.15g}. Status: {status}.".format(**totals))
        return {"OUTPUT": self.write_layer(rows, parameters, context),
                "COVERED": totals["covered_weight"], "BOUND": totals["bound"],
                "STATUS": totals["status"]}
