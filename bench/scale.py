"""How time and memory grow with the input."""

from database import Database, print_header, print_row

SOLVE = ("SELECT max(covered_weight), max(bound), max(status) "
         "FROM minpu_solve(%s, %s, %s, epsilon => %s)")


def measure(database: Database, label: str, points: str, squares: str, p: int,
            epsilon: float = 0) -> tuple[float, float]:
    seconds, rows = database.timed(SOLVE, points, squares, p, epsilon)
    peak = database.noticed(r"peak of (\d+) kB", SOLVE, points, squares, p, epsilon)
    megabytes = int(peak[0][0]) / 1024
    print_row(label, f"{seconds:.3f}", f"{megabytes:.1f}", *(cell or "-" for cell in rows[0]))
    return seconds, megabytes


def growth(label: str, small: tuple[float, float], large: tuple[float, float]) -> str:
    return (f"{label}: {large[0] / small[0]:.1f} times the time, "
            f"{large[1] / small[1]:.2f} times the memory")


def scale(database: Database) -> None:
    database.rows("SET max_parallel_workers_per_gather = 0")
    print_header("input", "seconds", "peak MB", "covered", "bound", "status")

    points, squares = database.generate("shallow", 3_000_000, 10_000, 1)
    scan, _ = database.timed(f"SELECT sum(ST_X(geom) + ST_Y(geom)) FROM {points}")
    print_row("a scan of 3,000,000 points", f"{scan:.3f}", *"----")
    many = measure(database, "3,000,000 points, 10,000 squares one deep", points, squares, 100)
    more = measure(database, "30,000,000 points, the same squares",
                   *database.generate("crowded", 30_000_000, 10_000, 1), 100)
    database.rows("DROP TABLE crowded")

    points, squares = database.generate("small", 500_000, 50_000, 4)
    small = measure(database, "500,000 points, 50,000 squares four deep", points, squares, 1000, 0.01)
    large = measure(database, "5,000,000 points, 500,000 squares four deep",
                    *database.generate("large", 5_000_000, 500_000, 4), 1000, 0.01)

    database.rows(f"""CREATE TABLE circles AS
                      SELECT id, ST_Buffer(ST_Centroid(geom), 566, 8) AS geom FROM {squares}""")
    square = measure(database, "reading alone (p = 0): 500,000 points, squares", points, squares, 0)
    circle = measure(database, "the same, 32-sided circles of equal area", points, "circles", 0)

    print(f"\nThe whole call: {many[0] / scan:.2f} times the scan")
    print(growth("Ten times the points", many, more))
    print(growth("Ten times the points and squares", small, large))
    print(growth("Circles against squares", square, circle))
