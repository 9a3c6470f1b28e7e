"""The algorithm "Make candidates": minpu_lattice over a study area, less the excluded areas."""

from typing import Any, Optional

from psycopg2 import sql
from qgis.core import (
    QgsDistanceArea, QgsPointXY, QgsProcessingException, QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers, QgsProcessingUtils, QgsRectangle, QgsUnitTypes, QgsWkbTypes)

from .algorithm import TYPES, Algorithm
from .minpu_sites import Session, geometry_of, make_fields
from .reach import Reach
from .styles import candidate_style
from .tables import Table
from .vectors import Vector

TRUE_SCALE = 0.03
MAX_CANDIDATES = 5_000_000
PAGE = 20_000


class MakeCandidates(Algorithm):
    STEPS = ("Laying the lattice", "Taking out the excluded areas", "Writing the candidates")

    def name(self) -> str:
        return "makecandidates"

    def displayName(self) -> str:
        return "Make candidates"

    def tags(self) -> list[str]:
        return ["siting", "lattice", "grid"]

    def shortHelpString(self) -> str:
        return ("Lays a lattice of candidate sites over a study area, and leaves out those in or near the "
                "excluded features. The result is the input of Plan sites.\n"
                "Distances are metres, in any coordinate system. Half the step gives four times the "
                "candidates, and a much harder plan.")

    def initAlgorithm(self, config: object = None) -> None:
        self.add_database()
        self.add(QgsProcessingParameterFeatureSource("AREA", "Study area", [TYPES.TypeVectorPolygon]))
        self.add(QgsProcessingParameterMultipleLayers(
            "EXCLUDED", "Excluded areas", TYPES.TypeVectorAnyGeometry, optional=True),
            "Layers of polygons; or of points or lines, with a distance to keep.")
        self.add_number("SETBACK", "Distance to keep from them (m)")
        self.add_number("STEP", "Distance between candidates (m)", optional=False)
        self.parameterDefinition("STEP").setDefaultValue(500)
        self.add_number("SIDE", "Side of each candidate, for squares in place of points (m)",
                        "A square's centre is in the study area, and all of it keeps off the excluded ones.",
                        advanced=True)
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", "Candidates", TYPES.TypeVectorAnyGeometry))
        self.addOutput(QgsProcessingOutputNumber("N_CANDIDATES", "Number of candidates"))

    def take_layers(self) -> None:
        self.area = self.vector("AREA")
        self.excluded = [Vector(QgsProcessingUtils.variantToSource(layer, self.context), layer)
                         for layer in self.parameterAsLayerList(self.parameters, "EXCLUDED", self.context)]

    def flat_unit(self, area: Table, extent: QgsRectangle) -> Optional[float]:
        """The metres in a unit of the area's system; or None if, by minpu's rule, it is no flat map."""
        if not area.crs.isValid():
            return 1
        if area.crs.isGeographic():
            return None
        unit = QgsUnitTypes.fromUnitToUnitFactor(area.crs.mapUnits(),
                                                 QgsUnitTypes.DistanceUnit.DistanceMeters)
        ruler = QgsDistanceArea()
        ruler.setSourceCrs(area.crs, self.context.transformContext())
        ruler.setEllipsoid("WGS84")
        lengths = [ruler.measureLine(QgsPointXY(x, y), QgsPointXY(x + east, y + north))
                   for x in (extent.xMinimum(), extent.xMaximum())
                   for y in (extent.yMinimum(), extent.yMaximum()) for east, north in ((100, 0), (0, 100))]
        return unit if all(abs(length / (100 * unit) - 1) <= TRUE_SCALE for length in lengths) else None

    def in_lattice_terms(self, geometry: sql.Composable) -> sql.Composable:
        """Edges are cut short first, as they bend from one system to another."""
        short = sql.SQL("""ST_Segmentize({0}, greatest(ST_XMax({0}) - ST_XMin({0}),
                                                       ST_YMax({0}) - ST_YMin({0}), 1e-9) / 64)"""
                        ).format(geometry)
        if self.unit is None:
            return sql.SQL("ST_Transform({}, 4326)::geography").format(short)
        return sql.SQL("CASE ST_SRID({0}) WHEN {1} THEN {0} ELSE ST_Transform({2}, {1}) END").format(
            geometry, sql.Literal(self.srid), short)

    def length(self, metres: float) -> sql.Literal:
        return sql.Literal(metres / (self.unit or 1))

    def lay_lattice(self, session: Session, area: Table) -> None:
        step, side = self.parameterAsDouble(self.parameters, "STEP", self.context), self.number("SIDE")
        session.rows(sql.SQL(
            """CREATE TEMPORARY TABLE "area (whole)" AS
               SELECT {} AS geom
               FROM (SELECT ST_CollectionExtract(ST_Union({}), 3) AS geom FROM {} layer) whole"""
        ).format(self.in_lattice_terms(sql.Identifier("geom")), sound(area), area.relation))
        [(size,)] = session.rows('SELECT ST_Area(geom) FROM "area (whole)"')
        if not step or size * (self.unit or 1) ** 2 > MAX_CANDIDATES * step ** 2:
            raise QgsProcessingException(
                f"A step of {step:g} m would give over {MAX_CANDIDATES:,} candidates. Use a larger one.")
        session.rows(sql.SQL(
            """CREATE TEMPORARY TABLE "area (lattice)" AS
               SELECT id, {site} AS geom FROM minpu_lattice((TABLE "area (whole)"), {side}, {step});
               CREATE INDEX ON "area (lattice)" USING gist (geom);
               ANALYZE "area (lattice)" """).format(
            site=sql.SQL("geom" if side else "ST_Centroid(geom)"), side=self.length(side or step),
            step=self.length(step)))

    def take_out(self, session: Session, excluded: Table) -> None:
        session.rows(sql.SQL(
            """DELETE FROM "area (lattice)" site
               USING (SELECT {piece} AS geom FROM {excluded} layer, ST_Subdivide({sound}) piece
                      OFFSET 0) excluded
               WHERE ST_DWithin(site.geom, excluded.geom, {setback})""").format(
            piece=self.in_lattice_terms(sql.Identifier("piece")), sound=sound(excluded),
            excluded=excluded.relation, setback=self.length(self.number("SETBACK") or 0)))

    def write(self, session: Session, area: Table) -> dict[str, Any]:
        kind = QgsWkbTypes.Type.Polygon if self.number("SIDE") else QgsWkbTypes.Type.Point
        output = self.output("OUTPUT", make_fields({"id": "LongLong"}), kind, area.crs)
        [(total,)] = session.rows('SELECT count(*) FROM "area (lattice)"')
        session.rows("""DECLARE candidates CURSOR FOR
                        SELECT ST_AsBinary(CASE %s WHEN 0 THEN geom::geometry
                                           ELSE ST_Transform(geom::geometry, %s) END)
                        FROM "area (lattice)" ORDER BY id""", (self.srid, self.srid))
        for first in range(0, total, PAGE):
            for number, (wkb,) in enumerate(session.rows(f"FETCH {PAGE} FROM candidates"), first + 1):
                output.add(geometry_of(wkb), [number])
            self.feedback.setProgress(100 * first / total)
        if total == 0:
            self.feedback.pushWarning("No candidate is left. Use a smaller step, or exclude less.")
        return {"OUTPUT": output.finish(candidate_style(kind)), "N_CANDIDATES": total}

    def run_in(self, session: Session) -> dict[str, Any]:
        self.begin_step(0)
        area = self.area.table(session, "area", [])
        extent = area.extent(session)
        if extent is None:
            raise QgsProcessingException(f'The study area "{self.area.name}" is empty. Check the selection.')
        [(self.srid,)] = session.rows(
            sql.SQL("SELECT max(ST_SRID({})) FROM {} layer").format(area.geometry, area.relation))
        self.unit = self.flat_unit(area, extent)
        self.lay_lattice(session, area)
        self.begin_step(1)
        reach = Reach(extent, area.crs, (self.number("SETBACK") or 0) + (self.number("SIDE") or 0),
                      self.context.transformContext())
        for number, layer in enumerate(self.excluded, 1):
            self.take_out(session, layer.table(session, f"excluded {number}", [], reach=reach))
        self.begin_step(2)
        return self.write(session, area)


def sound(table: Table) -> sql.Composable:
    return sql.SQL("ST_MakeValid(ST_Force2D(ST_CurveToLine(layer.{}::geometry)))").format(table.geometry)
