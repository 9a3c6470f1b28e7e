"""The algorithm "Plan sites": minpu_plan, or minpu_report, on any layers."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Union

from psycopg2 import sql
from qgis.core import QgsProcessingException

from .algorithm import Algorithm
from .minpu_sites import Session
from .plan_form import (
    TOTALS, add_inputs, add_outputs, add_rare_options, add_zones, find_mistake, read_options)
from .plan_layers import SITE_COLUMNS, Plan, write_reach, write_sites
from .rasters import Raster
from .reach import Reach
from .tables import Table
from .vectors import Vector

ARGUMENT_TYPES = {**dict.fromkeys(("target", "max_impact", "radius", "min_distance", "epsilon"), "float8"),
                  "fade": "float8[]", "zone_min": "jsonb", "zone_max": "jsonb", "time_limit": "interval"}


class PlanSites(Algorithm):
    STEPS = ("Reading the sites", "Reading the people", "Solving")

    def name(self) -> str:
        return "plansites"

    def displayName(self) -> str:
        return "Plan sites"

    def tags(self) -> list[str]:
        return ["siting", "turbines", "population", "optimal", "location"]

    def shortHelpString(self) -> str:
        return ("Chooses the sites that meet a goal and affect the fewest people, and proves how good the "
                "answer is.\n"
                "Give the people as a vector layer or as a raster. Polygons and cells spread their people "
                "evenly over their area.\n"
                "Give one goal: a target to reach with the least impact, or the most impact to allow.\n"
                "Distances are metres, in any coordinate system.\n"
                "Layers in the chosen database are read in place. Others are copied to it for the "
                "length of the run.")

    def initAlgorithm(self, config: object = None) -> None:
        for add_part in (add_inputs, add_zones, add_rare_options, add_outputs):
            add_part(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        mistake = find_mistake(parameters)
        return (False, mistake) if mistake else super().checkParameterValues(parameters, context)

    def take_layers(self) -> None:
        is_valid, message = self.checkParameterValues(self.parameters, self.context)
        if not is_valid:
            raise QgsProcessingException(message)
        self.sites = self.vector("SITES")
        self.people: Union[Vector, Raster] = self.vector("PEOPLE") if self.is_given("PEOPLE") else Raster(
            self.parameterAsRasterLayer(self.parameters, "PEOPLE_RASTER", self.context))
        self.limits = self.vector("LIMITS") if self.is_given("LIMITS") else None

    def read_people(self, session: Session, sites: Table, options: dict[str, Any]) -> Table:
        reach = Reach(sites.extent(session), sites.crs, self.number("RADIUS") or 0,
                      self.context.transformContext())
        if isinstance(self.people, Raster):
            people, options["weight"] = self.people.table(session, reach), None
        else:
            options["weight"] = self.people.field(self.string("WEIGHT"), "weight")
            if not options["weight"]:
                self.feedback.pushWarning(f'Each feature of "{self.people.name}" counts as one person, as no '
                                          "field was chosen for the number of people.")
            people = self.people.table(session, "people", [options["weight"]], reach=reach)
            options["weight"] = self.people.mark_extent(session, people, options["weight"], reach)
        if people.n_copied == 0 and reach.box:
            raise QgsProcessingException(
                f'Nobody in "{self.people.name}" lives near the sites of "{self.sites.name}". Check the '
                "selection, that both layers are of one place, and that each has its true coordinate system.")
        return people

    def solve(self, session: Session, tables: list[Table], options: dict[str, Any], report: str) -> Plan:
        named = {**options, "title": self.string("TITLE")} if report else options
        arguments = sql.SQL(", ").join(
            [sql.SQL("{}::pg_catalog.text").format(sql.Literal(table.argument)) for table in tables] +
            [sql.SQL("{} => {}::pg_catalog.{}").format(sql.Identifier(name), sql.Literal(value),
                                                       sql.SQL(ARGUMENT_TYPES.get(name, "text")))
             for name, value in named.items()])
        if report:
            [(html, rows)] = session.rows(session.compose("SELECT * FROM {minpu}.minpu_report({})",
                                                          arguments))
            Path(report).write_text(html, encoding="utf-8")
        else:
            columns = [*SITE_COLUMNS, *TOTALS, "status"]
            rows = [dict(zip(columns, row)) for row in session.rows(
                session.compose("SELECT {} FROM {minpu}.minpu_plan({})",
                                sql.SQL(", ").join(map(sql.Identifier, columns)), arguments))]
        return {row["site_key"]: row for row in rows}

    def run_in(self, session: Session) -> dict[str, Any]:
        options = read_options(self, self.sites, self.limits)
        report = self.parameterAsFileOutput(self.parameters, "REPORT", self.context)
        self.begin_step(0)
        fields = [options[name] for name in ("value", "cost", "zone", "fixed")]
        sites = self.sites.table(session, "sites", fields, options["id"])
        self.begin_step(1)
        people = self.read_people(session, sites, options)
        self.begin_step(2)
        plan = self.solve(session, [people, sites], options, report)
        results = {"N_SITES": len(plan), "REACH": write_reach(self, session, sites, options["id"], plan),
                   "OUTPUT": write_sites(self, self.sites, options["id"], plan), "REPORT": report or None}
        if plan:
            row = next(iter(plan.values()))
            results.update({name.upper(): row[name] for name in (*TOTALS, "status")})
            self.feedback.pushInfo(
                "Sites: {n}. Total value: {total_value:.15g}. People affected: {affected:.8g}. "
                "Impact: {impact:.8g}. Bound: {bound:.8g}. Status: {status}.".format(n=len(plan), **row))
        return {name: value for name, value in results.items() if value is not None}
