"""A private, throw-away PostgreSQL server with minpu, for the command and the QGIS plugin.

It listens only on a Unix socket, in a folder that only its user can open. With MINPU_CHECKOUT set to a
built checkout, it has that minpu in place of an installed one.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess  # nosec B404
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psycopg2

USER, DATABASE, PORT = "minpu", "postgres", "5432"
SETTINGS = {"listen_addresses": "", "port": PORT, "fsync": "off", "jit": "off", "autovacuum": "off",
            "shared_buffers": "32MB", "temp_buffers": "512MB", "dynamic_shared_memory_type": "mmap"}
# It waits for its input to close, so it cleans up however its parent ends.
KEEPER = """
folder=$1 initdb=$2 user=$3
shift 3
trap '' HUP INT PIPE TERM
cd "$folder"
if "$initdb" -D data -U "$user" -A trust -E UTF8 --locale=C --no-sync >log 2>&1; then
    "$@" -D data >log 2>&1 </dev/null &
    server=$!
    until grep -qs '^ready' data/postmaster.pid || ! kill -0 $server 2>/dev/null; do sleep 0.02; done
    kill -0 $server 2>/dev/null && echo ready && read -r _
    kill -QUIT $server 2>/dev/null
    wait
fi
cat log
cd / && rm -rf "$folder"
"""


class NoServer(Exception):
    pass


@dataclass
class Installation:
    bin: Path
    share: Path
    lib: Path

    def has(self, extension: str) -> bool:
        return (self.share / "extension" / f"{extension}.control").exists()


def installations() -> Iterator[Installation]:
    """Beside this Python, as in a conda environment; on the path; and where distributions keep them."""
    programs = [os.environ.get("PG_CONFIG"), f"{sys.prefix}/bin/pg_config", "pg_config",
                *sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin/pg_config")), reverse=True)]
    if "MINPU_CHECKOUT" in os.environ:
        programs = [os.environ.get("PG_CONFIG", "pg_config")]  # as make chose
    for program in filter(None, (shutil.which(name) for name in programs if name)):
        folders = subprocess.run([program, "--bindir", "--sharedir", "--pkglibdir"],  # nosec B603
                                 capture_output=True, text=True).stdout.splitlines()
        if len(folders) == 3 and Path(folders[0], "postgres").exists():
            yield Installation(*map(Path, folders))


def find_installation() -> Installation:
    for installation in installations() if os.name == "posix" else ():
        if installation.has("postgis") and (installation.has("minpu") or "MINPU_CHECKOUT" in os.environ):
            return installation
    raise NoServer("This computer has no PostgreSQL server with minpu.\n"
                   "Install minpu's Debian or conda package, or choose a database that has minpu.")


def with_checkout(installation: Installation, checkout: Path, root: Path) -> Path:
    """A copy of the server under root. It looks for its files relative to itself, and finds these first."""
    def moved(path: Path) -> Path:
        return root / path.relative_to(path.anchor)

    copies: dict[Path, list[Path]] = {
        installation.share / "extension": [checkout / "minpu.control", *checkout.glob("sql/minpu--*.sql")],
        installation.share: [], installation.lib: [checkout / "minpu.so"],
        installation.bin: [installation.bin / "postgres"]}
    for folder, own in copies.items():
        moved(folder).mkdir(parents=True, exist_ok=True)
        for file in own:
            shutil.copy(file, moved(folder))
        for entry in folder.iterdir():
            if not moved(entry).exists():
                moved(entry).symlink_to(entry)
    return moved(installation.bin / "postgres")


def make_folder() -> Path:
    """Where a socket's path is short and plain enough, and where root's stand-in can go."""
    parent = Path(tempfile.gettempdir())
    is_open = os.geteuid() != 0 or all(each.stat().st_mode & 1 for each in (parent, *parent.parents))
    is_fit = is_open and re.fullmatch(r"[\w./-]{1,70}", str(parent), re.ASCII)
    return Path(tempfile.mkdtemp(prefix="minpu-", dir=parent if is_fit else "/tmp"))  # nosec B108


def hand_over(folder: Path) -> Any:
    """PostgreSQL will not run as root. Returns what makes a child process the folder's new owner."""
    if os.geteuid() != 0:
        return None
    import pwd  # which Windows lacks
    try:
        account = pwd.getpwnam("postgres")
    except KeyError:
        account = pwd.getpwnam("nobody")
    for path in (folder, *folder.rglob("*")):
        os.chown(path, account.pw_uid, account.pw_gid, follow_symlinks=False)

    def become() -> None:
        os.setgroups([])
        os.setgid(account.pw_gid)
        os.setuid(account.pw_uid)
    return become


def start_keeper(installation: Installation, folder: Path) -> subprocess.Popen[str]:
    server = installation.bin / "postgres"
    if "MINPU_CHECKOUT" in os.environ:
        server = with_checkout(installation, Path(os.environ["MINPU_CHECKOUT"]), folder / "install")
    settings = [f"--{name}={value}" for name, value in SETTINGS.items()]
    return subprocess.Popen(  # nosec B603
        ["/bin/sh", "-c", KEEPER, "minpu-server", folder, installation.bin / "initdb", USER, server, "-k",
         folder, *settings],
        env={**{name: value for name, value in os.environ.items() if not name.startswith("PG")},
             "LC_ALL": "C", "PATH": os.defpath + os.pathsep + os.environ.get("PATH", "")},
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
        cwd="/", start_new_session=True, preexec_fn=hand_over(folder))


@contextmanager
def private_server() -> Iterator[dict[str, str]]:
    """Yields libpq's parameters for a database that has the extension."""
    installation = find_installation()
    folder = make_folder()
    try:
        keeper = start_keeper(installation, folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    try:
        said = keeper.stdout.readline() if keeper.stdout else ""
        if said != "ready\n":
            said += keeper.stdout.read() if keeper.stdout else ""
            raise NoServer(f"The private PostgreSQL server did not start:\n{said.strip()}")
        address = {"host": str(folder), "port": PORT, "user": USER, "dbname": DATABASE}
        with closing(psycopg2.connect(**address)) as connection, connection, connection.cursor() as cursor:
            cursor.execute("CREATE EXTENSION minpu CASCADE")
        yield address
    finally:
        keeper.communicate()
