"""The `[reading]` section of project.toml, which stands in for the import pages where there is no one to ask."""

import json
from collections.abc import Sequence
from dataclasses import fields, replace

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.meters.columns import MULTIPLIER
from methodologies.engine.methodology import Methodology
from methodologies.engine.tables import Table
from methodologies.engine.text import Json, Message
from methodologies.engine.validation import SETUP_FILE, unlikely_year
from methodologies.reading.context import Context
from methodologies.reading.headers import unit_in
from methodologies.reading.limits import refusal
from methodologies.reading.mapping import FileMapping
from methodologies.reading.questions import QUESTION_KEYS, YEAR, Question, answers_to, column_key, question_key
from methodologies.reading.setup_file import as_text, unknown_name
from methodologies.reading.sheets import Sheet
from methodologies.reading.suggest import suggest_mapping

_SETTINGS = tuple(each.name for each in fields(FileMapping) if each.name not in ("answers", "signature"))
_MOST_CHOICES = 6


def read_settings(section: Json, methodology: Methodology) -> dict[str, FileMapping]:
    """By table, what is said for it and for every table. `header_row` is 0 where it is not given."""
    for key in section:
        if key not in (*QUESTION_KEYS, *methodology.tables):
            raise refusal(unknown_name(key, (*QUESTION_KEYS, *methodology.tables)), SETUP_FILE, column="reading")
    try:
        shared = _answers(section, QUESTION_KEYS)
    except InputError as error:
        raise _placed(error, "reading") from None
    return {name: _settings_of(table, shared, section.get(name, {})) for name, table in methodology.tables.items()}


def _settings_of(table: Table, shared: Json, own: object) -> FileMapping:
    questions = (*QUESTION_KEYS, *map(question_key, table.columns))
    try:
        if not isinstance(own, dict):
            raise refusal(Message("This setting does not have the form it needs."))
        if unknown := [key for key in own if key not in (*questions, *_SETTINGS) and not answers_to(key)]:
            raise refusal(unknown_name(unknown[0], (*_SETTINGS, *questions)))
        answers = shared | _answers(own, questions)
        settings = {key: value for key, value in own.items() if key in _SETTINGS}
        return FileMapping.from_json({"header_row": 0, "header_height": 0, **settings, "answers": answers})
    except InputError as error:
        raise _placed(error, f"reading.{table.name}") from None


def _answers(section: Json, questions: Sequence[str]) -> dict[str, str]:
    """A misspelt answer is refused, as a file that raises no question would be read as if there were none."""
    answers = {key: as_text(value) for key, value in section.items() if key in questions or answers_to(key)}
    for key, answer in answers.items():
        if answers_to(key) and answer not in answers_to(key):
            raise refusal(unknown_name(answer, answers_to(key)), column=key)
        if key == "year" and not YEAR.fullmatch(answer):
            raise refusal(unlikely_year(), column=key)
    return answers


def _placed(error: InputError, section: str) -> InputError:
    problem = error.problems[0]
    return InputError(replace(problem, file=SETUP_FILE, column=f"{section}.{problem.column}".removesuffix(".")))


def mapping_for(sheets: Sequence[Sheet], table: Table, context: Context, given: FileMapping) -> FileMapping:
    """The suggested mapping, overruled by what project.toml gives."""
    names = [sheet.name for sheet in sheets]
    if absent := [name for name in given.sheets if name not in names]:
        raise refusal(unknown_name(absent[0], names), SETUP_FILE, column=f"reading.{table.name}.sheets")
    mapping = suggest_mapping(sheets, table, context, header_row=given.header_row or None, sheet_names=given.sheets)
    for target in (*given.columns, *given.constants):
        mapping.columns.pop(target, None)
        mapping.units.pop(target, None)
    numbers = {column.name for column in table.numbers}
    in_headers = {each: unit_in(header) for each, header in given.columns.items() if each.partition(".")[0] in numbers}
    # Naming a number's header answers which one holds it.
    implied = {question_key(each): given.columns[each.name] for each in table.numbers if each.name in given.columns}
    # A multiplier beside no readings is stored, and the calculation warns of it.
    if multiplier := (mapping.columns | given.columns).get(MULTIPLIER.name):
        implied[column_key(multiplier)] = "ignore"
    return replace(
        mapping,
        header_height=given.header_height or mapping.header_height,
        columns=mapping.columns | given.columns,
        units=mapping.units | in_headers | given.units,
        constants=given.constants,
        values=given.values,
        skip=mapping.skip | given.skip,
        months=given.months or mapping.months,
        answers=mapping.answers | implied | given.answers,
    )


def as_problem(question: Question, table: Table) -> Problem:
    key = json.dumps(question.key, ensure_ascii=False) if ":" in question.key else question.key
    lines = [
        Message("{setting} ({meaning})", setting=f"{key} = {json.dumps(value, ensure_ascii=False)}", meaning=label)
        for value, label in question.choices.items()
    ]
    middle = len(lines) // 2
    cause = Message(
        "{question} Correct the file, or answer in project.toml under [reading.{table}] with one of: {answers}.",
        question=question.message,
        table=table.name,
        answers=lines if len(lines) <= _MOST_CHOICES or question.key != "year" else lines[middle - 2 : middle + 1],
    )
    return Problem(cause, question.file, question.line, question.column)
