import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from config.errors import CommandError
from husk.database import database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "checkpoints", nargs="*", type=Path, metavar="CHECKPOINT.json", help="checkpoints you have kept"
    )


def run(arguments: argparse.Namespace) -> int:
    with database():
        return report(arguments.checkpoints)


def report(checkpoints: list[Path]) -> int:
    total = 0
    for name, faults in _inspections(checkpoints):
        print(f"{'FAILED' if faults else 'ok':6} {name}")
        for fault in faults:
            print(f"       - {fault}")
        total += len(faults)
    print(f"Faults found: {total}")
    return 1 if total else 0


def _inspections(checkpoints: list[Path]) -> Iterator[tuple[str, list[str]]]:
    from projects.audit.inspection import inspect_checkpoint, inspect_project, inspect_site
    from projects.models import Project

    kept = {path: _read(path) for path in checkpoints}
    yield "site", inspect_site()
    for project in Project.objects.order_by("id"):
        yield f"project:{project.pk} {project.name}", inspect_project(project)
    for path, checkpoint in kept.items():
        yield f"checkpoint {path}", inspect_checkpoint(checkpoint)


def _read(path: Path) -> dict[str, object]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, TypeError, ValueError) as error:
        raise CommandError(f"cannot read the checkpoint {path}: {error}") from error
