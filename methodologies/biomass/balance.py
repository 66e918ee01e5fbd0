"""Cross-checks of purchases, stock, use and generation. The tolerances are Husk's own."""

from datetime import date, timedelta
from decimal import Decimal

from methodologies.biomass.supply import UNUSED_FATES, moisture_tests, used
from methodologies.engine.errors import Fix
from methodologies.engine.logs import Log
from methodologies.engine.numbers import rounded
from methodologies.engine.periods import Period
from methodologies.engine.quantity import constant
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message

MASS_TOLERANCE = Decimal("0.05")
STOCK_COUNT_WITHIN = timedelta(days=7)
# Net electricity as a percentage of the fuel's energy, in a plant that makes nothing else.
LOWEST_EFFICIENCY, HIGHEST_EFFICIENCY = 5, 45
# Where a category has no laboratory value, the balance gives it the benefit of the doubt. In GJ per dry tonne.
POOREST_NCV, RICHEST_NCV = Decimal(8), Decimal(25)


def masses_balance(scope: Scope) -> None:
    delivered, consumed = scope.log("deliveries"), used(scope)
    uncounted = []
    for name in sorted({part["category"] for records in (delivered, consumed) for part in records.by("category")}):
        counts = scope.log("stocks").where(category=name)
        opening, closing = _stock(counts, scope.span.start), _stock(counts, scope.span.end)
        if opening is None or closing is None:
            uncounted.append(name)
            continue
        expected = opening + delivered.where(category=name).sum("mass").value - closing
        counted = consumed.where(category=name).sum("mass").value
        if abs(expected - counted) > MASS_TOLERANCE * max(expected, counted):
            cause = Message(
                "{category}: deliveries and the change in stock give {expected} t used, but the calculation counts "
                "{counted} t.",
                category=name,
                expected=expected,
                counted=counted,
            )
            scope.flag("warning", "mass-balance", cause, counts.fix)
    if uncounted:
        cause = Message(
            "The mass balance needs a stock count at the start and the end of the period for: {categories}.",
            categories=uncounted,
        )
        scope.flag("warning", "stock-uncounted", cause, Fix("stocks"))


def _stock(counts: Log, day: date) -> Decimal | None:
    nearby = counts.over(Period(day - STOCK_COUNT_WITHIN, day + STOCK_COUNT_WITHIN))
    nearest = min(nearby.days(), key=lambda counted: abs(counted - day), default=None)
    return None if nearest is None else nearby.within(Period(nearest, nearest)).sum("mass").value


def energy_balances(scope: Scope) -> None:
    generation, least, most = scope.log("generation"), Decimal(0), Decimal(0)
    for records in used(scope).by("category"):
        tests, samples = moisture_tests(scope, records), scope.log("ncv").where(category=records["category"])
        moisture = tests.weighted_mean("moisture").number or Decimal(0)
        dry, ncv = records.sum("mass").value * (1 - moisture / 100), samples.mean("ncv").number
        least, most = least + dry * (ncv or POOREST_NCV), most + dry * (ncv or RICHEST_NCV)
    if not (generation and least):
        return
    electricity = generation.sum("energy").to("GJ").value
    if 100 * electricity / most > HIGHEST_EFFICIENCY:
        cause = Message(
            "The electricity generated is at least {share}% of the energy in the biomass used, which is more than a "
            "plant can make of it.",
            share=rounded(100 * electricity / most, 1),
        )
        scope.flag("warning", "energy-balance", cause, generation.fix)
    elif 100 * electricity / least < LOWEST_EFFICIENCY and not scope.log("baseline"):
        cause = Message(
            "The electricity generated is at most {share}% of the energy in the biomass used. Check the units of both.",
            share=rounded(100 * electricity / least, 1),
        )
        scope.flag("warning", "energy-balance", cause, generation.fix)


def generation_has_biomass(scope: Scope) -> None:
    """With no record at all, transport and leakage are left out, which would earn more than any record could."""
    listed, deliveries = scope.register("categories"), scope.log("deliveries")
    if listed and scope.log("generation") and not (deliveries or used(scope)):
        cause = Message("Electricity was generated, but the period has no record of the biomass that it came from.")
        scope.flag("warning", "biomass-unrecorded", cause, deliveries.fix)


def surveys_cover_the_project(scope: Scope) -> None:
    for category, records in scope.join(used(scope), "category"):
        if category["fate"] in UNUSED_FATES and category.has("utilised"):
            yearly = records.sum("mass") / constant(scope.years())
            if yearly > category.quantity("utilised"):
                cause = Message(
                    "{category}: the project alone uses {own} t a year, more than the survey gives for the whole "
                    "region.",
                    category=category.key,
                    own=round(yearly.value),
                )
                scope.flag("warning", "survey-too-low", cause, category.fix)


def plantation_is_described(scope: Scope) -> None:
    grown = sorted(
        {
            category.key
            for category, _records in scope.join(scope.log("deliveries"), "category")
            if category["material"] == "biomass"
        }
    )
    if grown and not scope.register("strata"):
        cause = Message("{categories} comes from a plantation, but the project lists no land for it.", categories=grown)
        scope.flag("warning", "plantation-missing", cause, Fix("strata"))
