"""The conditions of applicability that the records themselves decide."""

from contextlib import suppress

from methodologies.cdm_am0025.ash import residual_carbon
from methodologies.cdm_am0025.energy import supplied
from methodologies.cdm_am0025.rulings import AUXILIARY_FUEL
from methodologies.engine.errors import InputError
from methodologies.engine.functions import total
from methodologies.engine.logs import Log
from methodologies.engine.numbers import rounded
from methodologies.engine.quantity import Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message
from methodologies.engine.units import unit
from methodologies.tools import fuel

_MOST_ASH_CARBON = constant(1, "%")
_AUXILIARY_LIMIT = constant(50, "%")
_HOTTEST_DRYING = constant(300, "degC")
_DEGRADABILITY_LIMIT = constant(1, "%")


def apply_limits(scope: Scope) -> None:
    for source, limit in (
        ("incineration", _ash_carbon),
        ("incineration", _auxiliary_fuel),
        ("rdf", _drying_temperature),
        ("rdf", _degradability),
    ):
        # A value that is missing is reported where it is needed, or by a check.
        with suppress(InputError):
            if scope.includes(source):
                limit(scope)


def _ash_carbon(scope: Scope) -> None:
    running = scope.log("ash") or scope.log("waste").where(treatment="incineration")
    if running and (carbon := residual_carbon(scope)) > _MOST_ASH_CARBON:
        cause = Message(
            "The ash from {start} to {end} holds {carbon}% carbon. The methodology applies only up to 1%.",
            start=scope.span.start,
            end=scope.span.end,
            carbon=rounded(carbon.value, 4),
        )
        scope.not_applicable("ash-carbon-limit", cause, scope.log("ash").fix)


def _auxiliary_fuel(scope: Scope) -> None:
    fired = scope.log("fuel").where(activity="incinerator")
    energy = total(_energy(scope, part) for part in fired.by("fuel", "unit")).to("GJ")
    if energy.number is None:
        cause = Message("The share of auxiliary fuel cannot be checked: {cause}", cause=energy.problems[0].message)
        scope.flag("error", "auxiliary-fuel-unknown", cause, energy.problems[0].fix)
    elif energy and energy >= _AUXILIARY_LIMIT * (made := supplied(scope, "heat") + supplied(scope, "generation")):
        cause = Message(
            "From {start} to {end} auxiliary fuel gave {fuel} GJ against {made} GJ of power and heat. It must be "
            "under half.",
            start=scope.span.start,
            end=scope.span.end,
            fuel=rounded(energy.value, 1),
            made=rounded(made.to("GJ").value, 1),
        )
        scope.not_applicable("auxiliary-fuel-limit", cause, fired.fix)
        scope.terms["ER"] = scope.terms["ER"].under(AUXILIARY_FUEL)


def _energy(scope: Scope, fired: Log) -> Quantity:
    quantity = fired.sum("quantity")
    if quantity.unit.fits(unit("GJ")):
        return quantity
    return quantity * fuel.calorific_value(scope, fired["fuel"], fired["unit"])


def _drying_temperature(scope: Scope) -> None:
    tests = scope.log("rdf_tests").sampled("temperature")
    if (hottest := tests.maximum("temperature")) > _HOTTEST_DRYING:
        cause = Message(
            "RDF was dried at {degrees} °C. The methodology applies only up to 300 °C.", degrees=hottest.value
        )
        scope.not_applicable("rdf-temperature-limit", cause, tests.fix)


def _degradability(scope: Scope) -> None:
    tests = scope.log("rdf_tests").sampled("degradability")
    if scope.log("rdf").where(use="landfill").sum("mass") and tests.maximum("degradability") >= _DEGRADABILITY_LIMIT:
        cause = Message("RDF was landfilled, but its methane over its life is not under 1% of the related emissions.")
        scope.not_applicable("rdf-degradability-limit", cause, tests.fix)
