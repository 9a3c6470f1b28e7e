"""An upgraded install equals a fresh one, and keeps what users stored."""

import os
from pathlib import Path

from helpers import Server

MEMBERS = """
    SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::name),
           pg_get_functiondef(p.oid), p.proacl
    FROM pg_depend LEFT JOIN pg_proc p ON classid = 'pg_proc'::regclass AND p.oid = objid
    WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'minpu') AND deptype = 'e'
    ORDER BY 1"""
STORED = """CREATE VIEW stored AS SELECT square_id, covered_weight FROM minpu_solve(
                'SELECT ARRAY[1] AS covered_by', 'SELECT generate_series(1, 2) AS id', 1)"""


def differs_from_fresh(server, old, new):
    server.psql(f"""CREATE EXTENSION minpu VERSION '{old}' CASCADE; {STORED};
                    ALTER EXTENSION minpu UPDATE TO '{new}'""")
    assert server.psql("TABLE stored") == "2|0"
    upgraded = server.psql(MEMBERS)
    server.psql(f"DROP EXTENSION minpu CASCADE; CREATE EXTENSION minpu VERSION '{new}'")
    fresh = server.psql(MEMBERS)
    server.psql("DROP EXTENSION minpu")
    return upgraded != fresh


def test_every_version_upgrades(database):
    newest = Server().psql("SELECT default_version FROM pg_available_extensions WHERE name = 'minpu'")
    versions = Server().psql("SELECT version FROM pg_available_extension_versions WHERE name = 'minpu'")
    assert [old for old in versions.split() if differs_from_fresh(database, old, newest)] == []


def test_the_comparison_catches_a_forgotten_change(database):
    script = next(Path(os.environ["MINPU_STAGE"]).rglob("minpu--1.0.sql"))
    whole, upgrade = script.with_name("minpu--trial.sql"), script.with_name("minpu--1.0--trial.sql")
    change = "ALTER FUNCTION minpu_lattice ROWS 5;"
    try:
        whole.write_text(script.read_text() + change)
        upgrade.write_text(change)
        assert not differs_from_fresh(database, "1.0", "trial")
        upgrade.write_text("SELECT;")
        assert differs_from_fresh(database, "1.0", "trial")
    finally:
        whole.unlink()
        upgrade.unlink()
