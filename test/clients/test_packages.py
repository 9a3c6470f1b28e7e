"""Each way to get minpu, installed away from this checkout, runs the README's first query."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from helpers import CLEAN, HARD_TABLES, PROJECT, code_blocks, free_port, run, sql_blocks, staged_options

META = json.loads((PROJECT / "META.json").read_text())
NAME = f"minpu-{META['version']}"


@pytest.fixture
def folder():
    with tempfile.TemporaryDirectory() as path:
        os.chmod(path, 0o755)  # under root, the server runs as postgres
        yield Path(path)


def install(source, root, *variables):
    run("make", "-sj2", *variables, cwd=source, env=CLEAN)
    run("make", "-s", "install", f"DESTDIR={root}", cwd=source, env=CLEAN)


def ask_installed(root, county, script):
    return run("pg_virtualenv", "-t", *staged_options(root),
               "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-f", county, "-f", "-", input=script,
               env={**CLEAN, "PGPORT": free_port()})


def check_first_query(root, county):
    output = ask_installed(root, county, sql_blocks("README.md")[0] +
                           "SELECT pg_read_file('/proc/self/maps')")
    shown = next(text for language, text in code_blocks("README.md") if language == "text")
    assert "\n".join(shown.replace(" ", "").splitlines()[2:]) in output
    assert re.search(rf"{root}/.*minpu\.so", output)


def test_archive(folder):
    run("make", "dist", cwd=PROJECT, env=CLEAN)
    run("unzip", "-q", PROJECT / f"{NAME}.zip", cwd=folder)
    (PROJECT / f"{NAME}.zip").unlink()
    assert not list(folder.rglob("*.o"))
    install(folder / NAME, folder / "root")
    check_first_query(folder / "root", folder / NAME / "doc/county.sql")


def test_debian_package(folder):
    run("make", "deb", cwd=PROJECT, env=CLEAN)
    [package] = PROJECT.glob(f"postgresql-*-minpu_{META['version']}-*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, folder / "root")
    package.unlink()
    assert "libc6" in depends and "postgis-3" in depends
    assert list(folder.rglob("minpu-qgis-*.zip"))
    assert "--min-distance" in run(folder / "root/usr/bin/minpu", "--help")
    check_first_query(folder / "root", next(folder.rglob("county.sql")))


@pytest.mark.skipif(not (PROJECT / ".git").exists(), reason="not a git checkout")
def test_clone(folder):
    run("git", "clone", "-q", PROJECT.as_uri(), folder / "minpu")
    install(folder / "minpu", folder / "root")
    check_first_query(folder / "root", folder / "minpu/doc/county.sql")


# Searches that the limit stops, so that any step taken differently would show.
UNFINISHED = """
    SET minpu.work_limit = 3e8;
    CREATE VIEW land AS
    SELECT id, ST_Centroid(geom) AS geom, 3 + id % 7 * 0.1 AS mw, id % 1000 / 200 AS ward
    FROM minpu_lattice((SELECT ST_Buffer(geom, -12000) FROM county), 300);
    SELECT md5(string_agg(p::text, '')), max(status)
    FROM (VALUES ('{}'::jsonb), ('{"min_distance": 700}'), ('{"min_distance": 700, "zone_min": 40}'))
        c(change),
         minpu_plan('{"people": "homes", "sites": "land", "target": 400, "value": "mw", "radius": 2500,
                      "fade": [1, 0.3], "zone": "ward"}' || change) p
    GROUP BY change ORDER BY 1;
    SELECT md5(string_agg(p::text, '')), max(status) FROM minpu_solve('hard_homes', 'hard_sites', 200) p;
"""


def test_clang_gives_the_same_answers(folder, county):
    shutil.copytree(PROJECT, folder / "minpu", ignore=shutil.ignore_patterns(".*", "*.o", "*.so", "build"))
    install(folder / "minpu", folder / "root", "CC=clang", "CFLAGS=-O2")
    assert b"clang version" in (folder / "minpu/minpu.so").read_bytes()
    ours = county.psql(HARD_TABLES + UNFINISHED)
    assert ours.count("limit_reached") >= 3
    assert ours in ask_installed(folder / "root", PROJECT / "doc/county.sql", HARD_TABLES + UNFINISHED)


def test_meta_has_what_pgxn_requires():
    assert {"name", "abstract", "version", "maintainer", "license", "provides", "meta-spec"} <= set(META)
    provided = META["provides"]["minpu"]
    assert re.fullmatch(r"\d+\.\d+\.\d+", META["version"]) and provided["version"] == META["version"]
    assert (PROJECT / provided["file"]).exists() and (PROJECT / provided["docfile"]).exists()
    assert f"'{META['version'].rpartition('.')[0]}'" in (PROJECT / "minpu.control").read_text()
