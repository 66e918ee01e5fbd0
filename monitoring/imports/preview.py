"""What an import would do, as JSON that a page can show in any language."""

import logging
from collections.abc import Iterator
from itertools import islice
from typing import Any

import orjson

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.tables import Row
from methodologies.engine.text import Json, Message
from methodologies.reading.body import distinct_values
from methodologies.reading.layout import headers_of
from methodologies.reading.reader import Reading
from monitoring.imports.effects import Staged, estimators
from monitoring.imports.files import OpenedFile, Progress
from monitoring.imports.intake import Intake
from monitoring.imports.overlap import Held
from monitoring.totals import Totals
from projects.audit.chain import plain
from projects.revisions.encoding import encode

logger = logging.getLogger(__name__)

# The rest of the time goes to calculating the effect on the credits.
_READING_SHARE = 0.6
_SHOWN_ROWS = 8
_SHOWN_SKIPPED = 50
_SHOWN_CAUSES = 50
_SHOWN_LINES = 10
_SHOWN_VALUES = 200


class Preview:
    def __init__(self, file: OpenedFile, on_conflict: str, *, bring_back: bool = False) -> None:
        self._file, self._reading = file, file.read()
        self._staged, self._totals = Staged(file.project, file.table), Totals(file.table)
        self._intake = Intake(
            file.project, file.table, on_conflict, self._accept, terms=file.terms(bring_back=bring_back)
        )
        self._first_rows: list[Json] = []
        self._uncounted: list[Row] = []

    def make(self, progress: Progress) -> Json:
        file, reading, intake = self._file, self._reading, self._intake
        adds_nothing = file.adds_nothing
        for block in reading.batches():
            if not adds_nothing:
                intake.take(block.rows(), block.columns)
            self._count()
            progress(reading.progress * _READING_SHARE)
        intake.finish()
        self._count()
        sound = reading.ok and not intake.problems
        days = self._staged.days
        outside = [day for day in days if not any(start <= day <= end for start, end in file.setup.periods)]
        described = {
            "sound": sound,
            "revision": file.project.revision,
            "recognised": file.is_recognised,
            "repeats": file.earlier_batch and file.earlier_batch.pk,
            "read": reading.count,
            **{
                name: getattr(intake, name)
                for name in ("added", "replaced", "equal", "conflicting", "repeated", "withdrawn")
            },
            "conflicts": [{"row": _row(row), "held": held.pk} for row, held in intake.conflicts],
            "twins": [
                {"row": _row(row), "held": match.held and match.held.pk, "line": match.line}
                for row, match in intake.twins
            ],
            "withdrawals": [{"row": _row(row), "held": held.pk} for row, held in intake.withdrawals],
            "meets_other_days": intake.meets_other_days,
            "first_rows": self._first_rows,
            "days": days and [days[0], days[-1]],
            "days_outside": outside and [outside[0], outside[-1]],
            "totals": [(label.to_json(), value, unit) for label, value, unit in self._totals.figures()],
            "effects": self._effects() if sound and self._totals.rows else [],
            "causes": self._causes(),
            "problem_count": reading.problem_count + intake.causes.total(),
            **_asked_and_skipped(reading),
            **self._layout(),
        }
        result: Json = plain(described)
        return result

    def _accept(self, row: Row, replacing: Held | None) -> None:
        self._staged.add(row, replacing)
        self._uncounted.append(row)

    def _count(self) -> None:
        self._first_rows += map(_row, self._uncounted[: _SHOWN_ROWS - len(self._first_rows)])
        self._totals.add_rows(self._uncounted)
        self._uncounted.clear()

    def _effects(self) -> list[Json]:
        try:
            effects = [each for estimate in estimators for each in estimate(self._file.project, self._staged)]
        except InputError:
            return []
        except Exception:
            logger.exception("The trial calculation of an import crashed on project %s", self._file.project.pk)
            return []
        return [each._asdict() | {"change": each.change} for each in effects]

    def _causes(self) -> list[Json]:
        """Eighty unknown sellers must not crowd out a fault of another kind."""
        causes = [*_causes_of(self._reading), *self._causes_of_project()]
        return sorted(causes, key=lambda cause: cause.get("is_unknown", False))[:_SHOWN_CAUSES]

    def _causes_of_project(self) -> Iterator[Json]:
        for (message, column), count in self._intake.causes.most_common(_SHOWN_CAUSES):
            lines = [each.line for each in self._intake.problems if (each.message, each.column) == (message, column)]
            yield _cause(message, column, count, lines)

    def _layout(self) -> Json:
        """What the form for the mapping offers."""
        sheets, mapping, table = self._file.sheets, self._file.mapping, self._file.table
        headers = headers_of(sheets, mapping)
        grouping = {header for target, header in mapping.columns.items() if target in table.grouping}
        listed = [header for header in headers if header in grouping or header in mapping.skip]
        shown = next((sheet for sheet in sheets if sheet.name in mapping.sheets), sheets[0])
        return {
            "sheets": [sheet.name for sheet in sheets],
            "headers": headers,
            "head": [[cell[:60] for cell in row[:40]] for row in shown.head[: mapping.header_row + _SHOWN_ROWS]],
            "texts": {header: list(self._texts_under(header).items()) for header in listed},
            "unknown": {target: list(texts) for target, texts in self._reading.unknown.items()},
        }

    def _texts_under(self, header: str) -> dict[str, int]:
        """The first ones, and unknown ones from further down, which could otherwise never be explained."""
        mapping = self._file.mapping
        texts = distinct_values(self._file.sheets, mapping, header, _SHOWN_VALUES)
        for target, unknown in self._reading.unknown.items():
            if mapping.columns.get(target) == header:
                texts |= {text: rows for text, rows in unknown.items() if text and text not in texts}
        return dict(islice(texts.items(), 2 * _SHOWN_VALUES))


def refusal(problems: tuple[Problem, ...]) -> Json:
    """In a preview's form: why a file could not be opened or stored."""
    causes = [_cause(each.message, each.column, 1, [each.line]) for each in problems[:_SHOWN_CAUSES]]
    described: Json = plain({"sound": False, "causes": causes, "problem_count": len(problems)})
    return described


def _row(row: Row) -> Json:
    return {"values": orjson.loads(encode(row.values)), "units": dict(row.units), "line": row.line}


def _cause(message: Message, column: str, count: int, lines: Any) -> Json:
    shown = [line for line in lines if line][:_SHOWN_LINES]
    return {"message": message.to_json(), "column": column, "count": count, "lines": shown}


def _causes_of(reading: Reading) -> Iterator[Json]:
    for each in reading.causes():
        about = {"places": sorted({problem.file for problem in each.first}), "is_unknown": bool(each.unknown)}
        yield _cause(each.message, each.column, each.count, each.lines) | about


def _asked_and_skipped(reading: Reading) -> Json:
    return {
        "questions": {
            each.key: {
                "message": each.message.to_json(),
                "choices": [(value, label.to_json()) for value, label in each.choices.items()],
                "line": each.line,
                "place": each.file,
            }
            for each in reading.questions
        },
        "unread": [{"header": each.header, "samples": each.samples, "hidden": each.hidden} for each in reading.unread],
        "notes": [(note.located() if note.line else note.message).to_json() for note in reading.notes[:_SHOWN_CAUSES]],
        "skipped_count": reading.skipped_count,
        "skipped": [
            {"line": each.line, "reason": each.reason.to_json(), "text": each.text}
            for each in reading.skipped[:_SHOWN_SKIPPED]
        ],
    }
