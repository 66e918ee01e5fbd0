import argparse
import contextlib

from django.conf import settings
from django.core.management import execute_from_command_line

from config.bootstrap import setup_django
from husk.database import database

PASSES_ON = True


def run(arguments: argparse.Namespace) -> int:
    setup_django()
    with database() if settings.EMBEDDED else contextlib.nullcontext():
        execute_from_command_line(["husk manage", *arguments.words])
    return 0
