"""What a reading found besides its rows."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from methodologies.engine.errors import Problem
from methodologies.engine.text import Message
from methodologies.reading.limits import MOST_PROBLEMS
from methodologies.reading.questions import Question

_LINES_OF_A_CAUSE = 20
_MOST_UNKNOWN = 200


class Skipped(NamedTuple):
    file: str
    line: int
    reason: Message
    text: str


@dataclass
class Cause:
    """Problems of one kind in one column. `message` is that of the first, and `lines` are the first few rows."""

    message: Message
    column: str
    count: int = 0
    lines: list[int] = field(default_factory=list)


class Outcome:
    """The lists hold the first MOST_PROBLEMS; the counts are complete.

    `unknown` gives, by target, the texts that are no choice or key of the project, with their numbers of rows.
    """

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.skipped: list[Skipped] = []
        self.skipped_count = 0
        self.questions: list[Question] = []
        self.unknown: dict[str, Counter[str]] = {}
        self._causes: dict[tuple[str, str], Cause] = {}

    @property
    def ok(self) -> bool:
        return not self._causes and not self.questions

    @property
    def problem_count(self) -> int:
        return sum(cause.count for cause in self._causes.values())

    def causes(self) -> list[Cause]:
        return list(self._causes.values())

    def add_problem(self, message: Message, file: str, line: int = 0, column: str = "") -> None:
        cause = self._causes.get((message.text, column))
        if cause is None:
            cause = self._causes[message.text, column] = Cause(message, column)
        cause.count += 1
        if line and len(cause.lines) < _LINES_OF_A_CAUSE:
            cause.lines.append(line)
        if len(self.problems) < MOST_PROBLEMS or cause.count == 1:
            self.problems.append(Problem(message, file, line, column))

    def add_skipped(self, skipped: Skipped) -> None:
        self.skipped_count += 1
        if len(self.skipped) < MOST_PROBLEMS:
            self.skipped.append(skipped)

    def add_unknown(self, target: str, text: str) -> None:
        counts = self.unknown.setdefault(target, Counter())
        if text in counts or len(counts) < _MOST_UNKNOWN:
            counts[text] += 1

    def forget_problems(self, columns: Collection[str]) -> None:
        self.problems = [problem for problem in self.problems if problem.column not in columns]
        self._causes = {key: cause for key, cause in self._causes.items() if cause.column not in columns}
