"""The integer program that a careful user would write, in LP format.

A binary x for each site, a y for each group of people with y >= x for each site over it, a row for
the goal and for each zone's limit, and the impact to minimise or the value to maximise. For a plain
count, the sites that alone cover more than greedy's answer are left out. Under spacing, the sites
that are too close are covered by cliques: at most one of a clique is chosen, and a group's y is at
least the sum over each clique of its sites.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from database import Case, Database, Study

Atoms = dict[tuple[int, ...], float]


class Spacing:
    def __init__(self, centres: dict[int, tuple[float, float]], own: dict[int, float]) -> None:
        """Of two sites' own distances, the larger decides."""
        self.centres, self.own = centres, own
        self.distance = distance = max(own.values(), default=0)
        self.cells: dict[tuple[int, int], list[int]] = defaultdict(list)
        for square, (x, y) in centres.items() if distance else ():
            self.cells[int(x // distance), int(y // distance)].append(square)

    def clashes(self, square: int) -> list[int]:
        if not self.distance:
            return []
        centre = self.centres[square]
        column, row = int(centre[0] // self.distance), int(centre[1] // self.distance)
        return [other for i in (-1, 0, 1) for j in (-1, 0, 1)
                for other in self.cells.get((column + i, row + j), ())
                if other != square and
                math.dist(centre, self.centres[other]) < max(self.own[square], self.own[other])]


def greedy_weight(atoms: Atoms, own: list[float], spacing: Spacing, p: int) -> float:
    atoms_of = defaultdict(list)
    for atom in atoms:
        for square in atom:
            atoms_of[square].append(atom)
    added = list(own)
    queue = sorted((weight, square) for square, weight in enumerate(own))
    covered: set[tuple[int, ...]] = set()
    barred: set[int] = set()
    while queue and p:
        square = heapq.heappop(queue)[1]
        if square in barred:
            continue
        p -= 1
        barred.update([square], spacing.clashes(square))
        for atom in set(atoms_of[square]) - covered:
            covered.add(atom)
            for other in atom:
                added[other] -= atoms[atom]
                heapq.heappush(queue, (added[other], other))
    return math.inf if p else sum(atoms[atom] for atom in covered)


def grow_clique(square: int, wanted: int, allowed: int, clashes: dict[int, int]) -> list[int]:
    """A maximal clique from this square. Sets are bit masks; `wanted` squares are tried first."""
    clique = [square]
    allowed &= clashes[square]
    while allowed:
        clique.append((allowed & wanted or allowed).bit_length() - 1)
        allowed &= clashes[clique[-1]]
    return clique


def mask_of(squares: list[int] | tuple[int, ...]) -> int:
    return sum(1 << square for square in squares)


def cover_clashes(clashes: dict[int, int]) -> Iterator[list[int]]:
    uncovered = dict(clashes)
    for square in clashes:
        while uncovered[square]:
            clique = grow_clique(square, uncovered[square], -1, clashes)
            others = ~mask_of(clique)
            for member in clique:
                uncovered[member] &= others
            yield clique


def cover_atom(atom: tuple[int, ...], clashes: dict[int, int]) -> Iterator[list[int]]:
    if not clashes:
        yield from ([square] for square in atom)
        return
    left = everyone = mask_of(atom)
    while left:
        clique = grow_clique(left.bit_length() - 1, left, everyone, clashes)
        left &= ~mask_of(clique)
        yield clique


def terms(sign: str, squares: list[int]) -> str:
    return "\n".join(f" {sign} x{square}" for square in squares)


def weighted(factors: dict[int, float], name: str = "x") -> str:
    return " 0 none\n" + "\n".join(f" + {factor!r} {name}{i}" for i, factor in factors.items())


@dataclass
class Model:
    atoms: Atoms
    values: dict[int, float]
    costs: dict[int, float]
    rows: list[str]
    target: float | None
    max_impact: float | None = None
    is_count: bool = False

    def text(self, is_exact: bool) -> str:
        impact = weighted(dict(enumerate(self.atoms.values())), "y") + "".join(
            f"\n + {cost!r} x{site}" for site, cost in self.costs.items() if cost)
        if self.target is None:
            lines = ["Maximize", weighted(self.values), "Subject To", f"{impact} <= {self.max_impact!r}"]
        else:
            lines = ["Minimize", impact, "Subject To",
                     f"{weighted(self.values)} {'=' if is_exact else '>='} {self.target!r}"]
        lines += [f" r{i}: {row}" for i, row in enumerate(self.rows)]
        lines += ["Bounds", *(f" 0 <= y{i} <= 1" for i in range(len(self.atoms)))]
        return "\n".join([*lines, "Binaries", *(f" x{site}" for site in self.values), "End", ""])


def covering_rows(atoms: Atoms, spacing: Spacing) -> list[str]:
    clashes = {square: mask_of(spacing.clashes(square)) for square in spacing.centres if spacing.distance}
    rows = [f"y{i} {terms('-', clique)} >= 0"
            for i, atom in enumerate(atoms) for clique in cover_atom(atom, clashes)]
    return rows + [f"{terms('+', clique)} <= 1" for clique in cover_clashes(clashes)]


def case_model(database: Database, case: Case) -> Model:
    places = database.rows(f"""SELECT id::text, ST_X(ST_Centroid(geom)), ST_Y(ST_Centroid(geom))
                               FROM {case.squares} s ORDER BY s.id""")
    number = {key: square for square, (key, _, _) in enumerate(places)}
    centres = {number[key]: (x, y) for key, x, y in places}
    atoms = {tuple(number[key] for key in keys): weight for keys, weight in database.rows(
        "SELECT covered_by, weight FROM minpu_coverage(%s, %s)", case.points, case.squares)}
    own = [0.0] * len(places)
    for atom, weight in atoms.items():
        for square in atom:
            own[square] += weight

    distances = dict.fromkeys(centres, case.min_distance)
    limit = greedy_weight(atoms, own, Spacing(centres, distances), case.p)
    kept = {square: centre for square, centre in centres.items() if own[square] <= limit}
    merged: Atoms = defaultdict(float)
    for atom, weight in atoms.items():
        merged[tuple(square for square in atom if square in kept)] += weight
    merged.pop((), None)
    return Model(merged, dict.fromkeys(kept, 1), {}, covering_rows(merged, Spacing(kept, distances)),
                 case.p, is_count=True)


def as_points(database: Database, study: Study) -> str:
    """The people's table; or for a raster, points as far apart as minpu's pieces are wide."""
    if not database.rows("SELECT 1 FROM pg_attribute WHERE attrelid = %s::regclass AND attname = 'rast'",
                         study.people):
        return study.people
    database.rows(f"""
        DROP TABLE IF EXISTS pg_temp.pieces, pg_temp.places;
        CREATE TEMP TABLE places AS SELECT geom FROM {study.sites};
        CREATE INDEX ON places USING gist (geom);
        CREATE TEMP TABLE pieces AS
        WITH cells AS MATERIALIZED (
            SELECT cell.geom, val, ST_PixelWidth(rast) AS side, ceil(16 * ST_PixelWidth(rast) / %s)::int AS n
            FROM {study.people}, ST_PixelAsCentroids(rast) cell
            WHERE val > 0 AND EXISTS (
                SELECT FROM places s WHERE ST_DWithin(s.geom, cell.geom, %s + ST_PixelWidth(rast))))
        SELECT ST_Translate(geom, side * ((i - 0.5) / n - 0.5), side * ((j - 0.5) / n - 0.5)) AS geom,
               val / n / n AS weight FROM cells, generate_series(1, n) i, generate_series(1, n) j;
        CREATE INDEX ON pieces USING gist (geom);
        ANALYZE pieces""", study.arguments["radius"], study.arguments["radius"])
    return "pieces"


def study_model(database: Database, study: Study) -> Model:
    """Counts with PostGIS, for points or square cells in one projected SRID and sites with whole ids."""
    given = study.arguments
    people = as_points(database, study)
    sites = database.rows(f"""SELECT id, ST_X(geom), ST_Y(geom), {given.get('value', 1)}::float8,
                              {given.get('cost', 0)}::float8, {given.get('zone', 'NULL')}::text,
                              {given.get('fixed', 'false')}, {given.get('min_distance', 0)}::float8
                              FROM {study.sites}""")
    shares = [*given.get("fade", [1]), 0]
    atoms: Atoms = defaultdict(float)
    for ring in range(len(shares) - 1):
        for ids, weight in database.rows(
                f"""SELECT array_agg(s.id ORDER BY s.id), max(p.weight)::float8 FROM {people} p
                    JOIN {study.sites} s ON ST_DWithin(p.geom, s.geom, {given['radius']} * %s)
                    GROUP BY p.ctid""", (ring + 1) / (len(shares) - 1)):
            atoms[tuple(ids)] += weight * (shares[ring] - shares[ring + 1])
    centres = {site[0]: (site[1], site[2]) for site in sites}
    rows = covering_rows(atoms, Spacing(centres, {site[0]: site[7] for site in sites}))
    rows += [f"x{site[0]} = 1" for site in sites if site[6] or site[0] in given.get("require", ())]
    rows += [f"x{site} = 0" for site in given.get("refuse", ())]
    zones: dict[str, dict[int, float]] = defaultdict(dict)
    for site in sites:
        zones[site[5]][site[0]] = site[3]
    for argument, sense in (("zone_min", ">="), ("zone_max", "<=")):
        for zone, values in zones.items():
            limit = given.get(argument)
            limit = limit.get(zone) if isinstance(limit, dict) else limit
            limit = given["target"] * float(limit[:-1]) / 100 if isinstance(limit, str) else limit
            if zone is not None and limit is not None:
                rows.append(f"{weighted(values)} {sense} {limit!r}")
    return Model(atoms, {site[0]: site[3] for site in sites}, {site[0]: site[4] for site in sites}, rows,
                 given.get("target"), given.get("max_impact"),
                 "target" in given and not {"value", "zone", "fixed", "require"} & set(given))
