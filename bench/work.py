"""How long the default work limit takes, on inputs of every kind that meet it."""

import time
from collections import deque

from database import Database, print_header, print_row


def hard_calls(database: Database) -> dict[str, str]:
    deep = "'{}', '{}'".format(*database.generate("deep", 20_000, 5_000, 16))
    large = "'{}', '{}'".format(*database.generate("large", 5_000_000, 500_000, 4))
    wind = "'{}', '{}'".format(*database.wind_farms("villages", 200_000, 25_000, 3000))
    database.rows("""
        CREATE TABLE lattice AS SELECT * FROM minpu_lattice(ST_MakeEnvelope(0, 0, 17000, 17000), 1000, 100);
        CREATE TABLE items AS SELECT id, 1 + hashint4(id) & 255 AS worth FROM generate_series(1, 85) id;
        CREATE TABLE shared AS
        SELECT 1 + hashint4(-n) & 255 AS weight,
               ARRAY(SELECT id FROM items WHERE hashint4(1000 * n + id) & 7 = 0) AS covered_by
        FROM generate_series(1, 100) n;
        CREATE TABLE copies AS SELECT generate_series(1, 85 * 40) AS id;
        CREATE TABLE copied AS
        SELECT weight,
               ARRAY(SELECT id + 85 * k FROM unnest(covered_by) id, generate_series(0, 39) k) AS covered_by
        FROM shared""")
    return {
        "5,000 squares 16 deep": f"minpu_solve({deep}, 250)",
        "their curve": f"minpu_curve({deep}, 250)",
        "the most within a weight": f"minpu_densest({deep}, 400)",
        "with spacing": f"minpu_solve({deep}, 900, min_distance => 400)",
        "a 100 m lattice, 500 m apart": "minpu_solve('deep', 'lattice', 600, min_distance => 500)",
        "85 sites that share most points": "minpu_plan('shared', 'items', NULL, 9000, value => 'worth')",
        "the same, copied 40 times": "minpu_solve('copied', 'copies', 700)",
        "3,000 zones": f"minpu_plan({wind}, 12e6, radius => 2000, value => 'kw', zone => 'region', "
                       "zone_min => '600', zone_max => '12000')",
        "500,000 squares": f"minpu_solve({large}, 50000)",
    }


def work(database: Database) -> None:
    calls = hard_calls(database)
    print_header("input", "seconds of search", "largest gap", "status")
    for label, call in calls.items():
        database.connection.notices = deque()  # a list would keep only the last fifty
        database.rows("SET minpu.progress = on")
        started = time.perf_counter()
        [(gap, status)] = database.rows(f"SELECT max(gap), min(status) FROM {call}")
        notices = database.connection.notices
        reading = next(float(notice.split()[2]) for notice in notices if "rows of" in notice)
        print_row(label, f"{time.perf_counter() - started - reading:.1f}", f"{gap:.1%}", status)
