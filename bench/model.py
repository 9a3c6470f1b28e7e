"""The integer program that a careful user would write, in LP format.

A binary x for each square that does not alone cover more than greedy's answer, a y for each group
of points with y >= x for each square over it, sum(x) = p, and the weighted sum of y to minimise.
Under spacing, the squares that are too close are covered by cliques: at most one of a clique is
chosen, and a group's y is at least the sum over each clique of its squares.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator

from database import Case, Database

Atoms = dict[tuple[int, ...], float]


class Spacing:
    def __init__(self, centres: dict[int, tuple[float, float]], distance: float) -> None:
        self.centres = centres
        self.distance = distance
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
                if other != square and math.dist(centre, self.centres[other]) < self.distance]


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


def write_model(database: Database, case: Case) -> str:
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

    limit = greedy_weight(atoms, own, Spacing(centres, case.min_distance), case.p)
    kept = {square: centre for square, centre in centres.items() if own[square] <= limit}
    merged: Atoms = defaultdict(float)
    for atom, weight in atoms.items():
        merged[tuple(square for square in atom if square in kept)] += weight
    merged.pop((), None)
    spacing = Spacing(kept, case.min_distance)
    clashes = {square: mask_of(spacing.clashes(square)) for square in kept if case.min_distance}

    lines = ["Minimize", " covered: 0 none"]
    lines += [f" + {weight!r} y{i}" for i, weight in enumerate(merged.values())]
    lines += ["Subject To", f" count: {terms('+', list(kept))} = {case.p}"]
    rows = [f"y{i} {terms('-', clique)} >= 0"
            for i, atom in enumerate(merged) for clique in cover_atom(atom, clashes)]
    rows += [f"{terms('+', clique)} <= 1" for clique in cover_clashes(clashes)]
    lines += [f" r{i}: {row}" for i, row in enumerate(rows)]
    lines += ["Bounds", *(f" 0 <= y{i} <= 1" for i in range(len(merged)))]
    lines += ["Binaries", *(f" x{square}" for square in kept), "End", ""]
    return "\n".join(lines)
