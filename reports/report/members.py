"""The table under a Σ: its largest members, and one row for the others."""

from decimal import Decimal
from typing import NamedTuple

from calculations.templatetags.formulas import amount_in, member_numbers, member_symbols
from methodologies.engine.formulas.sums import Member, Sum, value_of
from methodologies.engine.trace import Trace
from projects.display import say
from reports.report.excerpts import Excerpt

_MOST_MEMBERS = 10
_MEMBERS_KEPT = 5


class MemberRow(NamedTuple):
    subject: str
    symbols: str
    numbers: str
    value: str


class MemberTable(NamedTuple):
    """`rest` is what the `more` members that have no row add up to."""

    letter: str
    rows: tuple[MemberRow, ...]
    more: int
    rest: str
    total: str

    @property
    def has_numbers(self) -> bool:
        return any(row.numbers for row in self.rows)


def listed(summed: Sum) -> list[Member]:
    """The members that get a row."""
    return [member for _number, member in Excerpt(_ranked(summed), _MOST_MEMBERS, _MEMBERS_KEPT).shown]


def member_table(summed: Sum, trace: Trace) -> MemberTable:
    ranked = _ranked(summed)
    excerpt = Excerpt(ranked, _MOST_MEMBERS, _MEMBERS_KEPT)
    rows = tuple(
        MemberRow(
            say(member.subject) or str(number),
            member_symbols(member) if summed.is_mixed else "",
            "" if member.expression[0] == "ref" else member_numbers(member, trace),
            amount_in(member.value, summed.unit),
        )
        for number, member in excerpt.shown
    )
    rest = value_of([member for _number, member in ranked[len(rows) :]])
    return MemberTable(
        summed.letter, rows, excerpt.more, amount_in(rest, summed.unit), amount_in(summed.value, summed.unit)
    )


def _ranked(summed: Sum) -> list[tuple[int, Member]]:
    """Each with its place in the sum. Missing ones lead, as they are why there is no total; then the largest."""
    return sorted(
        enumerate(summed.members, 1), key=lambda pair: (pair[1].value is not None, -abs(pair[1].value or Decimal(0)))
    )
