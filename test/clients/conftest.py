"""These tests run inside `script/with-cluster --cron`, as `make test-clients` does."""

import itertools

import pytest
from helpers import PROJECT, Server

NUMBERS = itertools.count()


@pytest.fixture
def database():
    """An empty database."""
    name = f"clients_{next(NUMBERS)}"
    Server().psql(f"CREATE DATABASE {name}")
    yield Server(PGDATABASE=name)
    Server().psql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def county(database):
    database.psql((PROJECT / "doc/county.sql").read_text())
    return database


@pytest.fixture(scope="module")
def minpu():
    """A database with the extension, which a module's tests share."""
    name = f"clients_{next(NUMBERS)}"
    Server().psql(f"CREATE DATABASE {name}")
    Server(PGDATABASE=name).psql("CREATE EXTENSION minpu CASCADE; CREATE EXTENSION postgis_raster")
    yield Server(PGDATABASE=name)
    Server().psql(f"DROP DATABASE {name} WITH (FORCE)")
