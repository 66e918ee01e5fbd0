import argparse

from django.core.management import execute_from_command_line

from config.bootstrap import setup_django

PASSES_ON = True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(arguments: argparse.Namespace) -> int:
    setup_django()
    execute_from_command_line(["husk manage", *arguments.words])
    return 0
