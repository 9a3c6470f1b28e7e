"""Each way to get minpu, installed away from this checkout, runs the README's first query."""

import json
import os
import re
import tempfile
from pathlib import Path

import pytest
from helpers import CLEAN, PROJECT, code_blocks, run, sql_blocks, staged_options

META = json.loads((PROJECT / "META.json").read_text())
NAME = f"minpu-{META['version']}"


@pytest.fixture
def folder():
    with tempfile.TemporaryDirectory() as path:
        os.chmod(path, 0o755)  # under root, the server runs as postgres
        yield Path(path)


def install(source, root):
    run("make", "-sj2", cwd=source, env=CLEAN)
    run("make", "-s", "install", f"DESTDIR={root}", cwd=source, env=CLEAN)


def check_first_query(root, county):
    output = run("pg_virtualenv", "-t", *staged_options(root),
                 "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-f", county, "-f", "-",
                 input=sql_blocks("README.md")[0] + "SELECT pg_read_file('/proc/self/maps')", env=CLEAN)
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


def test_meta_has_what_pgxn_requires():
    assert {"name", "abstract", "version", "maintainer", "license", "provides", "meta-spec"} <= set(META)
    provided = META["provides"]["minpu"]
    assert re.fullmatch(r"\d+\.\d+\.\d+", META["version"]) and provided["version"] == META["version"]
    assert (PROJECT / provided["file"]).exists() and (PROJECT / provided["docfile"]).exists()
    assert f"'{META['version'].rpartition('.')[0]}'" in (PROJECT / "minpu.control").read_text()
