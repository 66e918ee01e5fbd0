"""The embedded PostgreSQL, listening only on a private socket.

PostgreSQL refuses to run as root, so root runs it as `nobody`. That user may be unable to walk to the data (/root is
usually closed), and opening the way would expose other files. It is given the open directories instead, which it
names as /proc/self/fd/N, and programs that anyone can run.
"""

import contextlib
import os
import pwd
import shutil
import signal
import stat
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self

import psutil
import psycopg
from psycopg import sql
from psycopg.conninfo import make_conninfo

from config.errors import CommandError
from husk import paths
from husk.paths import connection_parameters
from husk.runtime import postgres_builds
from husk.runtime.child import Child

_START_SECONDS = 300  # recovery after a crash replays the write-ahead log first


class Postgres:
    """The server of one data directory. The caller makes sure that only one process starts it at a time."""

    def __init__(self, data: Path, *, durable: bool = True) -> None:
        self.data = data
        self.child: Child | None = None
        self._durable = durable
        self._cluster = data / "postgres"
        self._log = data / "postgres.log"
        self._runtime = paths.runtime_directory(data)
        self._account = pwd.getpwnam("nobody") if os.geteuid() == 0 else None

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def running(self) -> bool:
        return bool(self.child and self.child.running)

    def start(self) -> None:
        self.data.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._end_leftover_server()
        self._prepare_runtime_directory()
        programs = self._programs()
        if not self._cluster.exists():
            self._create_cluster(programs)
        deadline = time.monotonic() + _START_SECONDS
        self.child = self._launch(programs)
        while not self.accepts_connections():
            ended = not self.child.running
            log = self._log.read_text(errors="replace")
            # The sessions of a killed server hold its shared memory until they notice.
            worth_retrying = "is still in use" in log
            if (ended and not worth_retrying) or time.monotonic() > deadline:
                raise CommandError(f"PostgreSQL did not start:\n{log[-2000:]}")
            if ended:
                self.child.stop()
                self.child = self._launch(programs)
            time.sleep(0.05)

    def stop(self) -> None:
        if self.child:
            self.child.stop(seconds=30)
            self.child = None
        shutil.rmtree(self._runtime, ignore_errors=True)

    def connect(self, database: str = "postgres") -> psycopg.Connection[Any]:
        return psycopg.connect(make_conninfo(dbname=database, **connection_parameters(self.data)), autocommit=True)

    def accepts_connections(self) -> bool:
        try:
            self.connect().close()
        except psycopg.OperationalError:
            return False
        return True

    def create_database(self, name: str) -> None:
        """Create the database unless it exists."""
        with self.connect() as connection:
            if not connection.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name]).fetchone():
                connection.execute(sql.SQL("CREATE DATABASE {}").format(sql.Identifier(name)))

    def _launch(self, programs: Path) -> Child:
        with (
            self._handed_over(self._cluster) as (cluster, cluster_descriptors),
            self._handed_over(paths.socket_directory(self.data)) as (socket, socket_descriptors),
            self._log.open("wb") as log,
        ):
            options = {
                "listen_addresses": "",
                "port": paths.DATABASE_PORT,
                "unix_socket_directories": socket,
                "jit": "off",
            }
            if not self._durable:
                options |= {"fsync": "off", "full_page_writes": "off"}
            return Child(
                [str(programs / "postgres"), "-D", cluster, *(f"--{name}={value}" for name, value in options.items())],
                stop_signal=signal.SIGINT,  # "fast shutdown": does not wait for clients to leave
                stdout=log,
                stderr=log,
                pass_fds=cluster_descriptors + socket_descriptors,
                **self._process_options(),
            )

    def _end_leftover_server(self) -> None:
        """Clear up after a killed run, whose process id may since have gone to another program."""
        pid_file = self._cluster / "postmaster.pid"
        with contextlib.suppress(FileNotFoundError, ValueError, psutil.NoSuchProcess, psutil.AccessDenied):
            server = psutil.Process(int(pid_file.read_text().partition("\n")[0]))
            if server.name() == "postgres" and self._cluster.samefile(server.cwd()):
                server.send_signal(signal.SIGINT)
                deadline = time.monotonic() + 30
                while server.status() != psutil.STATUS_ZOMBIE:
                    if time.monotonic() > deadline:
                        raise CommandError(f"An earlier PostgreSQL (process {server.pid}) will not stop.")
                    time.sleep(0.05)
        pid_file.unlink(missing_ok=True)

    def _prepare_runtime_directory(self) -> None:
        shutil.rmtree(self._runtime, ignore_errors=True)
        try:
            self._runtime.mkdir(mode=0o700)
        except FileExistsError:
            raise CommandError(f"{self._runtime} belongs to another user. Remove it and start again.") from None
        socket = paths.socket_directory(self.data)
        socket.parent.mkdir(mode=0o700)
        socket.mkdir(mode=0o700)

    def _programs(self) -> Path:
        programs = postgres_builds.conda_forge_programs()
        if not self._account:
            return programs or postgres_builds.packaged_programs()
        if programs and all(each.stat().st_mode & stat.S_IXOTH for each in programs.parents):
            return programs
        copy = postgres_builds.copy_packaged_programs(self._runtime / "programs")
        self._runtime.chmod(0o711)
        return copy

    def _create_cluster(self, programs: Path) -> None:
        # Built aside and then renamed, so that an interrupted first start leaves no half-made cluster.
        draft = self._cluster.with_suffix(".new")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        with self._handed_over(draft) as (directory, descriptors):
            options = [f"--username={paths.DATABASE_USER}", "--auth=trust", "--encoding=UTF8", "--locale=C"]
            result = subprocess.run(
                [programs / "initdb", "-D", directory, *options, *([] if self._durable else ["--no-sync"])],
                capture_output=True,
                text=True,
                pass_fds=descriptors,
                **self._process_options(),
            )
        if result.returncode:
            raise CommandError(f"PostgreSQL could not create its files in {self.data}:\n{result.stderr}")
        draft.rename(self._cluster)

    @contextlib.contextmanager
    def _handed_over(self, directory: Path) -> Iterator[tuple[str, list[int]]]:
        """Yield the name by which the server reaches `directory`, and the descriptors it must inherit for that."""
        if not self._account:
            yield str(directory), []
            return
        if directory.stat().st_uid != self._account.pw_uid:
            for path in (*directory.rglob("*"), directory):
                os.chown(path, self._account.pw_uid, self._account.pw_gid, follow_symlinks=False)
        descriptor = os.open(directory, os.O_RDONLY | os.O_DIRECTORY)
        try:
            yield f"/proc/self/fd/{descriptor}", [descriptor]
        finally:
            os.close(descriptor)

    def _process_options(self) -> dict[str, Any]:
        options: dict[str, Any] = {"cwd": "/", "env": {"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"}}
        if self._account:
            options |= {"user": self._account.pw_uid, "group": self._account.pw_gid, "extra_groups": []}
        return options
