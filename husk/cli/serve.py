import argparse
import os
import signal
import sys
import time
from types import FrameType

from django.conf import settings
from django.core.management import call_command
from django.db import connections

from config.bootstrap import setup_django
from config.errors import CommandError
from husk import paths
from husk.keys import Keys
from husk.runtime.installation import claim, create_databases
from husk.runtime.ports import LOOPBACK, choose_port
from husk.runtime.postgres import Postgres
from husk.runtime.services import Services

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, help="on loopback; 0 for any (default: 8000 if it is free)")
    parser.add_argument(
        "--no-examples", action="store_true", help="at the first start, make the sign-ins but no example projects"
    )


def run(arguments: argparse.Namespace) -> int:
    if os.environ.get("HUSK_ENV") == "production":
        setup_django()  # names any missing setting first
        raise CommandError("In production, start `husk web`, `husk worker` and `husk scheduler`, each by itself.")
    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, _stop)
    data = paths.data_directory()
    with claim(data) as claimed:
        if not claimed:
            raise CommandError(f"Husk is already running on {data}. Stop it, or set HUSK_DATA to another folder.")
        port = choose_port(arguments.port)
        os.environ["HUSK_SITE_URL"] = f"http://{LOOPBACK}:{port}"
        Keys(data).create_missing()
        setup_django()
        print(f"Starting Husk, with its data in {data}", file=sys.stderr)
        with Postgres(data) as postgres:
            sign_ins = _prepare_database(postgres, example_projects=not arguments.no_examples)
            with Services(postgres, port) as services:
                print(f"\nHusk is running at {settings.SITE_URL}/\n\n{sign_ins}")
                print(f"E-mail is not sent, but written to {settings.EMAIL_FILE_PATH}\nCtrl-C stops it.", flush=True)
                while True:
                    time.sleep(1)
                    services.revive()


def _prepare_database(postgres: Postgres, *, example_projects: bool) -> str:
    """Bring the database up to this version, load the examples into an empty one, and return the sign-ins."""
    from husk import examples  # uses models, so Django must be set up first

    create_databases(postgres)
    call_command("migrate", verbosity=0, interactive=False)
    if examples.is_first_start():
        print("Loading the examples", file=sys.stderr)
        examples.load_examples(projects=example_projects)
    sign_ins = examples.describe_sign_ins()
    connections.close_all()
    return sign_ins


def _stop(_number: int, _frame: FrameType | None) -> None:
    """Unwind through the `with` blocks above. A second Ctrl-C must not cut that short."""
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise SystemExit(0)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)
