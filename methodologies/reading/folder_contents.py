"""Which table each file of a folder holds. A file that might hold one is never passed over in silence."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from pathlib import PurePosixPath

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.methodology import Methodology
from methodologies.engine.text import Message
from methodologies.reading.limits import refusal
from methodologies.reading.numbers import parse_number
from methodologies.reading.questions import Clue, Clues
from methodologies.reading.setup_file import unknown_name
from methodologies.reading.sheets import EXTENSIONS, MARKUP_EXTENSIONS, Sheet, open_file
from methodologies.reading.suggest import is_named_for
from methodologies.reading.words import fold, nearest

HELP_SHEET, LISTS_SHEET = "help", "lists"
_WITH_ONE_MARK = re.compile(r"[0-9]{1,15}[.,][0-9]{1,15}")
_DELIMITED = (".csv", ".tsv")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Part:
    """A table's own file, or its sheet in a workbook that is `shared` between tables."""

    file: str
    open: Callable[[], list[Sheet]]
    shared: bool = False


def is_clutter(name: str) -> bool:
    """What spreadsheets and operating systems leave in a folder."""
    return name.startswith((".", "~$")) or name.endswith("~") or name.lower() in ("thumbs.db", "desktop.ini")


def table_parts(
    files: Mapping[str, Callable[[], bytes]], methodology: Methodology, problems: list[Problem]
) -> dict[str, list[Part]]:
    parts: dict[str, list[Part]] = {}
    unreadable = {}
    pages: dict[str, list[Part]] = {}
    for file, read in sorted(files.items()):
        stem, extension = PurePosixPath(file).stem, PurePosixPath(file).suffix.lower()
        try:
            if extension in EXTENSIONS and (table := _table_named(stem, methodology)):
                into = pages if extension in MARKUP_EXTENSIONS else parts
                into.setdefault(table, []).append(Part(file, cache(partial(_open, read, file))))
            elif extension in _WORKBOOKS:
                for table, part in _sheets_of_tables(_open(read, file), file, methodology):
                    parts.setdefault(table, []).append(part)
            elif extension in _DELIMITED or (extension == ".txt" and nearest(stem, methodology.tables)):
                raise refusal(_no_such_table(stem, methodology), file)
            elif table := _table_named(file.partition(".")[0], methodology):
                unreadable[table] = file
        except InputError as error:
            problems += error.problems
    for table, found in pages.items():
        # Beside a table's own file, a page of the same name is taken for the source from which that was made.
        if all(part.shared for part in parts.get(table, ())):
            parts.setdefault(table, []).extend(found)
    cause = Message("Husk reads a table only from these kinds of file: {kinds}.", kinds=EXTENSIONS)
    problems += [Problem(cause, file) for table, file in unreadable.items() if table not in parts]
    return parts


def decimal_marks(parts: Mapping[str, list[Part]]) -> dict[str, set[Clue]]:
    """What the first rows of the text files show, by delimiter. One program usually wrote all that share one."""
    clues: dict[str, Clues] = {}
    for part in chain.from_iterable(parts.values()):
        with suppress(InputError):
            sheet = part.open()[0]
            for cell in chain.from_iterable(sheet.head) if sheet.delimiter else ():
                if _WITH_ONE_MARK.fullmatch(cell):
                    parse_number(cell, clues.setdefault(sheet.delimiter, Clues()))
    return {delimiter: {Clue.DECIMAL_POINT, Clue.DECIMAL_COMMA} & set(each.found) for delimiter, each in clues.items()}


def _open(read: Callable[[], bytes], file: str) -> list[Sheet]:
    return open_file(read(), file)


def _table_named(name: str, methodology: Methodology) -> str | None:
    exact = [table for table in methodology.tables if fold(table) == fold(name)]
    found = exact or [table.name for table in methodology.tables.values() if is_named_for(name, table)]
    return found[0] if len(found) == 1 else None


def _sheets_of_tables(sheets: list[Sheet], file: str, methodology: Methodology) -> Iterator[tuple[str, Part]]:
    tables = {sheet: _table_named(sheet.name, methodology) for sheet in sheets}
    if not any(tables.values()):
        raise refusal(_no_such_table(PurePosixPath(file).stem, methodology), file)
    for sheet, table in tables.items():
        if table:
            yield table, Part(sheet.place, [sheet].copy, shared=True)
        elif sheet.name not in (HELP_SHEET, LISTS_SHEET):
            raise refusal(_no_such_table(sheet.name, methodology), sheet.place)


def _no_such_table(name: str, methodology: Methodology) -> Message:
    return Message(
        "This is not a table of the methodology, so rename it or move it out of the folder. {hint}",
        hint=unknown_name(name, methodology.tables),
    )
