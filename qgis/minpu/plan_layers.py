"""A plan as layers: sites with their own attributes, and their reach."""

from __future__ import annotations

from typing import Any, Dict, List, Optional

from psycopg2 import sql
from qgis.core import QgsProcessingException, QgsProcessingUtils, QgsWkbTypes

from .algorithm import Algorithm
from .minpu_sites import Output, Session, float8, geometry_of, make_fields
from .styles import alternatives_style, plan_style, rank_style
from .tables import Table
from .vectors import Vector

Rows = List[Dict[str, Any]]

SITE_COLUMNS = {"site_key": "QString", "fixed": "Bool", "own_impact": "Double", "sole_impact": "Double"}
RANK_COLUMNS = {"site_key": "QString", "chosen": "Bool", "blocked_by": "QString",
                **dict.fromkeys(("own_impact", "added_impact", "price", "regret_bound"), "Double")}
ALTERNATIVE_COLUMNS = {"alternative": "Int",
                       **dict.fromkeys(("total_value", "affected", "impact", "differs"), "Double")}
REACH = """
    SELECT key, {gis}.ST_AsBinary({gis}.ST_Multi({shown}))
    FROM (SELECT {label}::pg_catalog.text AS key, {radius}::pg_catalog.float8 AS radius,
                 {gis}.ST_Force2D({gis}.ST_CurveToLine({geometry}::{gis}.geometry)) AS site
          FROM {sites} layer
          WHERE {label}::pg_catalog.text OPERATOR(pg_catalog.=) ANY ({keys}::pg_catalog.text[])
          OFFSET 0) chosen,
         LATERAL (SELECT {grown} AS reach OFFSET 0) grown"""
GROWN = """
    CASE WHEN {gis}.ST_SRID(site) OPERATOR(pg_catalog.=) 0 THEN {gis}.ST_Buffer(site, radius, 16)
    ELSE {gis}.ST_Transform({gis}.ST_Buffer({gis}.ST_Transform(site, 4326)::{gis}.geography,
                                            radius, 16)::{gis}.geometry, {gis}.ST_SRID(site)) END"""
# A ring round the antimeridian is drawn east of 180 degrees, not the long way round.
UNWRAPPED = """
    CASE WHEN ({gis}.ST_XMax(reach::{gis}.box3d) OPERATOR(pg_catalog.-) {gis}.ST_XMin(reach::{gis}.box3d))
              OPERATOR(pg_catalog.>) 180 THEN {gis}.ST_ShiftLongitude(reach) ELSE reach END"""


def figures_of(row: dict[str, Any], columns: dict[str, str]) -> list[Any]:
    def figure(value: Any, kind: str) -> Any:
        if isinstance(value, list):
            return ", ".join(value)
        return float(value) if kind == "Double" and value is not None else value

    return [figure(row[name], kind) for name, kind in columns.items()]


def has_fixed(plan: Rows) -> bool:
    return any(row["fixed"] for row in plan)


def write_sites(algorithm: Algorithm, name: str, sites: Vector, label: str, columns: dict[str, str],
                rows: Rows) -> tuple[Output, dict[str, str]]:
    """Also returns the field of each column, which is renamed if the sites have one of its name."""
    fields = QgsProcessingUtils.combineFields(sites.fields, make_fields(columns))
    output = algorithm.output(name, fields, sites.source.wkbType(), sites.source.sourceCrs())
    features = sites.labelled(label, list({row["site_key"] for row in rows}))
    for row in rows:
        if row["site_key"] not in features:
            raise QgsProcessingException(f'Site {row["site_key"]} left "{sites.name}" during the run.')
        feature = features[row["site_key"]]
        output.add(feature.geometry(), feature.attributes() + figures_of(row, columns))
    return output, dict(zip(columns, fields.names()[len(sites.fields):]))


def write_plan(algorithm: Algorithm, sites: Vector, label: str, plan: Rows) -> str:
    output, fields = write_sites(algorithm, "OUTPUT", sites, label, SITE_COLUMNS, plan)
    return output.finish(plan_style(sites.source.wkbType(), fields["fixed"], has_fixed(plan)))


def write_rank(algorithm: Algorithm, sites: Vector, label: str, rows: Rows) -> str:
    output, fields = write_sites(algorithm, "RANK", sites, label, RANK_COLUMNS, rows)
    prices = sorted(row["price"] for row in rows if row["price"] is not None)
    return output.finish(rank_style(sites.source.wkbType(), fields["price"], prices))


def write_alternatives(algorithm: Algorithm, sites: Vector, label: str, plans: Rows) -> str:
    # Later plans are drawn larger, and so come first.
    rows = [{**plan, "site_key": key} for plan in reversed(plans) for key in plan["site_keys"]]
    output, fields = write_sites(algorithm, "ALTERNATIVES", sites, label,
                                 {"site_key": "QString", **ALTERNATIVE_COLUMNS}, rows)
    return output.finish(alternatives_style(sites.source.wkbType(), fields["alternative"],
                                            [plan["affected"] for plan in plans]))


def write_reach(algorithm: Algorithm, session: Session, sites: Table, study: dict[str, Any],
                plan: Rows) -> Optional[str]:
    kind = QgsWkbTypes.Type.MultiPolygon
    output = algorithm.output("REACH", make_fields(SITE_COLUMNS), kind, sites.crs)
    if not output:
        return None
    radius, rows = study["radius"], {row["site_key"]: row for row in plan}
    for key, wkb in session.rows(session.compose(
            REACH, label=sql.Identifier(study["id"]), geometry=sites.geometry, sites=sites.relation,
            keys=sql.Literal(list(rows)),
            radius=sql.Identifier(radius) if isinstance(radius, str) else float8(radius or 0),
            grown=session.compose(GROWN) if radius else sql.SQL("site"),
            shown=session.compose(UNWRAPPED if sites.crs.isGeographic() else "reach"))):
        output.add(geometry_of(wkb), figures_of(rows[key], SITE_COLUMNS))
    return output.finish(plan_style(kind, "fixed", has_fixed(plan), opacity=45))
