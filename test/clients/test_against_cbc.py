"""Plans of 50 to 400 sites against CBC: reductions that never fire on ten sites could hide a false proof."""

import random
import sys

import pytest
from helpers import PROJECT

sys.path.append(str(PROJECT / "bench"))
from database import Database, Study  # noqa: E402
from model import study_model, weighted  # noqa: E402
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


def study_with_every_key(database, seed):
    dice = random.Random(seed)
    people, sites = database.wind_farms(f"hamlets_{seed}", 600, dice.choice([80, 150]), 3)
    database.rows(f"""
        UPDATE {people} SET weight = 1 + hashint4(weight + {seed}) & 63;
        ALTER TABLE {sites} ADD reach int, ADD apart int;
        UPDATE {sites} SET reach = 1000 + 500 * (hashint4(id::int + {seed}) & 3),
                           apart = 300 * (hashint4(id::int - {seed}) & 3)""")
    [(count, total)] = database.rows(f"SELECT count(*), sum(kw) FROM {sites}")
    required, *others = dice.sample(range(1, count + 1), 25)
    return Study(str(seed), people, sites, {
        "target": total // 5, "value": "kw", "cost": "toll", "radius": "reach", "min_distance": "apart",
        "fade": [1, 0.5], "zone": "region", "zone_min": "4%", "zone_max": "75%", "require": [required],
        "refuse": others[:6], "proposal": others[4:], "differ": dice.choice([0.3, 0.6])})


@pytest.fixture
def client(minpu, monkeypatch):
    monkeypatch.setenv("PGDATABASE", minpu.env["PGDATABASE"])
    return Database()


def range_by_cbc(model):
    """CBC may run out of time with only a bound."""
    theirs = run_cbc(model, 10)
    if theirs.bound is None:
        pytest.skip("CBC stopped without a bound")
    unsolved = 0 if model.target is None else float("inf")
    return sorted((unsolved if theirs.best is None else abs(theirs.best), abs(theirs.bound)))


@pytest.mark.parametrize("seed", range(40))
def test_cbc_agrees(client, seed):
    study = random_study(client, seed)
    reached = "impact" if "target" in study.arguments else "total_value"
    [(ours, status)] = client.rows(f"SELECT max({reached}), max(status) FROM {study.call()}")
    assert status == "optimal"
    low, high = range_by_cbc(study_model(client, study))
    assert low - 1e-4 <= ours <= high + 1e-4


@pytest.mark.parametrize("seed", range(12))
def test_cbc_agrees_with_every_key_and_the_second_alternative(client, seed):
    study = study_with_every_key(client, seed)
    model = study_model(client, study)
    (first, keys), *later = client.rows("SELECT impact, site_keys FROM minpu_alternatives(%s::jsonb)",
                                        study.as_json(alternatives=2))
    low, high = range_by_cbc(model)
    assert low - 1e-4 <= first <= high + 1e-4

    given = study.arguments["require"]
    own = [int(key) for key in keys if int(key) not in given]
    near = dict(client.rows(f"""SELECT s.id, s.kw FROM {study.sites} s JOIN {study.sites} c
                                ON ST_DWithin(s.geom, c.geom, c.reach)
                                WHERE c.id = ANY (%s) AND s.id <> ALL (%s)""", own, given))
    model.rows.append(f"{weighted(near)} <= {(1 - study.arguments['differ']) * sum(map(near.get, own))}")
    if later:
        low, high = range_by_cbc(model)
        assert low - 1e-4 <= later[0][0] <= 1.05 * high
    else:
        assert run_cbc(model, 10).best is None
