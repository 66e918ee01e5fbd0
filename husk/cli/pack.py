import argparse
import secrets
import sys
from pathlib import Path

from django.utils import timezone

from config.bootstrap import setup_django
from config.errors import CommandError
from husk.cli.calc import UNUSABLE_INPUT, calculate_folder
from methodologies.engine.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="a project folder, or a zip of one")
    parser.add_argument("--out", type=Path, required=True, metavar="PACK.zip", help="the file to write")


def run(arguments: argparse.Namespace) -> int:
    folder, out = arguments.folder, arguments.out
    if out.exists() and (not out.is_file() or (folder.exists() and out.samefile(folder))):
        raise CommandError(f"--out must name a file other than the project's, and {out} is not one.")
    if not (calculated := calculate_folder(folder)):
        return UNUSABLE_INPUT
    if not calculated[1].slices:
        print("project.toml: There is no monitoring period to report on. Add one as [[periods]].", file=sys.stderr)
        return UNUSABLE_INPUT
    setup_django()
    from reports.folders import claim_of_folder
    from reports.pack.writing import write_pack

    try:
        claim = claim_of_folder(folder, *calculated, timezone.localdate())
    except InputError as error:
        print(error, file=sys.stderr)
        return UNUSABLE_INPUT
    out.parent.mkdir(parents=True, exist_ok=True)
    # Under another name until it is whole, so that a failure leaves an earlier pack as it was.
    unfinished = out.with_name(f".husk-{secrets.token_hex(8)}")
    try:
        with unfinished.open("xb") as file:
            write_pack(file, claim)
        unfinished.replace(out)
    finally:
        unfinished.unlink(missing_ok=True)
    print(f"Wrote {out}: a draft, with {sum(each.credits or 0 for each in claim.slices):,} credits.")
    if errors := sum(check.level == "error" for check in claim.checks):
        print(f"Errors that would block its submission: {errors}. `husk calc` lists them.", file=sys.stderr)
    return 0
