"""What checking a pack finds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from methodologies.engine.errors import InputError

# What a file can raise when it is read as something that it no longer is.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError)


@dataclass(frozen=True)
class Outcome:
    """One check: what it set out to show, and why it could not."""

    subject: str
    faults: list[str]


@dataclass
class Verdict:
    """`notes` say what the checks leave open. They fail nothing."""

    title: str
    outcomes: list[Outcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def holds(self) -> bool:
        return not any(outcome.faults for outcome in self.outcomes)

    def check(self, subject: str, faults: Iterable[str]) -> None:
        self.outcomes.append(Outcome(subject, list(dict.fromkeys(faults))))


def reading(name: str, faults: Iterable[str]) -> Iterator[str]:
    """Where `faults` cannot go on because of what is in a file, that is a fault of the file."""
    try:
        yield from faults
    except InputError as error:
        yield from map(str, error.problems)
    except _MALFORMED:
        yield f"{name}: This file is not as Husk wrote it."
