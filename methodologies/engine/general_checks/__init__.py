"""Checks that follow from any methodology's declaration."""

from collections.abc import Callable

from methodologies.engine.general_checks import factors, sources
from methodologies.engine.scope import Scope

PERIOD_CHECKS: tuple[Callable[[Scope], None], ...] = (sources.sources_have_records,)

# Each of these runs once, in a scope that spans all time.
PROJECT_CHECKS: tuple[Callable[[Scope], None], ...] = (
    sources.omitted_sources,
    sources.records_lie_in_periods,
    factors.own_factors_are_known,
)
