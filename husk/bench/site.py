"""The benchmark's own installation: a database that syncs to disk, and real workers."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import count
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.core.management import call_command
from django.db import connection, connections

from calculations.models import Progress, Run
from calculations.selectors import current_run
from calculations.services.folders import create_project_from
from config import heartbeats
from config.errors import CommandError
from husk.paths import CODE_ROOT
from husk.runtime import broker
from husk.runtime.child import Child
from husk.runtime.installation import create_databases
from husk.runtime.postgres import Postgres
from methodologies.engine.dataset import Dataset
from methodologies.engine.tables import Row
from monitoring.services.records import add_records
from projects.models import Organisation, Project, User
from projects.services.people import create_user, set_administrator

_LONGEST_WAIT_SECONDS = 1800


class Site(NamedTuple):
    postgres: Postgres
    user: User
    scratch: Path
    workers: list[Child]
    tickets: Iterator[int]

    def create_project(self, dataset: Dataset) -> Project:
        return create_project_from(self.user, dataset)

    def time_a_save(self, project: Project) -> float:
        """From saving one delivery until the worker has stored the totals that include it."""
        names = {"ticket": f"S{next(self.tickets)}", "category": "husk-mills", "route": "mills"}
        row = Row(
            {"date": date(2024, 6, 15), **names, "mass": Decimal(20), "moisture": Decimal(12)},
            {"mass": "t", "moisture": "%"},
        )
        started = time.perf_counter()
        add_records(self.user, project, "deliveries", [row])
        stored = Progress.objects.filter(project=project, run__revision=project.revision)
        self.wait_for(stored.exists, every=0.005)
        return time.perf_counter() - started

    def wait_until_idle(self, every: float = 0.1) -> None:
        self.wait_for(lambda: broker.is_idle(self.postgres), every)

    def wait_for(self, condition: Callable[[], object], every: float = 0.1) -> None:
        deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
        while not condition():
            if not all(worker.running for worker in self.workers) or time.monotonic() > deadline:
                raise CommandError("A worker stopped, or did not finish its work.")
            time.sleep(every)

    def settle(self) -> None:
        """Let the workers and PostgreSQL finish what one measurement left, so that the next does not pay for it."""
        self.wait_until_idle()
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
            cursor.execute("CHECKPOINT")

    @contextmanager
    def worker(self, queue: str) -> Iterator[None]:
        heartbeats.forget_all()
        command = [sys.executable, "-m", "husk", "worker", "--queue", queue]
        child = Child(command, cwd=CODE_ROOT, stdout=subprocess.DEVNULL)
        self.workers.append(child)
        try:
            self.wait_for(lambda: heartbeats.is_beating(heartbeats.worker(queue)))
            yield
        finally:
            self.workers.remove(child)
            child.stop()


def run_of(project: Project) -> Run:
    """Nothing is gained by timing a calculation that gave up."""
    run = current_run(project)
    if run is None or not run.slices or any(each.credits is None for each in run.slices):
        raise CommandError(f"'{project}' has no figures. {' '.join(str(c.message) for c in run.checks) if run else ''}")
    return run


@contextmanager
def running_site(scratch: Path) -> Iterator[Site]:
    with Postgres(settings.DATA_DIR) as postgres:
        try:
            create_databases(postgres)
            call_command("migrate", verbosity=0, interactive=False)
            user = create_user("bench@husk.example", "Benchmark", Organisation.objects.create(name="Benchmark"), None)
            set_administrator(user, True)
            site = Site(postgres, user, scratch, [], count())
            with site.worker("default"), site.worker("bulk"):
                yield site
        finally:
            connections.close_all()
