"""The connection, seeded inputs, and the timing of queries."""

import json
import re
import statistics
import time
from collections import deque
from dataclasses import dataclass
from typing import Any

import psycopg2

Row = tuple[Any, ...]


@dataclass
class Case:
    points: str
    squares: str
    p: int
    min_distance: float = 0


@dataclass
class Study:
    name: str
    people: str
    sites: str
    arguments: dict[str, Any]

    def as_json(self, **changes: object) -> str:
        return json.dumps({"people": self.people, "sites": self.sites, **self.arguments, **changes})

    def call(self, function: str = "minpu_plan") -> str:
        def literal(name: str, value: object) -> str:
            text = json.dumps(value) if name.startswith("zone_") else str(value)
            text = "{" + text[1:-1] + "}" if name == "fade" else text
            return "'" + text.replace("'", "''") + "'"

        named = (f"{name} => {literal(name, value)}" for name, value in self.arguments.items())
        return f"{function}({literal('', self.people)}, {literal('', self.sites)}, {', '.join(named)})"


class Database:
    def __init__(self) -> None:
        self.connection = psycopg2.connect("")
        self.connection.autocommit = True
        # Compiling only slows queries this short, and would flatter minpu.
        self.rows("SET jit = off")
        self.rows("CREATE EXTENSION IF NOT EXISTS minpu CASCADE")

    def rows(self, query: str, *values: object) -> list[Row]:
        with self.connection.cursor() as cursor:
            cursor.execute(query, values or None)
            return list(cursor.fetchall()) if cursor.description else []

    def timed(self, query: str, *values: object) -> tuple[float, list[Row]]:
        """The median of five runs, or of as many as fit in ten seconds, and the rows."""
        times: list[float] = []
        while len(times) < 5 and sum(times) < 10:
            started = time.perf_counter()
            rows = self.rows(query, *values)
            times.append(time.perf_counter() - started)
        return statistics.median(times), rows

    def noticed(self, pattern: str, query: str, *values: object) -> list[Row]:
        """The pattern's matches in the notices of a verbose run."""
        self.connection.notices = deque()  # a list would keep only the last fifty
        self.rows('SET minpu.progress = on')
        self.rows(query, *values)
        self.rows('RESET minpu.progress')
        return [match.groups() for match in re.finditer(pattern, "".join(self.connection.notices))]

    def generate(self, name: str, n_points: int, n_squares: int, depth: float) -> tuple[str, str]:
        """Evenly spread points and squares of side 1,000 that overlap this deep, in random order."""
        extent = 1000 * (n_squares / depth) ** 0.5
        place = f"ST_MakePoint(round(random() * {extent}), round(random() * {extent}))"
        self.rows(f"""
            SELECT setseed(0.5);
            CREATE TABLE {name}_squares AS
            SELECT id, ST_Expand(ST_Translate(ST_Scale({place}, {1 - 1000 / extent},
                                 {1 - 1000 / extent}), 500, 500), 500) AS geom
            FROM generate_series(1, {n_squares}) id;
            ALTER TABLE {name}_squares ADD PRIMARY KEY (id);
            CREATE TABLE {name} AS SELECT {place} AS geom, 1 AS weight
            FROM generate_series(1, {n_points})""")
        self.rows(f"VACUUM ANALYZE {name}, {name}_squares")
        return name, f"{name}_squares"

    def wind_farms(self, name: str, n_people: int, n_sites: int, n_zones: int) -> tuple[str, str]:
        """Villages, and turbines of mixed size in farms of about ten, in strips that are the zones."""
        extent = 4000 * n_sites ** 0.5
        self.rows(f"""
            SELECT setseed(0.25);
            CREATE TABLE {name} AS
            SELECT ST_Point(4e5 + round(random() * {extent}), 5e6 + round(random() * {extent}), 25832) geom,
                   ceil(3 / (random() + 0.003))::int AS weight FROM generate_series(1, {n_people});
            CREATE INDEX ON {name} USING gist (geom);
            CREATE TABLE {name}_sites AS
            WITH farms AS (SELECT random() * {extent} AS x, random() * {extent} AS y,
                                  1 + random() * 18 AS size
                           FROM generate_series(1, {n_sites // 10}))
            SELECT row_number() OVER () AS id, 50 * (12 + floor(random() * 60)::int) AS kw,
                   floor(x / {extent} * {n_zones})::int AS region, floor(random() * 40)::int AS toll,
                   ST_Point(4e5 + round(x + random() * 2500), 5e6 + round(y + random() * 2500), 25832) AS geom
            FROM farms, generate_series(1, size::int)""")
        self.rows(f"VACUUM ANALYZE {name}, {name}_sites")
        return name, f"{name}_sites"

    def open_land(self, name: str, side: int, step: int) -> Study:
        """Hamlets, and a lattice of sites away from them, in eight zones with a small minimum each."""
        n_hamlets = side * side // 2_500_000
        self.rows(f"""
            SELECT setseed(0.75);
            CREATE TABLE {name} AS
            WITH hamlets AS (SELECT random() * {side} AS x, random() * {side} AS y,
                3 / (random() + 0.01) AS size
                             FROM generate_series(1, {n_hamlets}))
            SELECT ST_Point(4e5 + round(x + random() * 400), 5e6 + round(y + random() * 400), 25832) AS geom,
                   1 AS weight FROM hamlets, generate_series(1, size::int);
            CREATE INDEX ON {name} USING gist (geom);
            CREATE TABLE {name}_sites AS
            SELECT row_number() OVER () AS id, geom, 4000 + 100 * ((x / 1700 + y / 2300) % 20) AS kw,
                   x * 4 / ({side} + 1) + 4 * (y * 2 / ({side} + 1)) AS region
            FROM generate_series(0, {side}, {step}) x, generate_series(0, {side}, {step}) y,
                 ST_Point(4e5 + x, 5e6 + y, 25832) AS geom
            WHERE NOT EXISTS (SELECT FROM {name} p WHERE ST_DWithin(p.geom, ST_Point(4e5 + x, 5e6 + y,
                25832), 800))
              AND (x / 3000 + y / 3000) % 2 = 0""")
        self.rows(f"VACUUM ANALYZE {name}, {name}_sites")
        return Study(name, name, f"{name}_sites", {
            "radius": 2200, "min_distance": 600, "value": "kw", "target": side * side // 1500,
            "zone": "region", "zone_min": side * side // 30000})


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
