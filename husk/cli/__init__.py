"""The `husk` command.

Each command is a module of this package with `run(arguments) -> int` and, if it takes any, `add_arguments(parser)`.
Only the one asked for is imported, so `husk calc` loads neither Django nor a database driver.
"""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from config.errors import CommandError

COMMANDS = {
    "calc": "calculate a project folder; needs no database",
    "pack": "write the submission pack of a project folder, as a draft; needs no database",
    "verify": "check a pack's digests and signature, and recompute it; needs no database",
    "serve": "start the site, its workers and an embedded database (the default)",
    "audit": "check every audit chain, and any checkpoints that you have kept",
    "administrator": "make someone an administrator of the site",
    "backup": "write the database, the stored files and the signing key to one zip",
    "restore": "load a backup into an empty installation",
    "keys": "show, create or rotate the signing key",
    "web": "run the web server alone",
    "worker": "run a worker for one queue",
    "scheduler": "run the scheduler of periodic tasks",
    "health": "check the database, the broker and the workers",
    "bench": "measure the speed targets, on a temporary installation",
    "manage": "run one of Django's management commands",
}


def main(argv: Sequence[str] | None = None) -> int:
    # Rows and roll-ups come by the thousand and hold no cycles. Searching less often saves a tenth of the time.
    gc.set_threshold(20_000, 5, 5)
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words.insert(0, "serve")
    name = _overview().parse_args(words[:1]).command
    command = import_module(f"{__name__}.{name.replace('-', '_')}")
    parser = argparse.ArgumentParser(prog=f"husk {name}", description=COMMANDS[name])
    if hasattr(command, "add_arguments"):
        command.add_arguments(parser)
    # A command that wraps another program takes its words unparsed.
    arguments = argparse.Namespace(words=words[1:]) if hasattr(command, "PASSES_ON") else parser.parse_args(words[1:])
    try:
        return int(command.run(arguments))
    except (CommandError, OSError) as error:
        print(f"husk: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="husk", description="With no command, starts the site.")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
