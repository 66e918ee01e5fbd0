import argparse
import io
import sys
from pathlib import Path

from husk.cli.calc import UNUSABLE_INPUT
from methodologies.engine.errors import InputError
from methodologies.reading.limits import excerpt
from reports.pack.checking import check_pack

_MOST_FAULTS_SHOWN = 200
_LONGEST_LINE = 1_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pack", type=Path, metavar="PACK.zip")
    parser.add_argument(
        "--key",
        action="append",
        default=[],
        metavar="FINGERPRINT",
        help="fail unless this key signed the pack, as `husk keys` shows it; may be repeated",
    )


def run(arguments: argparse.Namespace) -> int:
    try:
        verdict = check_pack(arguments.pack, arguments.key)
    except InputError as error:
        print(error, file=sys.stderr)
        return UNUSABLE_INPUT
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    _say("", verdict.title)
    for outcome in verdict.outcomes:
        _say("FAILED " if outcome.faults else "ok     ", outcome.subject)
        for fault in outcome.faults[:_MOST_FAULTS_SHOWN]:
            _say("       - ", fault)
        if more := len(outcome.faults[_MOST_FAULTS_SHOWN:]):
            _say("       - ", f"and {more:,} more")
    for note in verdict.notes:
        _say("note   ", note)
    print("All checks agree." if verdict.holds else "This pack does NOT pass.")
    return 0 if verdict.holds else 1


def _say(margin: str, text: str) -> None:
    """Names come from the pack, and must not be able to start a line or steer the terminal."""
    print(margin + excerpt(text, _LONGEST_LINE))
