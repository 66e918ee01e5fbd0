"""A project folder: project.toml and one file for each table. Every function raises InputError with all it found."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from methodologies.engine.checks import Check
from methodologies.engine.columns import Reference
from methodologies.engine.dataset import Dataset, MemoryLogs, Setup
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.memory import collector_paused
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.validation import SETUP_FILE
from methodologies.reading.context import Context
from methodologies.reading.export import is_exported
from methodologies.reading.folder_contents import Part, decimal_marks, is_clutter, table_parts
from methodologies.reading.folder_settings import as_problem, mapping_for, read_settings
from methodologies.reading.formats.archives import open_archive, refusing_damage
from methodologies.reading.limits import LARGEST_FILE, MOST_FILES, check_size, excerpt, refusal
from methodologies.reading.mapping import FileMapping
from methodologies.reading.outcome import Outcome, Skipped
from methodologies.reading.plan_file import PLAN_FILE, read_plan
from methodologies.reading.questions import Question
from methodologies.reading.reader import Reading
from methodologies.reading.setup_file import read_setup
from methodologies.reading.submitted import SUBMITTED_FILE, read_submitted

_SHOWN_OF_A_CAUSE = 10
# What Husk wrote itself holds only records that count, whatever their tickets say and however their amounts run.
_OF_AN_EXPORT = {"rising_values": "amounts", "marked_rows": "keep"}


def read_folder(path: Path | str, skipped: list[Skipped] | None = None, notes: list[Problem] | None = None) -> Dataset:
    """A folder, its project.toml, or a zip of it.

    The rows that are left out are added to `skipped`. The unread columns, and what else a user should know of how
    the files were read, are added to `notes`.
    """
    path = Path(path)
    try:
        if path.is_file() and path.name != SETUP_FILE:
            return read_zip(_contents(path), path.name, skipped, notes)
        entries = sorted((path.parent if path.is_file() else path).iterdir())
    except OSError as error:
        raise refusal(_unreadable(error), str(path)) from None
    if len(entries) > MOST_FILES:
        raise refusal(Message("There are more than {most} files in this.", most=f"{MOST_FILES:,}"), str(path))
    files = {entry.name: partial(_contents, entry) for entry in entries if entry.suffix or not entry.is_dir()}
    return _read(files, skipped, notes)


def read_files(files: Mapping[str, bytes]) -> Dataset:
    return _read({name: partial(files.__getitem__, name) for name in files})


def read_zip(
    data: bytes, name: str = "project.zip", skipped: list[Skipped] | None = None, notes: list[Problem] | None = None
) -> Dataset:
    """The folder may lie anywhere in the zip, as in a pack. Nothing is unpacked to disk."""
    check_size(len(data), name)
    archive = open_archive(data, name)
    members = [
        (PurePosixPath(each.filename.replace("\\", "/")), each) for each in archive.infolist() if not each.is_dir()
    ]
    folders = [path.parent for path, _member in members if path.name.lower() == SETUP_FILE]
    if len(folders) != 1:
        raise refusal(Message("The zip must hold exactly one project.toml."), name)
    inside = [(path.name, member) for path, member in members if path.parent == folders[0]]
    if len(dict(inside)) < len(inside):
        raise refusal(Message("The zip holds two files of the same name."), name)

    def unpack(file: str) -> bytes:
        check_size(dict(inside)[file].file_size, file)
        with refusing_damage(name):
            return archive.read(dict(inside)[file])

    return _read({file: partial(unpack, file) for file, _member in inside}, skipped, notes)


def _unreadable(error: OSError) -> Message:
    return Message("This cannot be opened: {reason}.", reason=error.strerror or type(error).__name__)


def _contents(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise refusal(Message("This is not a text file or a spreadsheet that Husk can read."), path.name)
        check_size(path.stat().st_size, path.name)
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise refusal(_unreadable(error), path.name) from None


def _read(
    files: Mapping[str, Callable[[], bytes]], skipped: list[Skipped] | None = None, notes: list[Problem] | None = None
) -> Dataset:
    files = {excerpt(name, 255): read for name, read in files.items() if not is_clutter(name)}
    by_name = {name.lower(): read for name, read in files.items()}
    if SETUP_FILE not in by_name:
        raise refusal(Message("This file is missing. A project folder needs it."), SETUP_FILE)
    setup, section = read_setup(by_name[SETUP_FILE]())
    settings = read_settings(section, setup.methodology)
    settled = read_submitted(by_name[SUBMITTED_FILE](), setup.periods) if SUBMITTED_FILE in by_name else []
    plan = read_plan(by_name[PLAN_FILE](), setup.methodology) if PLAN_FILE in by_name else []
    problems: list[Problem] = []
    parts = table_parts(files, setup.methodology, problems)
    rows: dict[str, list[Row]] = {}
    unread = set()
    marks = decimal_marks(parts)
    told = Outcome()
    for table in (table for table in _in_order_of_reference(setup) if table.name in parts):
        context = replace(Context.of(setup, rows), decimal_marks=marks)
        # Keys cannot be checked against a register that could not be read.
        context = replace(context, keys={name: keys for name, keys in context.keys.items() if name not in unread})
        given = settings[table.name]
        try:
            if any(part.file in files and is_exported(files[part.file](), table) for part in parts[table.name]):
                given = replace(given, answers=_OF_AN_EXPORT | given.answers)
            rows[table.name] = _table_rows(parts[table.name], table, context, given, told)
        except InputError as error:
            problems += error.problems
            unread.add(table.name)
    if problems:
        raise InputError(*problems)
    (skipped if skipped is not None else []).extend(told.skipped)
    (notes if notes is not None else []).extend(told.notes)
    logs = {name: rows.pop(name) for name in list(rows) if setup.methodology.table(name).is_log}
    return Dataset(
        setup, rows, MemoryLogs(logs), settled=settled, plan=plan, file_checks=list(map(_as_warning, told.questions))
    )


def _as_warning(question: Question) -> Check:
    return Check("warning", "file-total", Problem(question.message, question.file, question.line).located())


def _in_order_of_reference(setup: Setup) -> list[Table]:
    tables = setup.methodology.tables

    def depth(table: Table) -> int:
        cited = [each.register for each in table.columns if isinstance(each, Reference) and each.register != table.name]
        return 1 + max((depth(tables[name]) for name in cited if name in tables), default=0)

    return sorted(tables.values(), key=lambda table: (table.is_log, depth(table)))


def _table_rows(parts: list[Part], table: Table, context: Context, given: FileMapping, told: Outcome) -> list[Row]:
    """A sheet of a shared workbook, such as the template, counts only if it has rows."""
    read = [(part, _part_rows(part, table, context, given, told)) for part in parts]
    rivals = [part.file for part, rows in read if rows or not part.shared]
    if len(rivals) > 1:
        cause = Message("The table {table} is also in {other}. Keep one of them.", table=table.name, other=rivals[0])
        raise refusal(cause, rivals[1])
    return max((rows for _part, rows in read), key=len)


def _part_rows(part: Part, table: Table, context: Context, given: FileMapping, told: Outcome) -> list[Row]:
    sheets = part.open()
    reading = Reading(sheets, table, mapping_for(sheets, table, context, given), context)
    with collector_paused():
        rows = list(reading)
    # The rows are the records, so a folder with a wrong total still calculates, with a warning.
    if [question.key for question in reading.questions] == ["file_total"]:
        told.questions.append(reading.questions.pop())
    if not reading.ok:
        raise InputError(
            *(as_problem(question, table) for question in reading.questions), *_some_of_each(reading, part)
        )
    told.skipped += reading.skipped
    told.notes += reading.notes
    if unread := [each.described() for each in reading.unread]:
        told.notes.append(Problem(Message("Columns that were not read: {columns}.", columns=unread), part.file))
    return rows


def _some_of_each(reading: Reading, part: Part) -> Iterator[Problem]:
    for cause in reading.causes():
        if cause.unknown and cause.count > 1:
            said = Message("{cause} It stands in {count} rows.", cause=cause.message, count=cause.count)
            yield replace(cause.first[0], message=said)
            continue
        yield from (shown := cause.first[:_SHOWN_OF_A_CAUSE])
        if more := cause.count - len(shown):
            yield Problem(
                Message("{count} more rows have the same problem.", count=more), part.file, column=cause.column
            )


def placed_in_files(problem: Problem, dataset: Dataset) -> Problem:
    """A calculation's problem that names only a table, with the file that the table was read from."""
    table = dataset.setup.methodology.tables.get(problem.file or problem.fix.table)
    if table is None:
        return problem if problem.file else replace(problem, file=SETUP_FILE)
    first = next(iter(dataset.rows(table)), None)
    if table.is_log and not problem.line and (row := _row_at_fault(problem, table, dataset)):
        return replace(problem, file=row.file, line=row.line)
    return replace(problem, file=first.file if first and first.file else f"{table.name}.csv")


def _row_at_fault(problem: Problem, table: Table, dataset: Dataset) -> Row | None:
    """The first record that a problem is about: one that lacks the column, or has the value that it singles out."""
    fix, names = problem.fix, problem.column.split(", ")
    if not set(names) <= set(table.by_name):
        return None
    singled_out = set(names) <= {"date", *dict(fix.where)}
    for row in dataset.rows(table):
        within = (fix.start or row.day) <= row.day <= (fix.end or row.day)
        at_fault = singled_out or not all(name in row.values for name in names)
        if within and at_fault and all(row.values.get(name) == value for name, value in fix.where):
            return row
    return None
