"""A study, from its file and the flags. The extension checks what its keys mean."""

from __future__ import annotations

import argparse
import json
import math
import os
import re
from pathlib import Path
from typing import Any, Callable, Dict

from .mistake import Mistake

Study = Dict[str, Any]
ROLES = ("people", "sites", "outlines")
MARKS = ("require", "refuse", "proposal")
# The command's own keys, which the extension does not take.
SETTINGS = ("work_limit", "memory_limit")
OF_FILES = tuple(f"{role}_{detail}" for role in ROLES for detail in ("layer", "crs"))


def number(text: str) -> float:
    figure = int(text) if text.isdecimal() else float(text)
    if not math.isfinite(figure):
        raise ValueError(text)
    return figure


def number_or_text(text: str) -> object:
    try:
        return number(text.strip())
    except ValueError:
        return text


def names(text: str) -> list[Any]:
    return json.loads(text) if text.startswith("[") else [name.strip() for name in text.split(",")]


def numbers(text: str) -> list[float]:
    return [number(part) for part in re.findall(r"[^\s,;{}\[\]]+", text)]


def limit(text: str) -> object:
    if text.startswith("{"):
        return json.loads(text)
    if "=" not in text:
        return number_or_text(text)
    pairs = (pair.split("=") for pair in names(text))
    return {zone.strip(): number_or_text(amount) for zone, amount in pairs}


def ids(text: str) -> object:
    """One word may also name a column, which shows once the sites are read."""
    return names(text) if "," in text or text.startswith("[") else text


FLAGS: dict[str, dict[str, tuple[Callable[[str], object], str, str]]] = {
    "the layers": {
        "people": (str, "FILE", "points, polygons or a raster"),
        "sites": (str, "FILE", "the candidates"),
        "weight": (str, "COLUMN", "the number of people in each row"),
        "value": (str, "COLUMN", "the value of each site, such as megawatts; default: 1"),
    },
    "the goal": {
        "target": (number, "N", "the total value to reach, with the least impact"),
        "max_impact": (number, "N", "or else the most impact to allow"),
        "radius": (number_or_text, "METRES", "within which a site affects people; or a column"),
    },
    "conditions": {
        "min_distance": (number_or_text, "METRES", "between chosen sites; or a column"),
        "zone": (str, "COLUMN", "the zone of each site"),
        "zone_min": (limit, "LIMIT", "the least value in each zone: 40, 10%%, or North=40,South=10%%"),
        "zone_max": (limit, "LIMIT", "the most"),
        "fixed": (str, "COLUMN", "marks the sites that exist"),
        "require": (ids, "IDS", "sites that must be chosen: 14,15 or a column that marks them"),
        "refuse": (ids, "IDS", "sites that may not be"),
        "fade": (numbers, "SHARES", "of a person in each ring, from the inside: 1,0.5"),
        "combine": (str, "HOW", "nearest counts a person once; sum, for each site"),
        "cost": (str, "COLUMN", "adds to a site's impact"),
    },
    "the report": {
        "title": (str, "TEXT", ""),
        "unit": (str, "TEXT", "of the value, such as MW"),
        "label": (str, "COLUMN", "the name of each site"),
        "outlines": (str, "FILE", "polygons to draw, with their column name"),
        "proposal": (ids, "IDS", "someone's own plan, to compare and to start from"),
        "groups": (names, "COLUMNS", "that count some of the people"),
        "alternatives": (number, "N", "how many plans to show; default: 3"),
        "differ": (number, "SHARE", "by which they differ; default: 0.3"),
        "steps": (number, "N", "kept in the study, for minpu_tradeoff"),
    },
    "reading the files": {
        "id": (str, "COLUMN", "of the sites; default: id, or else the file's own numbering"),
        **{f"{role}_layer": (str, "NAME", "which layer, sheet or band") for role in ROLES},
        **{f"{role}_crs": (str, "CRS", "such as EPSG:25833, if the file has none") for role in ROLES},
    },
    "limits": {
        "epsilon": (number, "SHARE", "stop this near the optimum"),
        "time_limit": (str, "TIME", "such as 30 or '5 min'"),
        "work_limit": (number, "STEPS", "default: 6e9, about ten seconds"),
        "memory_limit": (str, "SIZE", "default: 1GB"),
    },
}


def flag_of(key: str) -> str:
    return "--" + key.replace("_", "-")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "minpu", usage="minpu [STUDY.json] [FLAG...] --out FOLDER",
        description="Chooses the sites that meet a goal and affect the fewest people. Writes report.html, "
                    "plan.gpkg and study.json.",
        epilog="example: minpu --people census.tif --sites turbines.csv --value mw --target 250 "
               "--radius 1500 --out county/")
    parser.add_argument("study", nargs="?", type=Path,
                        help="a file with any of the keys below; flags override it")
    parser.add_argument("--out", required=True, type=Path, metavar="FOLDER", help="where to write")
    parser.add_argument("--rank", action="store_true", help="add a layer of all sites, with their prices")
    parser.add_argument("--database", metavar="NAME",
                        help="an existing database, by name or connection string; layers may then be its "
                             "tables")
    for title, flags in FLAGS.items():
        group = parser.add_argument_group(title)
        for key, (convert, metavar, text) in flags.items():
            group.add_argument(flag_of(key), type=convert, metavar=metavar, help=text)
    return parser.parse_args()


def read_file(path: Path) -> Study:
    try:
        study = json.loads(path.read_bytes())
    except ValueError as error:
        raise Mistake(f"{path} is not JSON: {error}", 'A study looks like {"target": 250}.') from error
    if not isinstance(study, dict):
        raise Mistake(f"{path} is not a JSON object", 'A study looks like {"target": 250}.')
    return {key: value for key, value in study.items() if value is not None}


def is_file(name: str, folder: Path) -> bool:
    """As opposed to a table."""
    return os.path.exists(folder / name) or name.startswith("/") or bool(
        re.search(r"\.(csv|gpkg|shp|tiff?|xlsx|(geo)?json|zip|gz)$", name, re.I))


def read_study(arguments: argparse.Namespace) -> Study:
    """Its files are absolute Paths, and its tables stay text."""
    study = read_file(arguments.study) if arguments.study else {}
    flags = {key: value for group in FLAGS.values() for key in group
             if (value := getattr(arguments, key)) is not None}
    replaced = [f"{role}_{detail}" for role in ROLES if role in flags for detail in ("layer", "crs")]
    if "target" in flags or "max_impact" in flags:
        replaced += ["target", "max_impact"]
    study = {key: value for key, value in study.items() if key not in replaced or key in flags}
    study = {key: value for key, value in {**study, **flags}.items() if value != ""}
    for role in ROLES:
        name = study.get(role)
        folder = arguments.study.parent if arguments.study and role not in flags else Path()
        if name is None and role == "outlines":
            continue
        if not isinstance(name, str):
            raise Mistake(f"no file is given for the {role}", f"Name one, as in --{role} {role}.gpkg.")
        if arguments.database is None or is_file(name, folder):
            study[role] = Path(os.path.abspath(folder / name))
            if not study[role].exists():
                raise Mistake(f"{study[role]}, given as {role}, does not exist",
                              "Check its name. A study's paths are relative to it, "
                              "and a table needs --database.")
    return study


def as_json(study: Study, folder: Path) -> str:
    """For a file in that folder, with a key on each line."""
    def stored(value: object) -> object:
        return os.path.relpath(value, folder.resolve()) if isinstance(value, Path) else value

    lines = [f"  {json.dumps(key)}: {json.dumps(stored(value), ensure_ascii=False)}"
             for key, value in study.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"
