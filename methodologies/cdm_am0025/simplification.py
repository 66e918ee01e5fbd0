"""The fixed 1% that may stand for project and leakage emissions after a first year in which they were smaller."""

from collections.abc import Sequence

from methodologies.cdm_am0025.document import AM0025
from methodologies.cdm_am0025.rulings import FIRST_FULL_YEAR
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import choose, maximum, total
from methodologies.engine.numbers import rounded
from methodologies.engine.periods import ONE_DAY, years_after
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import EarlierSlice, Scope
from methodologies.engine.text import Message, _

_RULE = AM0025.part(_("emission reductions"))
_ONE_PERCENT = constant(1, "%")
_CARRIED = ("BE", "PE", "LE")

OPTION = Option(
    "one_percent",
    _("Fix project and leakage emissions at 1% of the baseline"),
    False,
    help=_(
        "Takes effect after the first full year of each crediting period, if they were under 1% in that year. "
        "Sources that are then no longer monitored are declared nil."
    ),
)


@equation("s_1", unit="%", source=_RULE, rulings=(FIRST_FULL_YEAR,))
def first_year_share(emitted: Sequence[Quantity], baseline: Sequence[Quantity]) -> Quantity:
    """Project and leakage emissions against the baseline, in the first full year."""
    return total(emitted) / total(baseline)


@equation("PE_fixed", unit="tCO2e", source=_RULE)
def fixed_emissions(first_year: Quantity, baseline: Quantity) -> Quantity:
    """Fixed 1% for project and leakage emissions."""
    return choose(first_year < _ONE_PERCENT, _ONE_PERCENT * maximum(baseline, 0), 0)


@equation("E", unit="tCO2e", source=_RULE)
def unless_fixed(first_year: Quantity, monitored: Quantity) -> Quantity:
    """Counted unless the fixed 1% stands for it."""
    return choose(first_year < _ONE_PERCENT, 0, monitored)


def share_in_first_year(scope: Scope) -> Named | None:
    """None unless the project asks for the fixed share and a full year with a baseline lies behind this slice."""
    year = _first_full_year(scope) if scope.option(OPTION.name) else []
    baseline = [each.carried["BE"] for each in year]
    if not year or ((earned := total(baseline).number) is not None and earned <= 0):
        return None
    share = first_year_share([each.carried[name] for each in year for name in ("PE", "LE")], baseline)
    if share.number is not None:
        cause = (
            Message(
                "Emissions were {share}% of the baseline in the first full year, so a fixed 1% replaces the records.",
                share=rounded(share.number, 3),
            )
            if share < _ONE_PERCENT
            else Message(
                "Emissions were {share}% of the baseline in the first full year, too much for the fixed 1%.",
                share=rounded(share.number, 3),
            )
        )
        code = "one-percent-used" if share < _ONE_PERCENT else "one-percent-refused"
        scope.flag("note", code, cause, Fix(option=OPTION.name))
    return share


def carry_totals(scope: Scope) -> None:
    """Always, since the option may be chosen after the first year was submitted."""
    for name in _CARRIED:
        scope.carry(name, scope.terms[name])


def _first_full_year(scope: Scope) -> list[EarlierSlice]:
    crediting = scope.setup.crediting_period(scope.setup.renewals_by(scope.span.end))
    year: list[EarlierSlice] = []
    for each in scope.earlier:
        if each.span.start < crediting.start or not each.carried.keys() >= {*_CARRIED, "diverted"}:
            continue
        if year and year[-1].span.end + ONE_DAY != each.span.start:
            year = []
        if year or each.carried["diverted"].number:
            year.append(each)
            if each.span.end + ONE_DAY >= years_after(year[0].span.start, 1):
                return year
    return []
