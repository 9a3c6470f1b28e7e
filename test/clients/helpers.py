import os
import re
import socket
import subprocess
import time
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
# Without the test's own cluster, and the make that started it.
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("PG", "MAKE"))}

# Deep overlap over evenly spread points: no search of this ends soon.
HARD_TABLES = """
    CREATE TABLE hard_homes AS
    SELECT ST_MakePoint(hashint4(n) % 6000, hashint4(-n) % 6000) AS geom FROM generate_series(1, 8000) n;
    CREATE TABLE hard_sites AS
    SELECT n AS id, ST_Expand(ST_MakePoint(hashint4(n) % 5500, hashint4(-n) % 5500), 500) AS geom
    FROM generate_series(10001, 14000) n;
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], text=True, capture_output=True, **options)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout.rstrip("\n")


def staged_options(root):
    """The options of pg_createcluster with which a server finds what was installed under root."""
    settings = run(PROJECT / "script/staged-settings", root).splitlines()
    return [word for setting in settings for word in ("-o", setting)]


class Server:
    """A database, by the environment variables that reach it."""

    def __init__(self, **variables):
        self.env = {**os.environ, **variables}

    def psql(self, script, flags="-At"):
        return run("psql", "-Xq", flags, "-v", "ON_ERROR_STOP=1", input=script, env=self.env)

    def attempt(self, script):
        """What the script prints, and its notices, warnings and errors."""
        done = subprocess.run(["psql", "-XqAt"], input=script, text=True, capture_output=True, env=self.env)
        return done.stdout.strip(), done.stderr

    def wait_for(self, query, seconds):
        deadline = time.monotonic() + seconds
        while self.psql(query) != "t":
            assert time.monotonic() < deadline, f"still not true: {query}"
            time.sleep(0.2)


def code_blocks(page):
    """The page's fenced blocks, as (language, text)."""
    return re.findall(r"^```(\w+)\n(.*?)^```$", (PROJECT / page).read_text(), re.M | re.S)


def sql_blocks(page):
    return [text for language, text in code_blocks(page) if language == "sql"]
