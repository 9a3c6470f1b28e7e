"""How promptly a call stops, and whether its memory stays within the limit. Linux only."""

import re
import time
from pathlib import Path

import psycopg2

from database import Database, print_header, print_row


def attempt(database: Database, call: str) -> tuple[float, str]:
    started = time.perf_counter()
    try:
        outcome = str(database.rows(f"SELECT max(status) FROM {call}")[0][0])
    except psycopg2.Error as error:
        outcome = f"{error.pgcode} {error.diag.message_detail or ''}"
    return time.perf_counter() - started, outcome


def worst_cancel(database: Database, call: str, span: float) -> float:
    """Tries twenty timeouts, spread over the call's first `span` seconds."""
    delays = []
    for step in range(1, 21):
        timeout = span * step / 20
        database.rows("SET statement_timeout = %s", round(1000 * timeout))
        seconds, outcome = attempt(database, call)
        database.rows("RESET statement_timeout")
        if outcome.startswith("57014"):
            delays.append(seconds - timeout)
    return max(delays)


def promptness(database: Database) -> None:
    large = "'{}', '{}'".format(*database.generate("large", 5_000_000, 500_000, 4))
    deep = "'{}', '{}'".format(*database.generate("deep", 20_000, 5_000, 16))
    print_header("call", "worst delay of a cancel, ms", "worst delay of time_limit, ms")
    for call, span in [
        (f"minpu_solve({large}, 20000", 6),
        (f"minpu_solve({deep}, 250", 4),
        (f"minpu_solve({deep}, 100, min_distance => 400", 2),
        (f"minpu_curve({deep}, 250", 2),
        (f"minpu_densest({deep}, 1000", 2),
        (f"minpu_solve({deep}, 250, 0.2, method => 'shifted'", 2),
        (f"minpu_solve({deep}, 250, method => 'paper'", 2),
    ]:
        # The input is always read, and a first answer found, however short the limit.
        reading = attempt(database, f"{call}, time_limit => '1 ms')")[0]
        limits = [1.2 * reading + step / 5 for step in range(1, 6)]
        late = max(attempt(database, f"{call}, time_limit => '{limit} s')")[0] - limit
                   for limit in limits)
        cancel = worst_cancel(database, call + ")", span)
        print_row(call + ")", f"{1000 * cancel:.0f}", f"{1000 * late:.0f}")

    read, done = database.noticed(r"minpu (\S+) s: (?:read \d+ rows|done)",
                                  f"SELECT FROM minpu_solve({large}, 1000, time_limit => '1 ms')")
    print(f"\nWith a time_limit that passes while 500,000 squares are read, the first answer comes "
          f"{1000 * (float(done[0]) - float(read[0])):.0f} ms after the reading")


def process_megabytes(pid: int, field: str) -> int:
    match = re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(match[1]) // 1024 if match else 0


def under_a_cap(label: str, call: str, limit: int) -> None:
    """The system refuses the backend more than the limit and 64 MB, so an excess is error 53200."""
    database = Database()
    pid = database.rows("SELECT pg_backend_pid(), postgis_lib_version()")[0][0]
    cap = (process_megabytes(pid, "VmData") + limit + 64) << 20
    database.rows(f"COPY (SELECT WHERE false) TO PROGRAM 'prlimit --pid {pid} --data={cap}'")
    database.rows(f"SET minpu.memory_limit = '{limit}MB'")
    seconds, outcome = attempt(database, call)
    print_row(label, limit, f"{seconds:.1f}", outcome)


def memory(database: Database) -> None:
    points = "SELECT ST_MakePoint(n, 0) FROM generate_series(1, {}) n"
    squares = "SELECT id, ST_MakeEnvelope({}, -1, 30000, 1) FROM generate_series(1, {}) id"
    stacked = f"minpu_solve('{points.format(20000)}', '{squares.format(0, 20000)}', 100)"
    stepped = f"minpu_solve('{points.format(24000)}', '{squares.format('id', 24000)}', 100)"
    print_header("input", "limit, MB", "seconds", "outcome")
    under_a_cap("20,000 squares over the same 20,000 points", stacked, 64)
    under_a_cap("288 million pairs of a square and an atom", stepped, 1024)
    under_a_cap("the same, in arrays above 1 GB", stepped, 4096)
    for limit in (256, 512, 640):
        under_a_cap("500,000 squares", "minpu_solve('large', 'large_squares', 1000)", limit)
    under_a_cap("5,000 squares, 16 deep", "minpu_solve('deep', 'deep_squares', 250)", 16)

    pid = database.rows("SELECT pg_backend_pid()")[0][0]
    sizes = []
    for call in range(220):
        database.rows("SET statement_timeout = %s", 20 + call % 20 * 10)
        attempt(database, f"minpu_solve('deep', 'deep_squares', {(250, 0, 9999)[call % 3]})")
        sizes.append(process_megabytes(pid, "RssAnon"))
    print(f"\nThe backend's own memory over 200 calls, a third each cancelled, finished and "
          f"failed: {max(sizes[:20])} MB before, {max(sizes[-20:])} MB after")


def limits(database: Database) -> None:
    promptness(database)
    memory(database)
