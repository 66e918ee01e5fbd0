"""One import in a process of its own, whose peak memory is then the import's. Prints its seconds and its rows."""

import sys
import time
from pathlib import Path

from config.bootstrap import setup_django


def main(project_id: str, path: str) -> None:
    setup_django()
    from monitoring.services.imports import import_file
    from projects.models import Project, User
    from projects.signals import project_changed

    project_changed.receivers.clear()  # the calculation that follows is measured by itself
    project, file = Project.objects.get(pk=project_id), Path(path)
    actor = User.objects.get(memberships__project=project)
    started = time.perf_counter()
    imported = import_file(actor, project, file.stem, file.name, file.read_bytes())
    print(time.perf_counter() - started, imported.added)


if __name__ == "__main__":
    main(*sys.argv[1:])
