import argparse
import io
import json
import sys
import textwrap
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from methodologies.engine.calculation import calculate
from methodologies.engine.dataset import Dataset, Setup
from methodologies.engine.declarations import TOTALS
from methodologies.engine.errors import InputError, Problem, UnitError
from methodologies.engine.methodology import STATUS_LABELS
from methodologies.engine.result import Result
from methodologies.reading.folder import placed_in_files, read_folder
from methodologies.reading.outcome import Skipped
from methodologies.reading.submitted import SUBMITTED_FILE, altered_file

UNUSABLE_INPUT = 2
_WIDTH = 110


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a project folder, or a zip of one")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def calculate_folder(folder: Path) -> tuple[Dataset, Result] | None:
    """None if the input is unusable. Standard error then says why."""
    skipped: list[Skipped] = []
    notes: list[Problem] = []
    try:
        dataset = read_folder(folder, skipped, notes)
        result = _calculated(dataset)
        if result.problems:
            raise InputError(*dict.fromkeys(placed_in_files(problem, dataset) for problem in result.problems))
    except InputError as error:
        print(error, file=sys.stderr)
        return None
    for file, line, reason, _text in skipped:
        print(f"{file}, row {line}: Left out. {reason}", file=sys.stderr)
    for note in notes:
        print(note, file=sys.stderr)
    for start, end in dict.fromkeys(each.period for each in result.slices if each.settled):
        remark = f"The figures from {start} to {end} are taken as submitted, whatever the records now say."
        print(f"{SUBMITTED_FILE}: {remark}", file=sys.stderr)
    return dataset, result


def _calculated(dataset: Dataset) -> Result:
    try:
        return calculate(dataset)
    except UnitError:
        # The units of what submitted slices pass on are the only ones that reading cannot check.
        if dataset.settled:
            raise altered_file() from None
        raise


def run(arguments: argparse.Namespace) -> int:
    if not (calculated := calculate_folder(arguments.folder)):
        return UNUSABLE_INPUT
    dataset, result = calculated
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    print(json.dumps(result.summary(), indent=2) if arguments.json else "\n".join(_report(dataset.setup, result)))
    return 0


def _report(setup: Setup, result: Result) -> Iterator[str]:
    yield setup.name
    methodology = setup.methodology
    yield f"{methodology.name}, version {methodology.version} ({STATUS_LABELS[methodology.status].lower()})"
    yield ""
    rows = list(_rows(setup, result))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *figures in rows:
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]).rstrip()
    yield ""
    yield f"Credits in all: {sum(each.credits or 0 for each in result.slices):,}"
    if result.checks:
        yield ""
    # Several periods can have the same remark.
    for remark in dict.fromkeys(f"{check.level:8} {check.message} [{check.code}]" for check in result.checks):
        yield textwrap.fill(remark, _WIDTH, subsequent_indent=" " * 9)


def _rows(setup: Setup, result: Result) -> Iterator[list[str]]:
    yield ["", *(f"{each.span.start}" for each in result.slices)]
    yield ["tCO2e", *(f"to {each.span.end}" for each in result.slices)]
    for total in TOTALS:
        parts = [term for term in setup.methodology.terms.values() if term.part_of == total.name]
        for term in (total, *parts):
            values = [each.values.get(term.name) for each in result.slices]
            if term is total or any(values):
                yield [f"{'' if term is total else '  '}{term.label} ({term.name})", *map(_figure, values)]
    yield ["Credits", *(f"{each.credits or 0:,}" for each in result.slices)]


def _figure(value: Decimal | None) -> str:
    return "-" if value is None else f"{value:,.2f}"
