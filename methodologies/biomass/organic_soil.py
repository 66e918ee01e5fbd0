"""Whether a stratum has organic soil, worked out from the definition that both texts give."""

from decimal import Decimal

from methodologies.engine.columns import Flag, Number, Reference, Text
from methodologies.engine.errors import Problem
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Row, register
from methodologies.engine.text import Message, _

# Thickness in centimetres; carbon and clay in per cent by weight.
_THINNEST, _MIXING_DEPTH = 10, 20
_CARBON_IF_DRY, _CARBON_WITHOUT_CLAY, _CARBON_WITH_CLAY, _FULL_CLAY = 20, 12, 18, 60


def _gives_what_the_definition_needs(row: Row) -> Problem | None:
    values = SOIL_TESTS.converted(row)
    if values["saturated"] and "clay" not in values:
        return Problem(Message("The clay content is needed for a soil that is ever saturated."), column="clay")
    if _THINNEST <= Decimal(str(values["thickness"])) < _MIXING_DEPTH and "mixed_carbon" not in values:
        return Problem(Message("This is needed for a horizon that is 10 to 20 cm thick."), column="mixed_carbon")
    return None


SOIL_TESTS = register(
    "soil_tests",
    _("Soil tests"),
    [
        Reference("stratum", _("Stratum"), "strata", help=_("The land that the record is about.")),
        Text("sample", _("Sample"), help=_("The laboratory's number for it.")),
        Number(
            "thickness", _("Thickness of the horizon"), "cm", help=_("Of the layer that is richest in organic matter.")
        ),
        Number("carbon", _("Organic carbon"), "%", help=_("By weight, in that horizon.")),
        Number(
            "mixed_carbon",
            _("Organic carbon, mixed to 20 cm"),
            "%",
            required=False,
            help=_("Only for a horizon under 20 cm thick."),
        ),
        Flag(
            "saturated",
            _("Waterlogged for over two days at a time"),
            help=_("Whether that ever happens, in any season."),
        ),
        Number("clay", _("Clay"), "%", required=False, help=_("Only for a soil that is ever waterlogged.")),
    ],
    dated=False,
    key=("stratum", "sample"),
    rules=(_gives_what_the_definition_needs,),
    help=_(
        "Laboratory results, from which Husk works out whether a stratum has organic soil. The tool does not apply "
        "there."
    ),
)


def is_organic(test: Entry) -> bool:
    thickness, carbon = test.quantity("thickness").value, test.quantity("carbon").value
    if thickness < _THINNEST or (
        thickness < _MIXING_DEPTH and test.quantity("mixed_carbon").value < _CARBON_WITHOUT_CLAY
    ):
        return False
    if not test.flag("saturated"):
        return carbon > _CARBON_IF_DRY
    clay = min(test.quantity("clay").value, Decimal(_FULL_CLAY))
    return carbon >= _CARBON_WITHOUT_CLAY + (_CARBON_WITH_CLAY - _CARBON_WITHOUT_CLAY) * clay / _FULL_CLAY


def some_stratum_is_untested(scope: Scope) -> bool:
    tested = {test.key for test in scope.register("soil_tests")}
    return any(stratum.key not in tested for stratum in scope.register("strata"))


def refuse_organic_soil(scope: Scope) -> None:
    cultivated = {stratum.key for stratum in scope.register("strata")}
    for test in scope.register("soil_tests"):
        if test.key in cultivated and is_organic(test):
            cause = Message("The tool does not apply: by its soil test, {stratum} has organic soil.", stratum=test.key)
            scope.not_applicable("organic-soil", cause, test.fix)
