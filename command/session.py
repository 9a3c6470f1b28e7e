"""One transaction, which is never committed, so that nothing stays in the database."""

from __future__ import annotations

import itertools
import json
import select
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Callable

import psycopg2
from psycopg2 import extensions, sql

from .mistake import Mistake

# Nothing that another role made can stand in for what our SQL calls. Users' names need their own path.
SAFE_PATH = "pg_catalog, pg_temp"


class LineReader:
    def __init__(self, lines: Iterator[str]) -> None:
        self.lines = lines
        self.error: BaseException | None = None

    def read(self, _: int) -> str:
        try:
            return "".join(itertools.islice(self.lines, 200))
        except BaseException as error:  # which psycopg2 would turn into its own
            self.error = error
            return ""


class Session:
    def __init__(self, address: dict[str, str], listen: Callable[[str], None]) -> None:
        self.listen = listen
        self.connection = psycopg2.connect(**address, client_encoding="utf8", application_name="minpu")
        self.connection.notices = deque()
        self.cursor = self.connection.cursor()
        self.schemas: dict[str, sql.Composable] = {}
        [(self.users_path,)] = self.rows("SHOW search_path")
        self.set("search_path", SAFE_PATH)
        self.set("client_min_messages", "notice")
        self.set("extra_float_digits", "1")
        versions = {}
        for name, version, schema in self.rows("""SELECT extname, extversion, nspname FROM pg_extension
                                                  JOIN pg_namespace n ON n.oid = extnamespace"""):
            versions[name], self.schemas[name] = version, sql.Identifier(schema)
        if versions.get("minpu", "1.0") in ("1.0", "1.1"):
            raise Mistake("this database lacks minpu 1.2", "As a superuser, run: " + (
                "ALTER EXTENSION minpu UPDATE;"
                if "minpu" in versions else "CREATE EXTENSION minpu CASCADE;"))

    def wait(self, connection: Any) -> None:
        """In place of libpq's own waiting, which would hold back notices and interrupts."""
        try:
            while (state := connection.poll()) != extensions.POLL_OK:
                self.pass_notices()
                writing = [connection.fileno()] if state == extensions.POLL_WRITE else []
                select.select([connection.fileno()], writing, [])
        except KeyboardInterrupt:
            with suppress(psycopg2.Error):
                connection.cancel()
            raise

    def pass_notices(self) -> None:
        while self.connection.notices:
            self.listen(self.connection.notices.popleft().strip())

    def rows(self, template: str, *values: object, **names: sql.Composable) -> list[tuple[Any, ...]]:
        """The template has {} for each value, and may name the schemas {minpu} and {postgis}."""
        extensions.set_wait_callback(self.wait)
        try:
            self.cursor.execute(sql.SQL(template).format(*map(sql.Literal, values),
                                                         **{**self.schemas, **names}))
        finally:
            extensions.set_wait_callback(None)
            self.pass_notices()
        return list(self.cursor.fetchall()) if self.cursor.description else []

    def set(self, name: str, value: object) -> None:
        self.rows("SELECT pg_catalog.set_config({}, {}, true)", name, str(value))

    @contextmanager
    def as_user(self) -> Iterator[None]:
        self.set("search_path", self.users_path)
        yield
        self.set("search_path", SAFE_PATH)

    def ask(self, function: str, columns: list[str], study: dict[str, Any]) -> list[dict[str, Any]]:
        with self.as_user():
            rows = self.rows("SELECT {columns} FROM {minpu}.{function}({}::pg_catalog.jsonb)",
                             json.dumps(study),
                             columns=sql.SQL(", ").join(map(sql.Identifier, columns)),
                             function=sql.Identifier(function))
        return [dict(zip(columns, row)) for row in rows]

    def load(self, role: str, columns: list[tuple[str, sql.Composable]],
             lines: Iterator[str]) -> sql.Identifier:
        """A temporary table of these columns and types, from lines in the text format of COPY."""
        table, reader = sql.Identifier("pg_temp", f"minpu {role}"), LineReader(lines)
        definitions = [sql.Identifier(name) + sql.SQL(" ") + kind for name, kind in columns]
        self.rows("CREATE TABLE {table} ({columns})", table=table, columns=sql.SQL(", ").join(definitions))
        self.cursor.copy_expert(sql.SQL("COPY {} FROM STDIN").format(table), reader)
        if reader.error:
            raise reader.error
        return table

    def postgis_type(self, name: str) -> sql.Composable:
        return self.schemas["postgis"] + sql.SQL(f".{name}")
