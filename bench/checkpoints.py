"""The longest time for which a call cannot be cancelled, on ten times the usual number of sites."""

from database import Database, Study, print_header, print_row

FUNCTIONS = ["plan", "explain", "tradeoff", "report", "assess", "burden", "alternatives", "rank"]


def checkpoints(database: Database) -> None:
    study = Study("wind", *database.wind_farms("villages", 2_000_000, 250_000, 3000),
                  {"radius": 2000, "value": "kw", "target": 1e8, "steps": 2})
    options: dict[str, dict[str, object]] = {
        "a target": {},
        "max_impact": {"target": None, "max_impact": 1e6},
        "fading and costs": {"fade": [1, 0.5], "cost": "toll"},
        "3,000 zones": {"zone": "region", "zone_min": 3000, "zone_max": 90000},
        "spacing": {"min_distance": 500},
    }
    database.rows("SET minpu.work_limit = 3e8")
    print_header("ms, with", *FUNCTIONS)
    for label, changes in options.items():
        calls = [f"SELECT FROM minpu_{name}(%s::jsonb)" for name in FUNCTIONS]
        found = [database.noticed(r"at most (\d+) ms", call, study.as_json(**changes)) for call in calls]
        print_row(label, *(matches[0][0] for matches in found))
