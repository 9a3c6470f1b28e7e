"""The recipe of doc/shards.md, with two more clusters on loopback."""

import os
import re

import pytest
from helpers import PROJECT, Server, free_port, run, sql_blocks, staged_options

VERSION = os.environ["PGVERSION"]


@pytest.fixture
def shards():
    stage, folder = os.environ["MINPU_STAGE"], os.environ["PG_CLUSTER_CONF_ROOT"]
    servers = {}
    for name in ("east", "west"):
        port = free_port()
        run("pg_createcluster", VERSION, name, "--start", "-p", port, "-d", f"{folder}/{name}",
            "-l", f"{folder}/{name}.log", *staged_options(stage), "--", "-A", "trust")
        servers[name] = Server(PGPORT=port, PGDATABASE="postgres")
    yield servers
    for name in servers:
        run("pg_dropcluster", "--stop", VERSION, name)


def localised(script, servers):
    for name, server in servers.items():
        script = script.replace(
            f"host '{name}', port '5432', dbname 'siting'",
            f"host '127.0.0.1', port '{server.env['PGPORT']}', dbname '{server.env['PGDATABASE']}'")
    assert "'siting'" not in script
    return script.replace("'secret'", f"'{os.environ['PGPASSWORD']}'")


def test_shards(county, shards):
    view, on_shard, on_coordinator = (localised(block, {"coordinator": county, **shards})
                                      for block in sql_blocks("doc/shards.md"))
    # A key that the shards cannot see, beside the id.
    county.psql("""ALTER TABLE turbine_sites DROP CONSTRAINT turbine_sites_pkey, ADD gid int;
                   UPDATE turbine_sites SET gid = 7000 - id;
                   ALTER TABLE turbine_sites ADD PRIMARY KEY (gid);""" + view)
    for shard, comparison in zip(shards.values(), (">=", "<")):
        rows = county.psql(f"COPY (SELECT * FROM homes WHERE ST_X(geom) {comparison} 430000) TO STDOUT")
        shard.psql(f"""CREATE EXTENSION postgis; CREATE TABLE homes (id int, weight int, geom geometry);
                       COPY homes FROM STDIN;\n{rows}\n\\.\n{on_shard}""")
    assert county.psql(on_coordinator).endswith("|optimal")

    for more in ("", ", combine => 'sum', cost => 'mw'"):
        call = on_coordinator[on_coordinator.index("FROM minpu_plan"):].replace(");", f"{more});")
        totals = "SELECT DISTINCT impact, status "
        assert county.psql(totals + call) == county.psql(
            totals + call.replace("'all_coverage'", "'homes'").replace(");", ", radius => 1500);"))
    assert county.psql("EXPLAIN TABLE all_coverage").count("Async Foreign Scan") == 2

    documented = (PROJECT / "doc/shards.md").read_text()
    for copies in (0, 99):
        for shard in shards.values():
            shard.psql(f"""
                INSERT INTO homes SELECT id, weight,
                    ST_Translate(geom, hashint4(id * 100 + n) % 500, hashint4(-id * 100 - n) % 500)
                FROM homes, generate_series(1, {copies}) n""")
        held = sum(int(shard.psql("SELECT count(*) FROM homes")) for shard in shards.values())
        shipped = int(county.psql("SELECT count(*) FROM all_coverage"))
        assert re.search(rf"{held:,}( homes)? ship {shipped:,}\b", documented), (held, shipped)

    run("pg_ctlcluster", VERSION, "west", "stop")
    with pytest.raises(RuntimeError, match='could not connect to server "west"'):
        county.psql(totals + call)
