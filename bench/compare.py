"""minpu beside HiGHS, CBC and plain SQL, on the same cases."""

import statistics

from database import Case, Database, Study, print_header, print_row
from model import case_model, study_model
from peers import PEERS, Outcome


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


def summarise(label: str, ratios: list[float]) -> None:
    if ratios:
        print(f"{label}: {statistics.geometric_mean(ratios):.3g} times minpu's time by geometric "
              f"mean over {len(ratios)} cases, and at least {min(ratios):.3g} times")


def compare(database: Database, cases: list[Case], peers: list[str], limit: float) -> None:
    results: list[tuple[Case, dict[str, Outcome]]] = []
    print_header("squares", "p", "apart",
                 *(cell for name in ["minpu", *peers] for cell in (f"{name} s", "covered", "bound")),
                 "SQL s", "covered")
    for case in cases:
        outcomes = {"minpu": run_minpu(database, case)}
        if peers:
            model = case_model(database, case)
            outcomes |= {peer: PEERS[peer](model, limit) for peer in peers}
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
        summarise(peer, ratios(peer, False))
        summarise(f"{peer}, where it needs over a second", ratios(peer, False, 1))
        summarise(f"{peer}, with spacing", ratios(peer, True))
    summarise("Plain SQL", ratios("SQL", False))


def compare_studies(database: Database, studies: list[Study], peers: list[str], limit: float) -> None:
    ratios: dict[str, list[float]] = {peer: [] for peer in peers}
    print_header("study", *(cell for name in ["minpu", *peers] for cell in (f"{name} s", "best", "bound")),
                 "greedy")
    for study in studies:
        reached = "impact" if "target" in study.arguments else "total_value"
        seconds, rows = database.timed(f"SELECT max({reached}), max(bound) FROM {study.call()}")
        outcomes = [PEERS[peer](study_model(database, study), limit) for peer in peers]
        ours = Outcome(seconds, *rows[0])
        # The first answer takes the site that adds the least for its value, and counts again.
        [(greedy,)] = database.rows(f"SET minpu.work_limit = 0; SELECT max({reached}) FROM {study.call()}")
        database.rows("RESET minpu.work_limit")
        print_row(study.name, *(cell for one in [ours, *outcomes] for cell in one.cells()), f"{greedy:.12g}")
        for peer, outcome in zip(peers, outcomes):
            ratios[peer].append(outcome.seconds / seconds)
    print()
    for peer in peers:
        summarise(peer, ratios[peer])
