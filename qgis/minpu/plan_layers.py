"""A plan as layers: the chosen sites with their own attributes, and their reach."""

from typing import Any, Optional

from psycopg2 import sql
from qgis.core import QgsProcessingException, QgsProcessingUtils, QgsWkbTypes

from .algorithm import Algorithm
from .minpu_sites import Session, geometry_of, make_fields
from .styles import plan_style
from .tables import Table
from .vectors import Vector

Plan = dict[str, dict[str, Any]]  # minpu_plan's rows, by site_key

SITE_COLUMNS = {"site_key": "QString", "fixed": "Bool", "own_impact": "Double", "sole_impact": "Double"}
# A ring round the antimeridian is drawn east of 180 degrees, not the long way round.
REACH = sql.SQL("""
    SELECT key, ST_AsBinary(ST_Multi(CASE WHEN {in_degrees} AND ST_XMax(reach) - ST_XMin(reach) > 180
                                          THEN ST_ShiftLongitude(reach) ELSE reach END))
    FROM (SELECT {label}::text AS key, ST_Force2D(ST_CurveToLine({geometry}::geometry)) AS site
          FROM {sites} layer WHERE {label}::text = ANY ({keys}::text[]) OFFSET 0) chosen,
         LATERAL (SELECT CASE WHEN {radius} = 0 THEN site
                              WHEN ST_SRID(site) = 0 THEN ST_Buffer(site, {radius}, 16)
                              ELSE ST_Transform(ST_Buffer(ST_Transform(site, 4326)::geography,
                                                          {radius}, 16)::geometry, ST_SRID(site))
                         END AS reach OFFSET 0) grown""")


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
    for key, wkb in session.rows(REACH.format(
            label=sql.Identifier(label), geometry=sites.geometry, sites=sites.relation,
            keys=sql.Literal(list(plan)), radius=sql.Literal(algorithm.number("RADIUS") or 0.0),
            in_degrees=sql.Literal(sites.crs.isGeographic()))):
        output.add(geometry_of(wkb), figures_of(plan[key]))
    return output.finish(plan_style(kind, "fixed", has_fixed(plan), opacity=45))
