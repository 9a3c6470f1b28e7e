"""The algorithm "Make candidates": minpu_lattice over a study area, less the excluded areas."""

from __future__ import annotations

from typing import Any, Optional

from psycopg2 import sql
from qgis.core import (
    QgsDistanceArea, QgsPointXY, QgsProcessingException, QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers, QgsProcessingUtils, QgsRectangle, QgsUnitTypes, QgsWkbTypes)

from .algorithm import TYPES, Algorithm
from .minpu_sites import Session, float8, geometry_of, make_fields
from .reach import Reach
from .styles import candidate_style
from .tables import Table
from .vectors import Vector

TRUE_SCALE = 0.03
MAX_CANDIDATES = 5_000_000
PAGE = 20_000
WHOLE, LATTICE = sql.Identifier("pg_temp", "area (whole)"), sql.Identifier("pg_temp", "area (lattice)")
SHORT_EDGES = """{gis}.ST_Segmentize({0}, greatest({gis}.ST_Perimeter({gis}.ST_Envelope({0})),
                                                   {gis}.ST_Length({gis}.ST_Envelope({0})), {1})
                                          OPERATOR(pg_catalog./) 256)"""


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
        self.add_database()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", "Candidates", TYPES.TypeVectorAnyGeometry))
        self.addOutput(QgsProcessingOutputNumber("N_CANDIDATES", "Number of candidates"))

    def take_layers(self) -> None:
        self.area = self.vector("AREA")
        self.excluded = [Vector(QgsProcessingUtils.variantToSource(layer, self.context), layer)
                         for layer in self.parameterAsLayerList(self.parameters, "EXCLUDED", self.context)]
        for layer in self.excluded:
            if layer.source.wkbType() == QgsWkbTypes.Type.NoGeometry:
                raise QgsProcessingException(
                    f'The excluded layer "{layer.name}" has no geometry. Add a CSV file as a delimited text '
                    "layer, and name the fields that hold its coordinates.")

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

    def in_lattice_terms(self, session: Session, geometry: sql.Composable) -> sql.Composable:
        """Edges are cut short first, as they bend from one system to another."""
        short = session.compose(SHORT_EDGES, geometry, float8(1e-9))
        if self.unit is None:
            return session.compose("{gis}.ST_Transform({}, 4326)::{gis}.geography", short)
        return session.compose("""CASE WHEN {gis}.ST_SRID({0}) OPERATOR(pg_catalog.=) {1} THEN {0}
                                  ELSE {gis}.ST_Transform({2}, {1}) END""",
                               geometry, sql.Literal(self.srid), short)

    def length(self, metres: float) -> sql.Composable:
        return float8(metres / (self.unit or 1))

    def lay_lattice(self, session: Session, area: Table) -> None:
        step, side = self.parameterAsDouble(self.parameters, "STEP", self.context), self.number("SIDE")
        session.rows(session.compose(
            """CREATE TABLE {} AS SELECT {} AS geom
               FROM (SELECT {gis}.ST_CollectionExtract({gis}.ST_Union({}), 3) AS geom FROM {} layer) whole""",
            WHOLE, self.in_lattice_terms(session, sql.Identifier("geom")), sound(session, area),
            area.relation))
        [(size,)] = session.rows(session.compose("SELECT {gis}.ST_Area(geom) FROM {}", WHOLE))
        if not step or size * (self.unit or 1) ** 2 > MAX_CANDIDATES * step ** 2:
            raise QgsProcessingException(
                f"A step of {step:g} m would give over {MAX_CANDIDATES:,} candidates. Use a larger one.")
        metres = session.compose("{minpu}.minpu_metres" if self.unit is None else "pg_catalog.float8")
        session.rows(session.compose(
            """CREATE TABLE {lattice} AS SELECT id, {site} AS geom
               FROM {minpu}.minpu_lattice((TABLE {whole}), {side}::{metres}, {step}::{metres});
               CREATE INDEX ON {lattice} USING gist (geom);
               ANALYZE {lattice}""",
            lattice=LATTICE, whole=WHOLE, metres=metres, side=self.length(side or step),
            site=session.compose("geom" if side else "{gis}.ST_Centroid(geom)"), step=self.length(step)))

    def take_out(self, session: Session, excluded: Table) -> None:
        session.rows(session.compose(
            """DELETE FROM {lattice} site
               USING (SELECT {piece} AS geom FROM {excluded} layer, {gis}.ST_Subdivide({sound}) piece
                      OFFSET 0) excluded
               WHERE {gis}.ST_DWithin(site.geom, excluded.geom, {setback})""",
            lattice=LATTICE, piece=self.in_lattice_terms(session, sql.Identifier("piece")),
            sound=sound(session, excluded), excluded=excluded.relation,
            setback=self.length(self.number("SETBACK") or 0)))

    def write(self, session: Session, area: Table) -> dict[str, Any]:
        kind = QgsWkbTypes.Type.Polygon if self.number("SIDE") else QgsWkbTypes.Type.Point
        output = self.output("OUTPUT", make_fields({"id": "LongLong"}), kind, area.crs)
        [(total,)] = session.rows(session.compose("SELECT pg_catalog.count(*) FROM {}", LATTICE))
        place = "{gis}.ST_Transform(geom::{gis}.geometry, {srid})" if self.srid else "geom::{gis}.geometry"
        session.rows(session.compose(
            "DECLARE candidates CURSOR FOR SELECT {gis}.ST_AsBinary({}) FROM {} ORDER BY id",
            session.compose(place, srid=sql.Literal(self.srid)), LATTICE))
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
        [(self.srid,)] = session.rows(session.compose(
            "SELECT pg_catalog.max({gis}.ST_SRID({}::{gis}.geometry)) FROM {} layer",
            area.geometry, area.relation))
        self.unit = self.flat_unit(area, extent)
        self.lay_lattice(session, area)
        self.begin_step(1)
        reach = Reach(extent, area.crs, (self.number("SETBACK") or 0) + (self.number("SIDE") or 0),
                      self.context.transformContext())
        for number, layer in enumerate(self.excluded, 1):
            self.take_out(session, layer.table(session, f"excluded {number}", [], reach=reach))
            if layer.n_placeless:
                self.feedback.pushWarning(f'{layer.n_placeless} features of "{layer.name}" have no geometry, '
                                          "and exclude nothing. Give them a place.")
        self.begin_step(2)
        return self.write(session, area)


def sound(session: Session, table: Table) -> sql.Composable:
    return session.compose(
        "{gis}.ST_MakeValid({gis}.ST_Force2D({gis}.ST_CurveToLine(layer.{}::{gis}.geometry)))",
        table.geometry)
