import argparse

from config.bootstrap import setup_service
from config.celery import app, schedule_file


def run(arguments: argparse.Namespace) -> int:
    setup_service()
    app.start(["--quiet", "beat", f"--schedule={schedule_file()}"])
    return 0
