"""The results: a line for each slice, their total, and the terms that make them up."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from methodologies.engine.declarations import TOTALS, Term
from methodologies.engine.estimate import estimate_for
from methodologies.engine.result import SliceResult
from methodologies.engine.trace import Node
from projects import display
from reports.claim import Claim

_YEARS_ACROSS = 5


@dataclass(frozen=True)
class Figures:
    values: Mapping[str, Decimal | None]
    credits: Decimal | int | None
    estimate: Decimal | None

    @property
    def adjustment(self) -> Decimal | None:
        """Where the methodology does more than subtract project and leakage emissions, what that comes to."""
        baseline, project, leakage, reductions = (self.values[term.name] for term in TOTALS)
        if baseline is None or project is None or leakage is None or reductions is None:
            return None
        return round(reductions - (baseline - project - leakage), 2)

    @property
    def difference(self) -> Decimal | None:
        reductions = self.values["ER"]
        return None if reductions is None or self.estimate is None else reductions - self.estimate

    @property
    def percent(self) -> Decimal | None:
        return 100 * self.difference / abs(self.estimate) if self.estimate and self.difference is not None else None


@dataclass(frozen=True)
class Year(Figures):
    """A slice. `nodes` are those of the trace that were worked out in it."""

    name: str
    result: SliceResult
    nodes: Sequence[Node]


class TermRow(NamedTuple):
    term: Term
    depth: int
    values: list[Decimal | None]


def years_of(claim: Claim) -> list[Year]:
    slices_in = Counter(each.span.start.year for each in claim.slices)
    years = []
    for each in claim.slices:
        start, end = each.span
        name = display.year(start) if slices_in[start.year] == 1 else f"{display.day(start)} – {display.day(end)}"
        nodes = [node for node in claim.result.trace.values() if node.data["slice"] == start.isoformat()]
        years.append(Year(each.values, each.credits, estimate_for(claim.setup, [each.span]), name, each, nodes))
    return years


def total_of(years: Sequence[Year]) -> Figures:
    values = {term.name: _sum(year.values[term.name] for year in years) for term in TOTALS}
    return Figures(values, _sum(year.credits for year in years), _sum(year.estimate for year in years))


def _sum(figures: Iterable[Decimal | int | None]) -> Decimal | None:
    listed = list(figures)
    known = [figure for figure in listed if figure is not None]
    return Decimal(sum(known)) if known and len(known) == len(listed) else None


def breakdowns(claim: Claim, years: Sequence[Year]) -> list[tuple[Sequence[Year], list[TermRow]]]:
    """Tables of the terms by year, each as wide as a page allows."""
    terms = claim.setup.methodology.terms.values()

    def with_parts(term: Term, depth: int) -> Iterator[tuple[Term, int]]:
        yield term, depth
        for part in terms:
            # Below the first level, only those that are not nil throughout.
            if part.part_of == term.name and (not depth or any(year.values.get(part.name) != 0 for year in years)):
                yield from with_parts(part, depth + 1)

    ordered = [each for total in TOTALS for each in with_parts(total, 0)]
    apart = (term for term in terms if not term.part_of and term not in TOTALS)
    ordered += [
        each for term in apart if any(year.values.get(term.name) for year in years) for each in with_parts(term, 1)
    ]
    groups = [years[start : start + _YEARS_ACROSS] for start in range(0, len(years), _YEARS_ACROSS)]
    return [
        (group, [TermRow(term, depth, [year.values.get(term.name) for year in group]) for term, depth in ordered])
        for group in groups
    ]
