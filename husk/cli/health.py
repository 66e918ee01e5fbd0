import argparse
import json

from config import health, heartbeats
from config.bootstrap import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--here", action="store_true", help="ask only whether a worker or scheduler runs on this host")


def run(arguments: argparse.Namespace) -> int:
    setup_django()
    if arguments.here:
        return 0 if heartbeats.is_beating(heartbeats.this_host()) else 1
    report = health.report()
    print(json.dumps(report))
    return 0 if report["status"] == "ok" else 1
