"""An upgraded install equals a fresh one, and keeps what users stored."""

import hashlib
import os
from pathlib import Path

import pytest
from helpers import PROJECT, Server, run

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
    change = "ALTER FUNCTION minpu_lattice(geometry, float8, float8) ROWS 5;"
    try:
        whole.write_text(script.read_text() + change)
        upgrade.write_text(change)
        assert not differs_from_fresh(database, "1.0", "trial")
        upgrade.write_text("SELECT;")
        assert differs_from_fresh(database, "1.0", "trial")
    finally:
        whole.unlink()
        upgrade.unlink()


STORED_UNDER_1_0 = """
    CREATE VIEW solved AS SELECT * FROM minpu_solve('homes'::regclass, 'sites'::regclass, 100);
    CREATE VIEW filled AS SELECT * FROM minpu_densest('public.homes', 'public.sites', 500, method => 'auto');
    CREATE VIEW lattice AS SELECT l.* FROM county, minpu_lattice(county.geom, 5000) l;
    CREATE VIEW literal AS SELECT * FROM minpu_lattice('POLYGON((0 0, 9 0, 9 9, 0 0))', 3, NULL);
    CREATE MATERIALIZED VIEW coverage AS SELECT * FROM minpu_coverage('homes'::regclass, 'sites'::regclass);
    CREATE MATERIALIZED VIEW curve AS
        SELECT * FROM minpu_curve('homes'::regclass, 'sites'::regclass, 9, min_distance => 5000);
    CREATE PROCEDURE total(OUT totals float8[]) BEGIN ATOMIC
        SELECT ARRAY[(SELECT max(covered_weight) FROM minpu_solve('public.coverage', 'public.sites', 10)),
                     (SELECT max(bound) FROM minpu_densest('homes'::regclass, 'sites'::regclass, 500)),
                     (SELECT sum(covered_weight) FROM minpu_curve('public.homes', 'public.sites', 3)),
                     (SELECT sum(n_points) FROM minpu_coverage('public.homes', 'public.sites')),
                     (SELECT count(*) FROM county, minpu_lattice(geom, 5000))];
    END;"""
TOTALS = """
    REFRESH MATERIALIZED VIEW coverage;
    REFRESH MATERIALIZED VIEW curve;
    SELECT count(*), max(covered_weight), max(bound), max(status) FROM solved;
    SELECT count(*), max(bound), max(status) FROM filled;
    SELECT count(*), sum(ST_Area(geom)), (SELECT count(*) FROM literal) FROM lattice;
    SELECT count(*), sum(n_points), sum(weight) FROM coverage;
    SELECT array_agg(covered_weight ORDER BY p) FROM curve;
    CALL total(NULL);"""
# As release 1.0 itself printed them.
TOTALS_OF_1_0 = """\
100|591|591|optimal
84|84|optimal
130|3250000000|10
10108|29806|89550
{8,20,34,48,62,77,92,107,123}
{60,84,51,29806,130}"""
COLUMNS = """
    SELECT attrelid::regclass::text, attname, format_type(atttypid, atttypmod) FROM pg_attribute
    WHERE attrelid = ANY ('{solved, filled, lattice, literal, coverage, curve}'::regclass[]) AND attnum > 0
    ORDER BY 1, attnum"""


def test_what_1_0_stored_survives_an_upgrade_and_a_dump(database):
    database.psql("CREATE EXTENSION minpu VERSION '1.0' CASCADE;" +
                  (PROJECT / "doc/county.sql").read_text() + STORED_UNDER_1_0)
    columns = database.psql(COLUMNS)
    dump = run("pg_dump", env=database.env)
    assert database.psql(TOTALS) == TOTALS_OF_1_0

    database.psql("ALTER EXTENSION minpu UPDATE")
    assert (database.psql(TOTALS), database.psql(COLUMNS)) == (TOTALS_OF_1_0, columns)

    database.psql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    database.psql(dump)
    assert database.psql("SELECT extversion > '1.0' FROM pg_extension WHERE extname = 'minpu'") == "t"
    assert (database.psql(TOTALS), database.psql(COLUMNS)) == (TOTALS_OF_1_0, columns)


@pytest.mark.parametrize("version, digest", [("1.0", "bdc0586b3a2bd2de"), ("1.1", "a15925b373c862a5")])
def test_released_scripts_make_what_they_made_at_their_release(database, version, digest):
    database.psql(f"CREATE EXTENSION minpu VERSION '{version}' CASCADE")
    # From PostgreSQL 17, a domain's array type is a member of its own.
    members = sorted(line for line in database.psql(MEMBERS).replace("$libdir/", "").splitlines()
                     if not line.startswith("type minpu_metres[]"))
    assert hashlib.sha256("".join(members).encode()).hexdigest()[:16] == digest
