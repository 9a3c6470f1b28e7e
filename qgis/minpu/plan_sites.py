"""The algorithm "Plan sites": a study of any layers."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any, Union

from psycopg2 import sql
from qgis.core import QgsProcessingException

from .algorithm import Algorithm
from .minpu_sites import Session
from .page import with_remarks
from .plan_form import (
    SITE_FIELDS, TOTALS, add_conditions, add_inputs, add_limits, add_outputs, add_report, find_mistake,
    read_study)
from .plan_layers import (
    ALTERNATIVE_COLUMNS, RANK_COLUMNS, SITE_COLUMNS, Rows, write_alternatives, write_plan, write_rank,
    write_reach)
from .rasters import Raster
from .reach import Reach
from .tables import Table
from .vectors import Vector


def ask(session: Session, function: str, columns: list[str], study: dict[str, Any]) -> Rows:
    session.figures.clear()
    rows = session.rows(session.compose(
        "SELECT {} FROM {minpu}.{}({}::pg_catalog.jsonb)", sql.SQL(", ").join(map(sql.Identifier, columns)),
        sql.Identifier(function),
        sql.Literal(json.dumps({key: value for key, value in study.items() if value is not None}))))
    return [dict(zip(columns, row)) for row in rows]


def widest_radius(session: Session, sites: Table, radius: object) -> float:
    if isinstance(radius, str):
        [(radius,
          )] = session.rows(sql.SQL("SELECT pg_catalog.max({}::pg_catalog.float8) FROM {} layer").format(
            sql.Identifier(radius), sites.relation))
    return radius if isinstance(radius, float) else 0


class PlanSites(Algorithm):
    STEPS = ("Reading the sites", "Reading the people", "Solving", "Ranking", "Seeking alternatives")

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
                "Zones, existing sites and more are under Advanced Parameters.\n"
                "Distances are metres, in any coordinate system.\n"
                "It needs no database of yours. If you choose one, its layers are read in place.")

    def initAlgorithm(self, config: object = None) -> None:
        for add_part in (add_inputs, add_conditions, add_report, add_limits, add_outputs):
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
        self.outlines = self.vector("OUTLINES") if self.is_given("OUTLINES") else None

    def read_people(self, session: Session, sites: Table, study: dict[str, Any]) -> Table:
        reach = Reach(sites.extent(session), sites.crs, widest_radius(session, sites, study["radius"]),
                      self.context.transformContext())
        if isinstance(self.people, Raster):
            people = self.people.table(session, reach)
        else:
            weight = self.people.field(self.string("WEIGHT"), "weight")
            as_names = getattr(self, "parameterAsStrings", None) or self.parameterAsFields  # before QGIS 3.32
            names = as_names(self.parameters, "GROUPS", self.context) if self.is_given("GROUPS") else []
            groups = [str(self.people.field(name)) for name in names]
            if not weight:
                session.warn(f'Each feature of "{self.people.name}" counts as one person, as no field was '
                             "chosen for the number of people.")
            people = self.people.table(session, "people", [weight, *groups], reach=reach)
            study.update(weight=self.people.mark_extent(session, people, weight, groups, reach),
                         groups=groups or None)
        if people.n_copied == 0 and reach.box:
            raise QgsProcessingException(
                f'Nobody in "{self.people.name}" lives near the sites of "{self.sites.name}". Check the '
                "selection, that both layers are of one place, and that each has its true coordinate system.")
        return people

    def read_outlines(self, session: Session, outlines: Vector) -> str:
        name = outlines.field(self.string("OUTLINES_NAME"), "name")
        table = outlines.table(session, "outlines", [name])
        return session.text(sql.SQL("SELECT {} AS geom, {} AS name FROM {} layer").format(
            table.geometry, sql.Identifier(name) if name else sql.NULL, table.relation))

    def solve(self, session: Session, study: dict[str, Any], report: str) -> Rows:
        if not report:
            return ask(session, "minpu_plan", [*SITE_COLUMNS, *TOTALS, "status"], study)
        outlines = self.outlines and self.read_outlines(session, self.outlines)
        [row] = ask(session, "minpu_report", ["html", "plan"], {**study, "outlines": outlines})
        Path(report).write_text(with_remarks(row["html"], session.remarks), encoding="utf-8")
        return list(row["plan"])

    def run_in(self, session: Session) -> dict[str, Any]:
        study = read_study(self, self.sites, self.limits)
        report = self.parameterAsFileOutput(self.parameters, "REPORT", self.context)
        self.begin_step(0)
        fields = [study[key] for key in (*SITE_FIELDS, "radius", "min_distance")
                  if isinstance(study[key], str)]
        sites = self.sites.table(session, "sites", fields, study["id"])
        self.begin_step(1)
        study.update(sites=sites.argument, people=self.read_people(session, sites, study).argument)
        self.begin_step(2)
        plan = self.solve(session, study, report)
        results = {"N_SITES": len(plan), "REACH": write_reach(self, session, sites, study, plan),
                   "OUTPUT": write_plan(self, self.sites, study["id"], plan), "REPORT": report or None}
        if plan:
            results.update({name.upper(): plan[0][name] for name in (*TOTALS, "status")})
            self.feedback.pushInfo(
                "Sites: {n}. Total value: {total_value:.15g}. People affected: {affected:.8g}. "
                "Impact: {impact:.8g}. Bound: {bound:.8g}. Status: {status}.".format(n=len(plan), **plan[0]))
        if self.is_given("RANK"):
            self.begin_step(3)
            results["RANK"] = write_rank(self, self.sites, study["id"],
                                         ask(session, "minpu_rank", list(RANK_COLUMNS), study))
        if self.is_given("ALTERNATIVES"):
            self.begin_step(4)
            results["ALTERNATIVES"] = write_alternatives(self, self.sites, study["id"], ask(
                session, "minpu_alternatives", [*ALTERNATIVE_COLUMNS, "site_keys"], study))
        return {name: value for name, value in results.items() if value is not None}
