"""minpu beside HiGHS, CBC and plain SQL, on the same cases."""

import json
import re
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from database import Case, Database, print_header, print_row
from model import write_model

# A peer checks its clock only now and then, and must first read the model.
GRACE_SECONDS = 15


@dataclass
class Outcome:
    seconds: float
    covered: float | None = None
    bound: float | None = None

    def cells(self) -> list[str]:
        weights = ["-" if value is None or abs(value) > 1e49 else f"{round(value, 3):.12g}"
                   for value in (self.covered, self.bound)]
        return [f"{self.seconds:.3g}", *weights]


def run_minpu(database: Database, case: Case) -> Outcome:
    seconds, rows = database.timed(
        "SELECT covered_weight, bound, square_id FROM minpu_solve(%s, %s, %s, min_distance => %s)",
        case.points, case.squares, case.p, case.min_distance)
    return Outcome(seconds, *rows[0][:2])


def run_plain_sql(database: Database, case: Case) -> Outcome:
    seconds, rows = database.timed(f"""
        SELECT s.id::text FROM {case.squares} s
        LEFT JOIN {case.points} p ON ST_Intersects(s.geom, p.geom)
        GROUP BY s.id ORDER BY coalesce(sum(p.weight), 0), s.id LIMIT {case.p}""")
    covered = database.rows("""
        SELECT coalesce(sum(weight), 0) FROM minpu_coverage(
            %s, format('SELECT * FROM %%s WHERE id::text = ANY (%%L)', %s, %s::text[]))""",
                            case.points, case.squares, [row[0] for row in rows])
    return Outcome(seconds, covered[0][0])


def output_of(command: list[str], limit: float) -> str | None:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True,
                              timeout=limit + GRACE_SECONDS).stdout
    except subprocess.TimeoutExpired:
        return None


def run_highs(model: Path, limit: float) -> Outcome:
    script = Path(__file__).with_name("highs.js")
    # The flags compile the WebAssembly before the clock starts.
    node = ["node", "--no-liftoff", "--no-wasm-lazy-compilation"]
    output = output_of([*node, str(script), str(model), str(limit)], limit)
    if output is None:
        return Outcome(limit)
    seconds, covered, bound = json.loads(output)
    return Outcome(min(seconds, limit), covered, bound)


def run_cbc(model: Path, limit: float) -> Outcome:
    output = output_of(["cbc", str(model), "timeMode", "elapsed", "sec", str(limit), "solve"], limit)
    if output is None:
        return Outcome(limit)

    def figure(label: str) -> float | None:
        match = re.search(rf"^{re.escape(label)}:\s+(\S+)", output or "", re.MULTILINE)
        return float(match[1]) if match else None

    seconds, covered = figure("Time (Wallclock seconds)"), figure("Objective value")
    if seconds is None:
        raise RuntimeError(f"CBC printed no time:\n{output}")
    proven = "Optimal solution found" in output
    return Outcome(min(seconds, limit), covered, covered if proven else figure("Lower bound"))


def summarise(label: str, ratios: list[float]) -> None:
    if ratios:
        print(f"{label}: {statistics.geometric_mean(ratios):.3g} times minpu's time by geometric "
              f"mean over {len(ratios)} cases, and at least {min(ratios):.3g} times")


def compare(database: Database, cases: list[Case], peers: list[str], limit: float) -> None:
    runners = {"HiGHS": run_highs, "CBC": run_cbc}
    results: list[tuple[Case, dict[str, Outcome]]] = []
    print_header("squares", "p", "apart",
                 *(cell for name in ["minpu", *peers] for cell in (f"{name} s", "covered", "bound")),
                 "SQL s", "covered")
    for case in cases:
        outcomes = {"minpu": run_minpu(database, case)}
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "model.lp")
            if peers:
                model.write_text(write_model(database, case))
            outcomes |= {peer: runners[peer](model, limit) for peer in peers}
        cells = [cell for outcome in outcomes.values() for cell in outcome.cells()]
        if not case.min_distance:
            outcomes["SQL"] = run_plain_sql(database, case)
        print_row(case.squares, case.p, f"{case.min_distance:g}", *cells,
                  *(outcomes["SQL"].cells()[:2] if "SQL" in outcomes else "--"))
        results.append((case, outcomes))

    def ratios(name: str, spaced: bool, slower_than: float = 0) -> list[float]:
        return [outcomes[name].seconds / outcomes["minpu"].seconds for case, outcomes in results
                if bool(case.min_distance) == spaced and outcomes[name].seconds > slower_than]

    print()
    for peer in peers:
        summarise(f"{peer}, where it needs over a second", ratios(peer, False, 1))
        summarise(f"{peer}, with spacing", ratios(peer, True))
    summarise("Plain SQL", ratios("SQL", False))
