"""Bring the Thai catalogues into step with the source, and list each phrase that still needs work, with its code."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from husk.paths import CODE_ROOT
from husk.translations import catalogues
from husk.translations.extraction import Phrase, areas, phrases_in


def main(argv: Sequence[str] | None = None, root: Path = CODE_ROOT) -> int:
    sources = areas(root)
    parser = argparse.ArgumentParser(prog="python -m husk.translations", description=__doc__)
    parser.add_argument("areas", nargs="*", metavar="AREA", help=f"any of: {', '.join(sources)} (default: all)")
    parser.add_argument("--fill", action="store_true", help=r"read lines of 'CODE Thai text' (\n for a line break)")
    parser.add_argument("--all", action="store_true", help="list translated phrases too, to revise them")
    parser.add_argument("--check", action="store_true", help="change no file")
    arguments = parser.parse_args(argv)
    if unknown := set(arguments.areas) - set(sources):
        parser.error(f"no such area: {', '.join(sorted(unknown))}; choose from {', '.join(sources)}")

    folder = root / "locale" / "th"
    stored = {path.stem: catalogues.read(path) for path in sorted(folder.glob("*.po"))}
    # Django has one namespace, so a phrase has one translation, whichever areas use it.
    known = {phrase: thai for translations in stored.values() for phrase, thai in translations.items()}
    given = _read_filled(sys.stdin) if arguments.fill else {}
    revised: catalogues.Translations = {}
    unused, faults = set(given), 0
    for area in arguments.areas or sources:
        own = stored.get(area, {}) if arguments.check else known
        translations = {phrase: given.get(phrase.code) or own.get(phrase, "") for phrase in phrases_in(sources[area])}
        revised |= {phrase: thai for phrase, thai in translations.items() if phrase.code in given}
        unused -= {phrase.code for phrase in translations}
        faults += _report(area, translations, everything=arguments.all)
        stored.pop(area, None)
        if not arguments.check:
            _store(folder / f"{area}.po", translations)
    for area, translations in stored.items():
        if not arguments.check and (shared := translations.keys() & revised.keys()):
            _store(folder / f"{area}.po", translations | {phrase: revised[phrase] for phrase in shared})
    if unused:
        print(f"No phrase has the code {', '.join(sorted(unused))}.")
    print(f"{faults} to translate or mend.")
    return 1 if faults or unused else 0


def _read_filled(lines: Iterable[str]) -> dict[str, str]:
    pairs = (line.strip().split(maxsplit=1) for line in lines)
    return {pair[0]: pair[1].replace(r"\n", "\n") for pair in pairs if len(pair) == 2}


def _store(path: Path, translations: catalogues.Translations) -> None:
    if translations:
        catalogues.write(path, translations)
    else:
        path.unlink(missing_ok=True)


def _report(area: str, translations: catalogues.Translations, *, everything: bool) -> int:
    faults = {phrase: catalogues.fault(phrase, thai) for phrase, thai in translations.items()}
    listed = [phrase for phrase, fault in faults.items() if fault or everything]
    if listed:
        print(f"# {area}")
    for phrase in listed:
        print(_line(phrase, translations[phrase], faults[phrase]))
    return sum(map(bool, faults.values()))


def _line(phrase: Phrase, thai: str, fault: str) -> str:
    line = f"{phrase.code} {phrase.plural or phrase.text}"
    if phrase.context:
        line += f"  [context: {phrase.context}]"
    if thai:
        line += f"  => {thai}" + (f"  [{fault}]" if fault else "")
    return line.replace("\n", r"\n")


if __name__ == "__main__":
    sys.exit(main())
