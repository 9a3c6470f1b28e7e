"""A plan as layers: the chosen sites with their own attributes, and their reach."""

from __future__ import annotations

from typing import Any, Dict, Optional

from psycopg2 import sql
from qgis.core import QgsProcessingException, QgsProcessingUtils, QgsWkbTypes

from .algorithm import Algorithm
from .minpu_sites import Session, float8, geometry_of, make_fields
from .styles import plan_style
from .tables import Table
from .vectors import Vector

Plan = Dict[str, Dict[str, Any]]  # minpu_plan's rows, by site_key

SITE_COLUMNS = {"site_key": "QString", "fixed": "Bool", "own_impact": "Double", "sole_impact": "Double"}
REACH = """
    SELECT key, {gis}.ST_AsBinary({gis}.ST_Multi({shown}))
    FROM (SELECT {label}::pg_catalog.text AS key,
                 {gis}.ST_Force2D({gis}.ST_CurveToLine({geometry}::{gis}.geometry)) AS site
          FROM {sites} layer
          WHERE {label}::pg_catalog.text OPERATOR(pg_catalog.=) ANY ({keys}::pg_catalog.text[])
          OFFSET 0) chosen,
         LATERAL (SELECT {grown} AS reach OFFSET 0) grown"""
GROWN = """
    CASE WHEN {gis}.ST_SRID(site) OPERATOR(pg_catalog.=) 0 THEN {gis}.ST_Buffer(site, {radius}, 16)
    ELSE {gis}.ST_Transform({gis}.ST_Buffer({gis}.ST_Transform(site, 4326)::{gis}.geography,
                                            {radius}, 16)::{gis}.geometry, {gis}.ST_SRID(site)) END"""
# A ring round the antimeridian is drawn east of 180 degrees, not the long way round.
UNWRAPPED = """
    CASE WHEN ({gis}.ST_XMax(reach::{gis}.box3d) OPERATOR(pg_catalog.-) {gis}.ST_XMin(reach::{gis}.box3d))
              OPERATOR(pg_catalog.>) 180 THEN {gis}.ST_ShiftLongitude(reach) ELSE reach END"""


def figures_of(row: dict[str, Any]) -> list[Any]:
    return [float(row[name]) if kind == "Double" else row[name] for name, kind in SITE_COLUMNS.items()]


def has_fixed(plan: Plan) -> bool:
    return any(row["fixed"] for row in plan.values())


def write_sites(algorithm: Algorithm, sites: Vector, label: str, plan: Plan) -> str:
    kind = sites.source.wkbType()
    fields = QgsProcessingUtils.combineFields(sites.fields, make_fields(SITE_COLUMNS))
    output = algorithm.output("OUTPUT", fields, kind, sites.source.sourceCrs())
    features = sites.labelled(label, list(plan))
    for key, row in plan.items():
        if key not in features:
            raise QgsProcessingException(f'Site {key} left "{sites.name}" during the run.')
        output.add(features[key].geometry(), features[key].attributes() + figures_of(row))
    fixed = fields[len(sites.fields) + list(SITE_COLUMNS).index("fixed")].name()
    return output.finish(plan_style(kind, fixed, has_fixed(plan)))


def write_reach(algorithm: Algorithm, session: Session, sites: Table, label: str,
                plan: Plan) -> Optional[str]:
    kind = QgsWkbTypes.Type.MultiPolygon
    output = algorithm.output("REACH", make_fields(SITE_COLUMNS), kind, sites.crs)
    if not output:
        return None
    radius = algorithm.number("RADIUS")
    for key, wkb in session.rows(session.compose(
            REACH, label=sql.Identifier(label), geometry=sites.geometry, sites=sites.relation,
            keys=sql.Literal(list(plan)),
            grown=session.compose(GROWN, radius=float8(radius)) if radius else sql.SQL("site"),
            shown=session.compose(UNWRAPPED if sites.crs.isGeographic() else "reach"))):
        output.add(geometry_of(wkb), figures_of(plan[key]))
    return output.finish(plan_style(kind, "fixed", has_fixed(plan), opacity=45))
