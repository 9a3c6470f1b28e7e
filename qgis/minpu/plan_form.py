"""The parameters of "Plan sites", and the arguments of minpu_plan that they stand for."""

from __future__ import annotations

import json
import re
from typing import Any, Optional

from qgis.core import (
    QgsProcessingException, QgsProcessingOutputNumber, QgsProcessingOutputString, QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination, QgsProcessingParameterRasterLayer, QgsProcessingParameterString)

from .algorithm import TYPES, Algorithm
from .values import is_blank, text_of
from .vectors import Vector

TOTALS = {"total_value": "Total value", "affected": "People affected", "impact": "Impact",
          "bound": "Proven bound", "gap": "Gap"}
COMBINE = {None: "Once, at the nearest chosen site", "sum": "Once for each chosen site"}


def add_inputs(form: Algorithm) -> None:
    form.add_database()
    form.add(QgsProcessingParameterFeatureSource(
        "PEOPLE", "People, as points or polygons", [TYPES.TypeVectorPoint, TYPES.TypeVectorPolygon],
        optional=True))
    form.add_field("WEIGHT", "Number of people in each feature", "PEOPLE",
                   "Default: the field named weight, or else 1.")
    form.add(QgsProcessingParameterRasterLayer("PEOPLE_RASTER", "Or people as a raster", optional=True),
             "Band 1 holds the people in each cell, not a density.")
    form.add(QgsProcessingParameterFeatureSource("SITES", "Candidate sites", [TYPES.TypeVectorAnyGeometry]))
    form.add_field("VALUE", "Value of each site, such as megawatts", "SITES",
                   "Default: 1, so that the goal is a number of sites.")
    form.add_number("TARGET", "Goal: the total value or number of sites to reach")
    form.add_number("MAX_IMPACT", "Or the most impact to allow",
                    "Reaches the most value that affects no more people than this.")
    form.add_number("RADIUS", "Radius within which a site affects people (m)",
                    "Needed unless the sites are polygons.")
    form.add_number("MIN_DISTANCE", "Least distance between sites (m)")


def add_zones(form: Algorithm) -> None:
    form.add_field("ZONE", "Zone of each site", "SITES")
    form.add(QgsProcessingParameterFeatureSource(
        "LIMITS", "Table of limits for the zones", [TYPES.TypeVector], optional=True),
        "One row for each zone that has a limit on its total value.")
    form.add_field("LIMITS_ZONE", "In that table: the zone", "LIMITS")
    form.add_field("LIMITS_MIN", "In that table: its least value", "LIMITS")
    form.add_field("LIMITS_MAX", "In that table: its most value", "LIMITS")
    form.add_number("ZONE_MIN", "Least value in every zone, without a table", advanced=True)
    form.add_number("ZONE_MAX", "Most value in every zone, without a table", advanced=True)


def add_rare_options(form: Algorithm) -> None:
    form.add(QgsProcessingParameterString("FADE", "Fade, such as 1, 0.5", optional=True),
             "The share of a person that counts in each of equally wide rings, from the inside out.", True)
    form.add(QgsProcessingParameterEnum("COMBINE", "A person near several sites counts",
                                        list(COMBINE.values()), defaultValue=0), advanced=True)
    form.add_field("COST", "Cost of each site, in people", "SITES", "It adds to the impact.", True)
    form.add_field("FIXED", "Whether a site exists already", "SITES",
                   "True or 1 for a site that is always chosen. Default: the field named fixed.", True)
    form.add_field("ID", "Unique name of each site", "SITES",
                   "The report shows it. Default: the layer's key, or else the feature's id.", True)
    form.add_number("EPSILON", "Stop within this part of the optimum, such as 0.01", advanced=True)
    form.parameterDefinition("EPSILON").setMetadata({"widget_wrapper": {"decimals": 6}})
    form.add_number("TIME_LIMIT", "Time limit (s)", "Default: the server's work limit.", True)
    form.add(QgsProcessingParameterString("TITLE", "Title of the report", optional=True), advanced=True)


def add_outputs(form: Algorithm) -> None:
    form.add(QgsProcessingParameterFeatureSink("OUTPUT", "Chosen sites", TYPES.TypeVectorAnyGeometry))
    form.add(QgsProcessingParameterFeatureSink("REACH", "Reach", TYPES.TypeVectorPolygon, optional=True))
    form.add(QgsProcessingParameterFileDestination("REPORT", "Report", "HTML files (*.html)", optional=True),
             "Skip it for a quicker run: its trade-off and hardest sites take more work.")
    for name, label in {"n_sites": "Number of sites", **TOTALS}.items():
        form.addOutput(QgsProcessingOutputNumber(name.upper(), label))
    form.addOutput(QgsProcessingOutputString("STATUS", "Status"))


def find_mistake(parameters: dict[str, Any]) -> Optional[str]:
    def given(name: str) -> bool:
        return not is_blank(parameters.get(name))

    has_limit_field = given("LIMITS_MIN") or given("LIMITS_MAX")
    mistakes = {
        "Give the people either as points or polygons, or as a raster.":
            given("PEOPLE") == given("PEOPLE_RASTER"),
        "A raster's cells hold the number of people, so leave the field for it empty.":
            given("PEOPLE_RASTER") and given("WEIGHT"),
        "Give one goal: either the value to reach, or the most impact to allow.":
            given("TARGET") == given("MAX_IMPACT"),
        "Limits for the zones need the field that holds the zone of each site.":
            any(map(given, ("LIMITS", "ZONE_MIN", "ZONE_MAX"))) and not given("ZONE"),
        "For the table of limits, choose its field for the zone, and one for the least or the most value.":
            given("LIMITS") and not (given("LIMITS_ZONE") and has_limit_field),
        "The fields of a table of limits are given, but the table is not.":
            has_limit_field and not given("LIMITS"),
        "Give a limit either in the table or for every zone, not both.":
            any(given(f"LIMITS_{end}") and given(f"ZONE_{end}") for end in ("MIN", "MAX")),
    }
    return next((message for message, is_made in mistakes.items() if is_made), None)


def zone_limit(form: Algorithm, table: Optional[Vector], end: str) -> Optional[str]:
    if not (table and form.is_given(f"LIMITS_{end}")):
        return text_of(form.number(f"ZONE_{end}"))
    limits: dict[str, str] = {}
    fields = [str(table.field(form.string(name))) for name in ("LIMITS_ZONE", f"LIMITS_{end}")]
    for zone, limit in (map(text_of, record) for record in table.records(fields)):
        if not limit:
            continue
        if zone is None or zone in limits:
            fault = "a limit with no zone" if zone is None else f'two limits for zone "{zone}"'
            raise QgsProcessingException(f'"{table.name}" has {fault}. Give each zone one row.')
        limits[zone] = limit
    return json.dumps(limits, ensure_ascii=False)


def read_options(form: Algorithm, sites: Vector, limits: Optional[Vector]) -> dict[str, Any]:
    """minpu_plan's arguments, but for the layers and the weight."""
    fade = re.findall(r"[^\s,;{}]+", form.string("FADE") or "")
    seconds = form.number("TIME_LIMIT")
    return {
        **{name: text_of(form.number(name.upper()))
           for name in ("target", "max_impact", "radius", "min_distance", "epsilon")},
        **{name: sites.field(form.string(name.upper())) for name in ("value", "cost", "zone")},
        "fixed": sites.field(form.string("FIXED"), "fixed"),
        "id": sites.field(form.string("ID")) or sites.key or sites.spare_name("feature_id"),
        "fade": "{" + ",".join(fade) + "}" if fade else None,
        "combine": list(COMBINE)[form.parameterAsEnum(form.parameters, "COMBINE", form.context)],
        "zone_min": zone_limit(form, limits, "MIN"),
        "zone_max": zone_limit(form, limits, "MAX"),
        "time_limit": None if seconds is None else f"{seconds:f} s",
    }
