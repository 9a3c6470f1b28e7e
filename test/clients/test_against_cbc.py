"""Plans of 50 to 400 sites against CBC: reductions that never fire on ten sites could hide a false proof."""

import random
import sys

import pytest
from helpers import PROJECT

sys.path.append(str(PROJECT / "bench"))
from database import Database, Study  # noqa: E402
from model import study_model  # noqa: E402
from peers import run_cbc  # noqa: E402


def random_study(database, seed):
    dice = random.Random(seed)
    n_sites = dice.choice([50, 80, 120, 200, 400])
    people, sites = database.wind_farms(f"villages_{seed}", dice.choice([3, 10]) * n_sites, n_sites,
                                        dice.choice([2, 5, 12]))
    database.rows(f"""
        UPDATE {people} SET weight = 1 + hashint4(weight + {seed}) & {dice.choice([3, 1023])};
        UPDATE {sites} SET region = (region + (hashint4(id::int + {seed}) & 15 = 0)::int) %% 12,
                           kw = kw / %s * (hashint4(id::int - {seed}) & 31 > 0)::int;
        ALTER TABLE {sites} ADD built boolean GENERATED ALWAYS AS (id = 7) STORED""", dice.choice([1, 500]))
    optional = {"value": "kw", "cost": "toll", "fixed": "built", "fade": [1, 0.5], "min_distance": 500}
    arguments = {name: value for name, value in optional.items() if dice.random() < 0.5}
    value = arguments.get("value", 1)
    held = dict(database.rows(f"SELECT region::text, sum({value}) FROM {sites} GROUP BY 1"))
    arguments["radius"] = dice.choice([1500, 2500, 4000])
    if dice.random() < 0.75:
        arguments["zone"] = "region"
        arguments["zone_min"] = {zone: int(value * dice.uniform(0, 0.4)) for zone, value in held.items()}
        arguments["zone_max"] = {zone: int(value * dice.uniform(0.45, 0.9)) + max(held.values()) // 10
                                 for zone, value in held.items() if dice.random() < 0.5}
    study = Study(str(seed), people, sites, {**arguments, "target": int(sum(held.values()) * 0.35)})
    if seed % 2:
        [(impact,)] = database.rows(f"SELECT max(impact) FROM {study.call()}")
        study.arguments = {**arguments, "max_impact": round(impact * dice.choice([1, 1.3]) + 0.25)}
    return study


@pytest.mark.parametrize("seed", range(40))
def test_cbc_agrees(minpu, monkeypatch, seed):
    monkeypatch.setenv("PGDATABASE", minpu.env["PGDATABASE"])
    database = Database()
    study = random_study(database, seed)
    reached = "impact" if "target" in study.arguments else "total_value"
    [(ours, status)] = database.rows(f"SELECT max({reached}), max(status) FROM {study.call()}")
    theirs = run_cbc(study_model(database, study), 10)
    assert status == "optimal"
    if theirs.bound is None:
        pytest.skip("CBC stopped without a bound")
    # CBC may run out of time with only a bound.
    unsolved = float("inf") if reached == "impact" else 0
    low, high = sorted((unsolved if theirs.best is None else abs(theirs.best), abs(theirs.bound)))
    assert low - 1e-4 <= ours <= high + 1e-4
