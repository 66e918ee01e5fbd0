"""Whether samples are whole, and enough for 20% uncertainty at 95% confidence."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from math import ceil

from methodologies.cdm_am0025.waste import diverted, sample_names
from methodologies.engine.logs import Log
from methodologies.engine.numbers import rounded
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, verbatim
from methodologies.tools.decay import STEP
from methodologies.tools.statistics import margin, margin_of_error, standard_error, student_t

_CONFIDENCE = 95
_MOST_UNCERTAINTY = 20
_NORMAL_QUANTILE = Decimal("1.96")
_FEWEST_READINGS = 25
_TESTS_A_YEAR = 4
# In per cent. The shares on a sorting sheet are rounded, so their sum is seldom exact.
_WHOLE, _ROUNDING = 100, Decimal("0.5")
_COMPOSITIONS = ("composition", "rdf_composition")


def readings_needed(share: Decimal) -> int:
    """For a proportion, by the normal approximation."""
    needed = (_NORMAL_QUANTILE * _WHOLE / _MOST_UNCERTAINTY) ** 2 * (1 - share) / share if share else 0
    return max(ceil(needed), _FEWEST_READINGS)


def oxygen_readings_are_enough(scope: Scope) -> None:
    for readings in (scope.log("oxygen"), scope.log("residue_oxygen")):
        if not readings:
            continue
        share = readings.mean("deficient").value
        # The size is set for a year, so a longer period needs it each year, and a shorter one its part.
        needed = ceil(readings_needed(share) * round(scope.years(), 2))
        if readings.rows < needed:
            cause = Message(
                "{table}: with {share}% of readings deficient, 20% uncertainty at 95% confidence takes {needed} "
                "readings. There are {count}.",
                table=Message(readings.table.label),
                share=rounded(share * _WHOLE, 1),
                needed=needed,
                count=readings.rows,
            )
            scope.flag("warning", "oxygen-sample-size", cause, readings.fix)


def fractions_add_up(scope: Scope) -> None:
    for table in _COMPOSITIONS:
        for sample in scope.log(table).by("sample"):
            for day, share in _totals_by_day(sample).items():
                if abs(share - _WHOLE) > _ROUNDING:
                    cause = Message(
                        "The shares of sample {sample} of {day} add up to {share}%. They are used as they stand.",
                        sample=sample["sample"],
                        day=day,
                        share=share,
                    )
                    scope.flag("warning", "fractions-not-whole", cause, sample.fix)


def the_period_has_a_sample(scope: Scope) -> None:
    """Only the monthly step can do without one, by reaching back to the latest three however old they are."""
    samples = scope.log("composition")
    earlier = samples.over(Period(date.min, scope.span.start))
    if scope.option(STEP.name) == "monthly" and earlier and not samples and diverted(scope).where(waste_type=None):
        cause = Message(
            "The waste of this period was not sampled, so its composition is that of samples up to {day}.",
            day=earlier.days()[-1],
        )
        scope.flag("warning", "composition-stale", cause, samples.fix)


def compositions_are_precise(scope: Scope) -> None:
    for samples in map(scope.log, _COMPOSITIONS):
        count = len(sample_names(samples))
        for kind in samples.by("waste_type"):
            # A sample that does not list a type holds none of it, so the rows alone do not give the spread.
            shares = [share for sample in kind.by("sample") for share in _totals_by_day(sample).values()]
            if count > 1 and kind["waste_type"] != "inert":
                values, squares = constant(sum(shares)), constant(sum(share**2 for share in shares))
                error = standard_error(constant(count), values, squares)
                _warn_if_uncertain(scope, kind, margin_of_error(student_t(count, _CONFIDENCE), error), values / count)


def laboratory_tests_are_precise(scope: Scope) -> None:
    fossil = (*scope.log("fossil_fractions").by("waste_type"), *scope.log("fossil_carbon").by("material"))
    for tests, column in ((scope.log("ash"), "carbon"), *((each, "fraction") for each in fossil)):
        if tests.filled(column) > 1:
            _warn_if_uncertain(scope, tests, margin(tests, column, _CONFIDENCE), tests.mean(column))


def stacks_are_tested_each_quarter(scope: Scope) -> None:
    needed = max(int(round(_TESTS_A_YEAR * scope.years(), 1)), 1)
    for gas in scope.log("stack").by("process"):
        if (count := min(gas.filled("n2o"), gas.filled("ch4"))) < needed:
            cause = Message(
                "{stack}: both gases need a test every quarter, so {needed} in this period. It has {count}.",
                stack=gas.subject,
                needed=needed,
                count=count,
            )
            scope.flag("warning", "too-few-samples", cause, gas.fix)


def _totals_by_day(sample: Log) -> dict[date, Decimal]:
    totals: dict[date, Decimal] = defaultdict(Decimal)
    for cell in sample.cells:
        totals[cell.day] += cell.measures["fraction"].total
    return totals


def _warn_if_uncertain(scope: Scope, samples: Log, half_width: Quantity, mean: Quantity) -> None:
    if mean and (uncertainty := (half_width / mean).to("%").value) > _MOST_UNCERTAINTY:
        cause = Message(
            "{what}: the samples give an uncertainty of {share}% at 95% confidence. Take more, to get within 20%.",
            what=verbatim(Message(samples.table.label), *samples.subject),
            share=rounded(uncertainty, 1),
        )
        scope.flag("warning", "samples-uncertain", cause, samples.fix)


CHECKS = (
    oxygen_readings_are_enough,
    fractions_add_up,
    the_period_has_a_sample,
    compositions_are_precise,
    laboratory_tests_are_precise,
    stacks_are_tested_each_quarter,
)
