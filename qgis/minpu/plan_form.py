"""The parameters of "Plan sites", and the keys of the study that they stand for."""

from __future__ import annotations

import re
from typing import Any, Optional

from qgis.core import (
    QgsProcessingException, QgsProcessingOutputNumber, QgsProcessingOutputString,
    QgsProcessingParameterBoolean, QgsProcessingParameterEnum, QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource, QgsProcessingParameterField, QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer, QgsProcessingParameterString)

from .algorithm import TYPES, Algorithm
from .values import is_blank, text_of
from .vectors import Vector

TOTALS = {"total_value": "Total value", "affected": "People affected", "impact": "Impact",
          "bound": "Proven bound", "gap": "Gap"}
SITE_FIELDS = ("value", "cost", "zone", "fixed", "label", "require", "refuse", "proposal")
COMBINE = {None: "Once, at the nearest chosen site", "sum": "Once for each chosen site"}


def add_inputs(form: Algorithm) -> None:
    form.add(QgsProcessingParameterFeatureSource("SITES", "Candidate sites", [TYPES.TypeVectorAnyGeometry]))
    form.add_field("VALUE", "Value of each site, such as megawatts", "SITES",
                   "Default: 1, so that the goal is a number of sites.")
    form.add(QgsProcessingParameterFeatureSource(
        "PEOPLE", "People, as points or polygons", [TYPES.TypeVectorPoint, TYPES.TypeVectorPolygon],
        optional=True))
    form.add_field("WEIGHT", "Number of people in each feature", "PEOPLE",
                   "Default: the field named weight, or else 1.")
    form.add(QgsProcessingParameterRasterLayer("PEOPLE_RASTER", "Or people as a raster", optional=True),
             "Band 1 holds the people in each cell, not a density.")
    form.add_number("TARGET", "Goal: the total value or number of sites to reach")
    form.add_number("RADIUS", "Radius within which a site affects people (m)",
                    "Needed unless the sites are polygons, or a field gives it.")
    form.add_number("MIN_DISTANCE", "Least distance between sites (m)")
    form.add(QgsProcessingParameterBoolean("PROPOSE_SELECTED", "Compare with the selected sites", False),
             "The sites that are selected on the map are a proposal. The report scores it beside the plan.")
    form.add(QgsProcessingParameterFeatureSource(
        "OUTLINES", "Outlines for the report's map", [TYPES.TypeVectorPolygon], optional=True))


def add_conditions(form: Algorithm) -> None:
    form.add_number("MAX_IMPACT", "In place of the goal: the most impact to allow",
                    "Reaches the most value that affects no more people than this.", True)
    form.add_field("RADIUS_FIELD", "Each site's own radius (m)", "SITES", advanced=True)
    form.add_field("MIN_DISTANCE_FIELD", "Each site's own least distance (m)", "SITES",
                   "Of two sites' distances, the larger counts.", True)
    form.add_field("ZONE", "Zone of each site", "SITES", advanced=True)
    form.add_number("ZONE_MIN", "Least value in every zone", advanced=True)
    form.add_number("ZONE_MAX", "Most value in every zone", advanced=True)
    form.add(QgsProcessingParameterFeatureSource(
        "LIMITS", "Or a table of limits for the zones", [TYPES.TypeVector], optional=True),
        "One row for each zone that has a limit on its total value: a number, or 10% of the goal.", True)
    for name, label in (("ZONE", "the zone"), ("MIN", "its least value"), ("MAX", "its most value")):
        form.add_field(f"LIMITS_{name}", f"In that table: {label}", "LIMITS", advanced=True)
    form.add_field("FIXED", "Whether a site exists already", "SITES",
                   "True or 1 for a site that is always chosen. Default: the field named fixed.", True)
    for name, label in (("REQUIRE", "must be chosen"), ("REFUSE", "may not be chosen"),
                        ("PROPOSAL", "is in a proposal")):
        form.add_field(name, f"Whether a site {label}", "SITES", "True or 1 for such a site.", True)
    form.add(QgsProcessingParameterString("FADE", "Fade, such as 1, 0.5", optional=True),
             "The share of a person that counts in each of equally wide rings, from the inside out.", True)
    form.add(QgsProcessingParameterEnum("COMBINE", "A person near several sites counts",
                                        list(COMBINE.values()), defaultValue=0), advanced=True)
    form.add_field("COST", "Cost of each site, in people", "SITES", "It adds to the impact.", True)


def add_report(form: Algorithm) -> None:
    form.add(QgsProcessingParameterString("TITLE", "Title of the report", optional=True), advanced=True)
    form.add(QgsProcessingParameterString("UNIT", "Unit of the value, such as MW", optional=True),
             advanced=True)
    form.add_field("LABEL", "Name of each site", "SITES", advanced=True)
    form.add_field("ID", "Unique id of each site", "SITES",
                   "Default: the layer's key, or else the feature's id.", True)
    form.add_field("OUTLINES_NAME", "Name of each outline", "OUTLINES", "Default: the field named name.",
                   True)
    form.add(QgsProcessingParameterField("GROUPS", "Fields that count groups of people", None, "PEOPLE",
                                         allowMultiple=True, optional=True),
             "The report says how many of each are affected.", True)
    form.add_number("N_ALTERNATIVES", "Number of plans to compare", "Default: 3, with the best.", True)
    form.add_number("DIFFER", "Share by which they differ", "Default: 0.3.", True)


def add_limits(form: Algorithm) -> None:
    form.add_number("EPSILON", "Stop within this part of the optimum, such as 0.01", advanced=True)
    form.parameterDefinition("EPSILON").setMetadata({"widget_wrapper": {"decimals": 6}})
    form.add_number("TIME_LIMIT", "Time limit (s)", "Default: the server's work limit.", True)
    form.add_database()


def add_outputs(form: Algorithm) -> None:
    form.add(QgsProcessingParameterFeatureSink("OUTPUT", "Chosen sites", TYPES.TypeVectorAnyGeometry))
    form.add(QgsProcessingParameterFeatureSink("REACH", "Reach", TYPES.TypeVectorPolygon, optional=True))
    form.add(QgsProcessingParameterFileDestination("REPORT", "Report", "HTML files (*.html)", optional=True),
             "Skip it for a quicker run: it can take as long again as the plan.")
    for name, label in (("RANK", "All sites by price"), ("ALTERNATIVES", "Alternatives")):
        form.add(QgsProcessingParameterFeatureSink(name, label, TYPES.TypeVectorAnyGeometry, optional=True,
                                                   createByDefault=False),
                 "It can take twice as long as the plan.")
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
        "A raster has no groups of people.":
            given("PEOPLE_RASTER") and given("GROUPS") and bool(parameters["GROUPS"]),
        "Give a radius or a distance either as a number or as a field, not both.":
            any(given(name) and given(f"{name}_FIELD") for name in ("RADIUS", "MIN_DISTANCE")),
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


def zone_limit(form: Algorithm, table: Optional[Vector], end: str) -> object:
    if not (table and form.is_given(f"LIMITS_{end}")):
        return form.number(f"ZONE_{end}")
    limits: dict[str, str] = {}
    fields = [str(table.field(form.string(name))) for name in ("LIMITS_ZONE", f"LIMITS_{end}")]
    for zone, limit in (map(text_of, record) for record in table.records(fields)):
        if not limit:
            continue
        if zone is None or zone in limits:
            fault = "a limit with no zone" if zone is None else f'two limits for zone "{zone}"'
            raise QgsProcessingException(f'"{table.name}" has {fault}. Give each zone one row.')
        limits[zone] = limit
    return limits


def read_study(form: Algorithm, sites: Vector, limits: Optional[Vector]) -> dict[str, Any]:
    """All keys but for the layers and the people's columns."""
    def field(key: str) -> Optional[str]:
        return sites.field(form.string(key.upper()))

    seconds = form.number("TIME_LIMIT")
    study: dict[str, Any] = {
        **{key: form.number(key.upper()) for key in ("target", "max_impact", "epsilon", "differ")},
        **{key: field(f"{key}_field") or form.number(key.upper()) for key in ("radius", "min_distance")},
        **{key: field(key) for key in SITE_FIELDS},
        **{key: form.string(key.upper()) for key in ("title", "unit")},
        "fixed": sites.field(form.string("FIXED"), "fixed"),
        "id": field("id") or sites.key or sites.spare_name("feature_id"),
        "fade": read_fade(form.string("FADE") or ""),
        "combine": list(COMBINE)[form.parameterAsEnum(form.parameters, "COMBINE", form.context)],
        "zone_min": zone_limit(form, limits, "MIN"),
        "zone_max": zone_limit(form, limits, "MAX"),
        "alternatives": form.number("N_ALTERNATIVES"),
        "time_limit": None if seconds is None else f"{seconds:f} s",
    }
    if form.parameterAsBool(form.parameters, "PROPOSE_SELECTED", form.context):
        if study["proposal"] or not sites.selected:
            raise QgsProcessingException(
                f'To compare with selected sites, select some in "{sites.name}", '
                'and give no field for a proposal.')
        study["proposal"] = sites.selected_labels(study["id"])
    return study


def read_fade(text: str) -> Optional[list[float]]:
    try:
        return [float(share) for share in re.findall(r"[^\s,;{}]+", text)] or None
    except ValueError as error:
        raise QgsProcessingException(f'The fade "{text}" is not numbers, such as 1, 0.5.') from error
