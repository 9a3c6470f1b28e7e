"""The three methods on the same cases, the cost of answering many questions, and the envelope DAG's size."""

import math

import psycopg2

from database import Case, Database, Study, print_header, print_row


def compare_methods(database: Database, cases: list[Case]) -> None:
    print_header("squares", "p", "method", "squares chosen", "covered", "bound", "seconds")
    for case in cases:
        for method in ("auto", "shifted", "paper"):
            try:
                seconds, rows = database.timed(
                    "SELECT count(*), max(covered_weight), max(bound) "
                    "FROM minpu_solve(%s, %s, %s, method => %s)",
                    case.points, case.squares, case.p, method)
                cells = [*(f"{value:.12g}" for value in rows[0]), f"{seconds:.3f}"]
            except psycopg2.Error as error:
                if error.pgcode != "54000":
                    raise
                cells = ["past its limits", *"---"]
            print_row(case.squares, case.p, method, *cells)


def compare_curves(database: Database, cases: list[Case]) -> None:
    print_header("squares", "p", "one solve, s", "curve, s", "times", "rows proven")
    for case in cases:
        values = (case.points, case.squares, case.p, case.min_distance)
        one, _ = database.timed("SELECT seq FROM minpu_solve(%s, %s, %s, min_distance => %s)", *values)
        curve, rows = database.timed(
            "SELECT status FROM minpu_curve(%s, %s, %s, min_distance => %s)", *values)
        print_row(case.squares, case.p, f"{one:.4f}", f"{curve:.4f}", f"{curve / one:.1f}",
                  rows.count(("optimal",)))


def compare_extras(database: Database, studies: list[Study]) -> None:
    print_header("study", "one solve, s", "explain, times that", "sites", "proven", "trade-off, times that")
    for study in studies:
        one, _ = database.timed(f"SELECT seq FROM {study.call()}")
        explain, rows = database.timed(f"SELECT status FROM {study.call('minpu_explain')}")
        tradeoff, _ = database.timed(f"SELECT status FROM {study.call('minpu_tradeoff')}")
        print_row(study.name, f"{one:.3f}", f"{explain / one:.1f}", len(rows), rows.count(("optimal",)),
                  f"{tradeoff / one:.1f}")


def envelope_growth(database: Database) -> None:
    """Centres within a third of a side share one grid point, and no budget prunes a node."""
    points, _ = database.generate("around", 20_000, 4, 1)
    database.rows("SET minpu.work_limit = 1e12; SET minpu.memory_limit = '4GB'")
    print_header("squares on one grid point", "subsets", "nodes", "growth exponent")
    before: tuple[int, int] | None = None
    for count in (8, 16, 24, 32, 40, 48):
        squares = f"""SELECT id, ST_Expand(ST_MakePoint(850 + (id * 0.7548776662 % 1) * 300,
                      850 + (id * 0.5698402910 % 1) * 300), 500) AS geom
                      FROM generate_series(1, {count}) id"""
        blocks, total = database.noticed(
            r"(\d+) blocks, (\d+) nodes",
            "SELECT FROM minpu_densest(%s, %s, 'infinity', method => 'paper')", points, squares)[0]
        nodes = int(total) // int(blocks)
        exponent = f"{math.log(nodes / before[1], count / before[0]):.1f}" if before else "-"
        print_row(count, f"{2 ** count:.1e}", f"{nodes:,}", exponent)
        before = (count, nodes)
