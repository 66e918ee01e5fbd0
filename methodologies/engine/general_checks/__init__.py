"""Checks that follow from any methodology's declaration."""

from collections.abc import Callable

from methodologies.engine.general_checks import (
    bills,
    factors,
    frequencies,
    instruments,
    limits,
    meters,
    overlaps,
    plausibility,
    registration,
    second_totals,
    sources,
    substitutions,
)
from methodologies.engine.meters.submitted import bills_leave_submitted_periods_alone
from methodologies.engine.scope import Scope

PERIOD_CHECKS: tuple[Callable[[Scope], None], ...] = (
    sources.sources_have_records,
    frequencies.records_are_frequent_enough,
    substitutions.substitutions_keep_to_their_rules,
    instruments.readings_come_from_calibrated_instruments,
    meters.meters_are_used_rightly,
    bills.bills_fit_together,
    overlaps.bills_do_not_overlap,
    bills.meters_agree_with_invoices,
    bills_leave_submitted_periods_alone,
    plausibility.readings_do_not_repeat,
    plausibility.totals_do_not_repeat,
    second_totals.months_have_one_total,
    plausibility.values_are_plausible,
    limits.reductions_fit_the_scale,
    limits.reductions_keep_near_the_estimate,
    limits.period_lies_in_the_crediting_period,
)

# Each of these runs once, in a scope that spans all time.
PROJECT_CHECKS: tuple[Callable[[Scope], None], ...] = (
    sources.omitted_sources,
    sources.records_lie_in_periods,
    factors.own_factors_are_known,
    plausibility.identities_do_not_repeat,
    registration.registered_methodology_is_followed,
)
