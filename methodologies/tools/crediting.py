"""How long the CDM lets a project earn credits."""

from methodologies.engine.citations import Document
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option
from methodologies.engine.errors import Fix
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _

_LONGEST_YEARS = {"renewable": 7, "single": 10}
_MOST_RENEWALS = {"renewable": 2, "single": 0}

CREDITING = Option(
    "crediting",
    _("Can the crediting period be renewed?"),
    "renewable",
    {"renewable": _("Renewable, up to 7 years at a time"), "single": _("Single, up to 10 years")},
    help=_("As registered. A renewable period may be renewed twice."),
    fact=True,
)


def crediting_period_is_allowed(scope: Scope) -> None:
    setup, kind = scope.setup, str(scope.option(CREDITING.name))
    if setup.crediting_years > _LONGEST_YEARS[kind]:
        cause = Message("A crediting period of this kind lasts at most {years} years.", years=_LONGEST_YEARS[kind])
        scope.flag("error", "crediting-too-long", cause, Fix(option=CREDITING.name))
    if scope.span.end > (last_day := setup.crediting_period(_MOST_RENEWALS[kind]).end):
        cause = Message("Crediting ends on {day}, so nothing later may be claimed.", day=last_day)
        scope.flag("error", "crediting-ended", cause, Fix(option=CREDITING.name))


LIMITS = Component(document=Document("CDM"), options=(CREDITING,), checks=(crediting_period_is_allowed,))
