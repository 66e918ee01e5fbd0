import argparse
import signal
import sys
import tempfile
from pathlib import Path

from django.conf import settings

from config.bootstrap import setup_django
from config.errors import CommandError
from husk.bench.table import heading, markdown
from husk.scratch import use_scratch_installation

ROWS = ("import", "save", "calc", "pack", "pages", "flare", "factor", "routes", "strata", "meters", "periods")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS, help="what to measure (default: everything)")
    parser.add_argument(
        "--deliveries", type=_count, default=50_000, help="the smaller size; the larger is ten times it (50,000)"
    )
    parser.add_argument("--minutes", type=_count, default=525_600, help="flare readings, a year at most (525,600)")
    parser.add_argument("--projects", type=_count, default=200, help="projects that a new factor reaches (200)")
    parser.add_argument(
        "--percent", type=_count, default=100, help="of the usual routes, strata, meters and periods (100)"
    )
    parser.add_argument("--repeats", type=_count, default=3, help="times to repeat the shorter measurements (3)")


def run(arguments: argparse.Namespace) -> int:
    if settings.configured:
        raise CommandError("The benchmark needs a process of its own, so that it cannot reach an installation's data.")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # unwind, and so clear up
    with tempfile.TemporaryDirectory(prefix="husk-bench-") as scratch:
        data = Path(scratch) / "data"
        data.mkdir(mode=0o700)
        use_scratch_installation(data)
        setup_django()
        from husk.bench.suite import Choices, measure  # uses models, so Django must be set up first

        choices = Choices(
            arguments.rows,
            arguments.deliveries,
            arguments.minutes,
            arguments.projects,
            arguments.repeats,
            arguments.percent,
        )
        print(heading(), end="\n\n", flush=True)
        for line in markdown(measure(choices, Path(scratch))):
            print(line, flush=True)
    return 0


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("must be a whole number above 0")
    return int(text)
