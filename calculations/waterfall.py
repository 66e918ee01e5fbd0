"""From the baseline, through each source of emissions, to the credits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from methodologies.engine.methodology import Methodology
from methodologies.engine.result import SliceResult
from methodologies.engine.text import _

CREDITS = "credits"

_NEGLIGIBLE = Decimal("1e-12")


@dataclass(frozen=True)
class Step:
    """A bar that runs from `start` by `change`, which is None if the figure is missing. It opens `term`."""

    label: str
    term: str
    kind: str
    start: Decimal
    change: Decimal | None


def figure_of(each: SliceResult, term: str) -> Decimal | None:
    if term == CREDITS:
        return None if each.credits is None else Decimal(each.credits)
    return each.values.get(term)


def total_of(slices: Iterable[SliceResult], term: str) -> Decimal | None:
    """None if there is no slice, or if one of them lacks the figure."""
    figures = [figure_of(each, term) for each in slices]
    known = [figure for figure in figures if figure is not None]
    return sum(known, Decimal(0)) if known and len(known) == len(figures) else None


def waterfall(methodology: Methodology, slices: Sequence[SliceResult]) -> list[Step]:
    terms = methodology.terms
    level = total_of(slices, "BE")
    steps = [Step(terms["BE"].label, "BE", "baseline", Decimal(0), level)]
    # With no baseline yet, the emissions hang from zero, so that they can still be compared.
    level = level or Decimal(0)
    for whole, kind in (("PE", "project"), ("LE", "leakage"), ("ER", "adjustment")):
        parts = [each for each in terms.values() if each.part_of == whole]
        for term in parts if parts or whole == "ER" else [terms[whole]]:
            emitted = total_of(slices, term.name)
            if emitted != 0:
                steps.append(Step(term.label, term.name, kind, level, emitted and -emitted))
                level = level - (emitted or 0)
    reductions, credits = total_of(slices, "ER"), total_of(slices, CREDITS)
    steps += _difference(_("Adjustments in the methodology"), "ER", level, reductions)
    steps.append(Step(terms["ER"].label, "ER", "subtotal", Decimal(0), reductions))
    applicable = all(each.applicable for each in slices)
    cause = _("Deficit and rounding") if applicable else _("Not credited: the methodology does not apply")
    steps += _difference(cause, CREDITS, reductions, credits)
    return [*steps, Step(_("Credits"), CREDITS, "credits", Decimal(0), credits)]


def _difference(label: str, term: str, before: Decimal | None, after: Decimal | None) -> list[Step]:
    if before is None or after is None or abs(after - before) < _NEGLIGIBLE:
        return []
    return [Step(label, term, "adjustment", before, after - before)]
