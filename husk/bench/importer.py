"""One import in a process of its own, whose peak memory is then the import's.

Prints its seconds, the processor seconds that PostgreSQL spent on it, and its rows.
"""

import sys
import time
from pathlib import Path

import psutil
from django.db import connection

from config.bootstrap import setup_django


def main(project_id: str, path: str) -> None:
    setup_django()
    from monitoring.services.imports import import_file
    from projects.models import Project, User
    from projects.signals import project_changed

    project_changed.receivers.clear()  # the calculation that follows is measured by itself
    project, file = Project.objects.get(pk=project_id), Path(path)
    actor = User.objects.get(memberships__project=project)
    table = project.definition.table(file.stem)  # a worker has its methodologies loaded already
    backend = psutil.Process(connection.connection.info.backend_pid)
    started, spent = time.perf_counter(), _processor_seconds(backend)
    imported = import_file(actor, project, table.name, file.name, file.read_bytes())
    print(time.perf_counter() - started, _processor_seconds(backend) - spent, imported.added)


def _processor_seconds(process: psutil.Process) -> float:
    times = process.cpu_times()
    return float(times.user + times.system)


if __name__ == "__main__":
    main(*sys.argv[1:])
