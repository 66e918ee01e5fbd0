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


class Unread(NamedTuple):
    """A column that feeds nothing, with its first few different texts."""

    file: str
    header: str
    samples: tuple[str, ...]
    hidden: bool = False

    def described(self) -> Message:
        header = Message("{header} (hidden)", header=self.header) if self.hidden else self.header
        return Message("'{header}' ({samples})", header=header, samples=self.samples or Message("empty"))


@dataclass
class Cause:
    """Problems of one kind in one column, or those of one `unknown` text.

    `message` is that of the first, `lines` are the first few rows, and `first` the problems in those.
    """

    message: Message
    column: str
    count: int = 0
    lines: list[int] = field(default_factory=list)
    first: list[Problem] = field(default_factory=list)
    unknown: str = ""


class Outcome:
    """The lists hold the first MOST_PROBLEMS; the counts are complete.

    `unknown` gives, by target, the texts that are no choice or key of the project, with their numbers of rows.
    `notes` tell of what was read that a user might not expect. `left_out` has, by file and line, the reason for each
    skipped row that is a record.
    """

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.skipped: list[Skipped] = []
        self.skipped_count = 0
        self.questions: list[Question] = []
        self.unknown: dict[str, Counter[str]] = {}
        self.unread: list[Unread] = []
        self.notes: list[Problem] = []
        self.left_out: dict[tuple[str, int], str] = {}
        self._causes: dict[tuple[str, str, str], Cause] = {}

    @property
    def ok(self) -> bool:
        return not self._causes and not self.questions

    @property
    def problem_count(self) -> int:
        return sum(cause.count for cause in self._causes.values())

    def causes(self) -> list[Cause]:
        return list(self._causes.values())

    def add_problem(self, message: Message, file: str, line: int = 0, column: str = "", unknown: str = "") -> None:
        key = ("", column, unknown) if unknown else (message.text, column, "")
        cause = self._causes.get(key)
        if cause is None:
            cause = self._causes[key] = Cause(message, column, unknown=unknown)
        cause.count += 1
        if len(cause.first) < _LINES_OF_A_CAUSE:
            cause.first.append(Problem(message, file, line, column))
        if line and len(cause.lines) < _LINES_OF_A_CAUSE:
            cause.lines.append(line)
        if len(self.problems) < MOST_PROBLEMS or cause.count == 1:
            self.problems.append(Problem(message, file, line, column))

    def add_skipped(self, skipped: Skipped) -> None:
        self.skipped_count += 1
        if len(self.skipped) < MOST_PROBLEMS:
            self.skipped.append(skipped)

    def leave_out(self, record: Skipped) -> None:
        self.add_skipped(record)
        self.left_out[record.file, record.line] = record.reason.text

    def add_unknown(self, target: str, text: str) -> None:
        counts = self.unknown.setdefault(target, Counter())
        if text in counts or len(counts) < _MOST_UNKNOWN:
            counts[text] += 1

    def forget_problems(self, columns: Collection[str]) -> None:
        self.problems = [problem for problem in self.problems if problem.column not in columns]
        self._causes = {key: cause for key, cause in self._causes.items() if cause.column not in columns}
