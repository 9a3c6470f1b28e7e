"""Benchmarks of minpu. Without tables of your own, each runs on seeded inputs.

Your tables need columns geom and weight (points), and id and geom (squares), in a projected SRID.
A study is a line of JSON with name, people, sites and arguments; its sites are points with whole ids.
Names go into queries as you type them.
"""

import argparse
import json
from pathlib import Path

from checkpoints import checkpoints
from compare import compare, compare_studies
from database import Case, Database, Study
from land import land
from limits import limits
from methods import compare_curves, compare_extras, compare_methods, envelope_growth
from plugin import plugin
from reading import reading
from scale import scale
from work import work

OF_LAND = ("land", "council", "follow-ups", "tenfold")


def seeded_cases(database: Database) -> list[Case]:
    database.rows((Path(__file__).parents[1] / "doc" / "county.sql").read_text())
    points, squares = database.generate("even", 10_000, 2_000, 4)
    database.rows(f"CREATE INDEX ON {points} USING gist (geom)")
    return [Case("homes", "sites", 10), Case("homes", "sites", 100), Case(points, squares, 50),
            Case("homes", "sites", 30, 5000)]


def seeded_studies(database: Database) -> list[Study]:
    layers = database.wind_farms("villages", 40_000, 5_000, 8)
    megawatts = {"radius": 2000, "value": "kw", "target": 4e6}
    return [Study("count", *layers, {"radius": 2000, "target": 2000}),
            Study("value", *layers, megawatts),
            Study("zones", *layers, {**megawatts, "zone": "region", "zone_min": 470000}),
            Study("spaced", *layers, {**megawatts, "min_distance": 500}),
            database.open_land("county", 45_000, 200)]


def read_cases(path: Path) -> list[Case]:
    rows = (line.split("\t") for line in path.read_text().splitlines() if line.strip())
    return [Case(row[0], row[1], int(row[2]), *map(float, row[3:4])) for row in rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", nargs="?", default="peers",
                        choices=["peers", "plans", "reading", "work", "scale", "methods", "curve",
                                 "extras", "envelope", "limits", "checkpoints", "plugin", *OF_LAND])
    parser.add_argument("--points", metavar="TABLE")
    parser.add_argument("--squares", metavar="TABLE")
    parser.add_argument("--p", type=int, default=100)
    parser.add_argument("--min-distance", type=float, default=0)
    parser.add_argument("--cases", type=Path, metavar="FILE",
                        help="tab-separated lines of points, squares, p and optionally min_distance")
    parser.add_argument("--studies", type=Path, metavar="FILE", help="for plans, extras, and those of land")
    parser.add_argument("--peers", nargs="*", choices=["HiGHS", "CBC"], default=["HiGHS", "CBC"])
    parser.add_argument("--limit", type=float, default=60, help="seconds for each peer")
    args = parser.parse_args()
    if bool(args.points) != bool(args.squares):
        parser.error("--points and --squares go together")
    generated = {"scale": scale, "envelope": envelope_growth, "limits": limits, "reading": reading,
                 "work": work, "plugin": plugin, "checkpoints": checkpoints}
    if args.what in generated and (args.points or args.cases):
        parser.error(f"{args.what} makes its own tables")

    database = Database()
    if args.what in generated:
        generated[args.what](database)
        return
    if args.what in ("plans", "extras", *OF_LAND):
        lines = args.studies.read_text().splitlines() if args.studies else []
        studies = [Study(**json.loads(line)) for line in lines]
        if args.what in OF_LAND:
            land(database, studies, args.what)
        elif args.what == "plans":
            compare_studies(database, studies or seeded_studies(database), args.peers, args.limit)
        else:
            compare_extras(database, studies or seeded_studies(database))
        return
    if args.cases:
        cases = read_cases(args.cases)
    elif args.points:
        cases = [Case(args.points, args.squares, args.p, args.min_distance)]
    else:
        cases = seeded_cases(database)
    if args.what == "peers":
        compare(database, cases, args.peers, args.limit)
    elif args.what == "curve":
        compare_curves(database, cases)
    else:
        compare_methods(database, [case for case in cases if not case.min_distance])


if __name__ == "__main__":
    main()
