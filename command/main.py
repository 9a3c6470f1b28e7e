"""The command's steps, in order."""

from __future__ import annotations

import os
import signal
import sys
from argparse import Namespace
from contextlib import ExitStack, closing
from pathlib import Path

import psycopg2
from osgeo import gdal, ogr, osr

from .console import Console
from .inputs import Inputs
from .mistake import Mistake
from .outputs import INTERRUPTS, NAMES, PLAN, RANK, GeoPackage, staging
from .page import sentences, with_remarks, with_study
from .server import NoServer, private_server
from .session import Session
from .study import SETTINGS, Study, as_json, parse_arguments, read_study


def connect(stack: ExitStack, database: str | None, console: Console) -> Session:
    if database is None:
        console.begin("Starting a private server")
        for name in [name for name in os.environ if name.startswith("PG") and name != "PG_CONFIG"]:
            del os.environ[name]  # they are about another server
        address = stack.enter_context(private_server())
    else:
        address = {"dsn" if "=" in database or "://" in database else "dbname": database}
    session = Session(address, console.listen)
    stack.enter_context(closing(session.connection))
    return session


def load(session: Session, study: Study, console: Console) -> Inputs:
    inputs = Inputs(session, study, console.remark)
    for role in ("sites", "people", "outlines"):
        console.begin(f"Loading the {role}")
        inputs.load(role)
        if isinstance(study.get(role), Path):
            console.files[role] = study[role].name, inputs.layers[role].row_numbers
    return inputs


def answer(inputs: Inputs, arguments: Namespace, stage: Path, console: Console) -> str:
    """Writes the outputs, and returns the page."""
    session, asked = inputs.session, inputs.for_extension()
    session.set("minpu.progress", sys.stderr.isatty())
    for name in set(SETTINGS) & set(inputs.study):
        session.set(f"minpu.{name}", inputs.study[name])
    console.begin("Solving")
    [report] = session.ask("minpu_report", ["html", "plan"], asked)
    with closing(GeoPackage(stage / "plan.gpkg", session, inputs.layers["sites"], asked["id"])) as package:
        package.add_layer("plan", PLAN, report["plan"])
        if arguments.rank:
            console.begin("Ranking")
            package.add_layer("rank", RANK, session.ask("minpu_rank", list(RANK), asked))
    text = as_json(inputs.study, arguments.out)
    page = with_study(with_remarks(report["html"], console.remarks), text)
    (stage / "study.json").write_text(text, encoding="utf-8", errors="surrogateescape")
    (stage / "report.html").write_text(page, encoding="utf-8", errors="replace")
    return page


def run(arguments: Namespace, console: Console) -> None:
    study = read_study(arguments)
    outputs = [(arguments.out / name).resolve() for name in NAMES]
    for file in study.values():
        if isinstance(file, Path) and file.resolve() in outputs:
            raise Mistake(f"{file} is an input, and would be replaced", "Give another folder as --out.")
    with staging(arguments.out) as stage, ExitStack() as stack:
        page = answer(load(connect(stack, arguments.database, console), study, console), arguments, stage,
                      console)
    console.show()
    print(*sentences(page, "reading"), "", *sentences(page, "result"), "",
          f"The report is {arguments.out / 'report.html'}, with plan.gpkg and study.json beside it.",
          sep="\n")


def interrupt(number: int, _: object) -> None:
    for each in INTERRUPTS:
        signal.signal(each, signal.SIG_IGN)  # so that the cleaning up ends
    raise KeyboardInterrupt(number)


def main() -> int:
    arguments, console = parse_arguments(), Console()
    for number in INTERRUPTS:
        signal.signal(number, interrupt)
    for module in (gdal, ogr, osr):
        module.UseExceptions()
    gdal.SetConfigOption("CPL_LOG", os.devnull)  # its errors come as exceptions
    try:
        run(arguments, console)
        return 0
    except KeyboardInterrupt as stop:
        console.tell("minpu: interrupted")
        return 128 + int(stop.args[0])
    except psycopg2.Error as error:
        details = {"DETAIL": error.diag.message_detail, "HINT": error.diag.message_hint}
        console.tell("\n".join([f"minpu: {error.diag.message_primary or str(error).strip()}",
                                *(f"{name}: {text}" for name, text in details.items() if text)]))
    except (Mistake, NoServer, OSError) as error:
        console.tell(f"minpu: {error}")
    except Exception as error:
        console.tell(f"minpu: {type(error).__name__}: {error}\nHINT: Check the files and the study's keys.")
    return 1
