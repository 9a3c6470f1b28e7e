"""The command as a whole: its keys, its outputs, and its private server."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from command_helpers import COMMAND, ENV, features, minpu, processes_in
from helpers import HARD_TABLES, PROJECT, run

FILES = ["--people", "homes.gpkg", "--sites", "turbine_sites.gpkg"]
SIMPLE = [*FILES, "--target", 5, "--radius", 900, "--alternatives", 1]


@pytest.fixture
def folder(county):
    """With the county as files, and a folder for temporary files. Anyone may use it."""
    with tempfile.TemporaryDirectory() as name:
        county.psql("""ALTER TABLE turbine_sites ADD value text, ADD built boolean, ADD since date,
                       ADD reach int;
                       UPDATE turbine_sites SET value = $$Tô'"%s{}$$ || id, built = id = 101,
                           since = '2020-02-03',
                                                reach = 900 + id % 2 * 300""")
        for layer in ("homes", "turbine_sites", "districts"):
            run("ogr2ogr", f"{name}/{layer}.gpkg", "PG:", layer, env=county.env)
        os.mkdir(f"{name}/tmp")
        for path in (name, f"{name}/tmp"):
            os.chmod(path, 0o777)
        yield Path(name)


def assert_nothing_is_left(folder):
    assert not list((folder / "tmp").iterdir()) and not processes_in(folder / "tmp")
    assert not list(folder.rglob(".minpu-*"))


def test_every_key_is_a_flag(tmp_path):
    keys = re.findall(r'\[KEY_\w+\] = \{"(\w+)"', (PROJECT / "src/pg/study/keys.c").read_text())
    printed = minpu(tmp_path, "--help").stdout
    assert len(keys) > 25 and all(f"--{key.replace('_', '-')} " in printed for key in keys)


def test_flags_give_the_plan_of_the_same_study_in_sql(county, folder):
    study = {"target": 60, "value": "mw", "radius": "reach", "min_distance": 500, "fade": [1, 0.5],
             "fixed": "built",
             "zone": "district", "zone_min": {"Alder": 10, "Birch": "10%"}, "zone_max": "60%",
             "require": [700],
             "refuse": [300, 302], "proposal": "built", "label": "value", "unit": "MW", "alternatives": 1}
    expected = json.loads(county.psql(f"""SELECT jsonb_agg(p) FROM minpu_plan(
        '{json.dumps({"people": "homes", "sites": "turbine_sites", **study})}') p"""))
    done = minpu(folder, *FILES, *"""--target 60 --value mw --radius reach --min-distance 500 --fade 1,0.5
        --fixed built --zone district --zone-min Alder=10,Birch=10% --zone-max 60% --require 700 --refuse
            300,302
        --proposal built --label value --unit MW --alternatives 1 --outlines districts.gpkg --rank""".split(),
                 env={**ENV, "TMPDIR": str(folder / "tmp"), "PGHOST": "/nowhere", "PGSERVICE": "absent"})

    plan = features(folder)
    for column in ("site_id", "zone", "fixed", "impact", "status"):
        assert [site[column] for site in plan] == [row[column] for row in expected]
    assert {key: plan[0][key] for key in ("id", "value", "value_2", "since", "wkt")} == {
        "id": 101, "value": """Tô'"%s{}101""", "value_2": 4.2, "since": "2020/02/03",
        "wkt": "POINT ({} {})".format(*expected[0]["geom"]["coordinates"])}
    assert {site["id"] for site in features(folder, "rank") if site["chosen"]} == {site["id"]
                                                                                   for site in plan}
    assert len(features(folder, "rank")) == 426
    assert "426 sites to choose from" in done.stdout and "It is proven" in done.stdout
    page = (folder / "out/report.html").read_text()
    assert ">Cedar</text>" in page and '"sites": "../turbine_sites.gpkg"' in page
    assert_nothing_is_left(folder)


def test_a_study_runs_again_from_anywhere_and_flags_override_it(county, folder):
    minpu(folder, *SIMPLE, server=county)
    first = features(folder)
    assert minpu(folder / "tmp", "../out/study.json", server=county).returncode == 0
    assert features(folder / "tmp") == first
    minpu(folder, "out/study.json", "--max-impact", 40, server=county)
    assert 0 < features(folder)[0]["impact"] <= 40
    assert "target" not in json.loads((folder / "out/study.json").read_text())


def test_tables_of_a_database_that_stays_as_it_was(county, folder):
    count = "SELECT count(*) FROM pg_class"
    before = county.psql(f"""ALTER TABLE turbine_sites RENAME TO "It's %s"; {count}""")
    minpu(folder, *SIMPLE, "--sites", '"It\'s %s"', "--outlines", "districts", server=county)
    assert [site["district"] for site in features(folder)] == county.psql("""
        SELECT district FROM minpu_plan('homes', $$"It's %s"$$, 5, radius => 900)
        JOIN "It's %s" ON id = site_id ORDER BY seq""").split()
    assert county.psql(count) == before


@pytest.mark.parametrize("words, said", [
    (["--target", 999], "HINT: .* Lower target"), (["--value", "kw"], '(?s)"kw".*HINT: Its columns'),
    (["--sites", "absent.csv"], "absent.csv, given as sites, does not exist\nHINT"),
    (["--sites", "out/plan.gpkg"], "would be replaced"),
    (["--people", "out/../homes.gpkg/x.csv"], "does not exist"),
    (["--sites-crs", "nonsense"], "no coordinate system"),
    (["--sites-layer", "x"], "--sites-layer: turbine_sites"),
    (["--people", "broken.json"], "GDAL cannot open broken.json"), (["broken.json"], "is not JSON"),
    (["typo.json"], '(?s)unknown key "raduis".*"radius"'), (["--refuse", "7"], 'refuse lists "7"'),
    (["--memory-limit", "1MB", "--radius", 30000], "Raise --memory-limit"),
    (["--fade", "half"], "--fade: invalid")])
def test_a_mistake_is_named_and_the_outputs_stay(county, folder, words, said):
    (folder / "broken.json").write_text("{")
    (folder / "typo.json").write_text('{"raduis": 1}')
    (folder / "out").mkdir()
    (folder / "out/plan.gpkg").write_text("earlier")
    done = minpu(folder, *SIMPLE, *words, server=county)
    assert done.returncode != 0 and re.search(said, done.stderr)
    assert [path.read_text() for path in (folder / "out").iterdir()] == ["earlier"]


def test_a_database_without_the_extension(database, folder):
    assert "CREATE EXTENSION minpu CASCADE" in minpu(folder, *SIMPLE, server=database).stderr
    assert not (folder / "out").exists()


def test_an_error_leaves_nothing_of_the_private_server(folder):
    assert minpu(folder, *SIMPLE, "--target", 999, env={**ENV, "TMPDIR": str(folder / "tmp")}).returncode == 1
    assert_nothing_is_left(folder)


@pytest.mark.parametrize("moment, stop", [("Starting", signal.SIGINT), ("bound for", signal.SIGINT),
                                          ("bound for", signal.SIGTERM), ("bound for", signal.SIGKILL)])
def test_progress_shows_on_a_terminal_and_a_signal_leaves_nothing(county, folder, moment, stop):
    county.psql(HARD_TABLES)
    for name in ("hard_homes", "hard_sites"):
        run("ogr2ogr", folder / f"{name}.gpkg", "PG:", name, "-a_srs", "EPSG:32615", env=county.env)
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [COMMAND, *"--people hard_homes.gpkg --sites hard_sites.gpkg --target 200 --work-limit 1e15 --out "
                   "out".split()],
        cwd=folder, stderr=terminal, env={**ENV, "TMPDIR": str(folder / "tmp")}, start_new_session=True)
    os.close(terminal)
    shown = b""
    while moment.encode() not in shown:
        shown += os.read(screen, 4096)
    if moment != "Starting":
        [private] = (folder / "tmp").iterdir()
        assert private.stat().st_mode & 0o777 == 0o700 and processes_in(folder / "tmp")
        assert (private / "data/postmaster.pid").read_text().splitlines()[4:6] == [str(private), ""]  # no TCP
    os.killpg(process.pid, stop)
    assert process.wait(60) == (-stop if stop == signal.SIGKILL else 128 + stop)
    os.close(screen)
    if stop == signal.SIGKILL:
        shutil.rmtree(folder / "out")
        for _ in range(600):
            time.sleep(0.1 * bool(list((folder / "tmp").iterdir())))
    assert_nothing_is_left(folder)
    assert not (folder / "out").exists()


@pytest.mark.skipif(os.geteuid() != 0, reason="the other tests then run as an ordinary user")
def test_an_ordinary_user(folder):
    for name in ("command", "sql"):
        shutil.copytree(PROJECT / name, folder / "checkout" / name)
    for name in ("minpu.so", "minpu.control"):
        shutil.copy(PROJECT / name, folder / "checkout")
    run(folder / "checkout/command/minpu", *SIMPLE, "--out", "out", cwd=folder, user="nobody",
        env={**ENV, "MINPU_CHECKOUT": str(folder / "checkout"), "TMPDIR": str(folder / "tmp")})
    assert len(features(folder)) == 5
    assert_nothing_is_left(folder)
