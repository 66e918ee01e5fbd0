"""The engine's entry point: a dataset in, a result out."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import localcontext
from operator import attrgetter

from methodologies.engine.applicability import included_sources
from methodologies.engine.calibration import calibration_choices
from methodologies.engine.checks import LEVELS, Check, distinct
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.general_checks import PERIOD_CHECKS, PROJECT_CHECKS
from methodologies.engine.general_checks.factors import describe_factors_used
from methodologies.engine.inputs import Inputs
from methodologies.engine.memory import collector_paused
from methodologies.engine.meters.invoices import invoice_choices
from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.registration import Registration
from methodologies.engine.result import INVALID_INPUT, MISSING_VALUE, Result, engine_version_for
from methodologies.engine.scope import Scope
from methodologies.engine.slices import CalculatedSlice
from methodologies.engine.text import Message
from methodologies.engine.trace import Trace
from methodologies.engine.trace_writer import TraceWriter
from methodologies.engine.trials import toward_fewer_credits
from methodologies.engine.validation import register_problems, setup_problems


def calculate(dataset: Dataset) -> Result:
    """Never raises for bad data: the result then has `problems`, and whatever figures could still be had."""
    try:
        with localcontext(ARITHMETIC), collector_paused():
            inputs = open_dataset(dataset)
            choices = sorted([*invoice_choices(inputs), *calibration_choices(inputs)], key=attrgetter("period"))
            return _result(*toward_fewer_credits(inputs, choices))
    except InputError as error:
        checks = [_as_check(dataset, INVALID_INPUT, problem) for problem in error.problems]
        engine = engine_version_for(dataset.setup.methodology)
        return Result([], _ordered(checks), Trace(), "", engine_version=engine, problems=error.problems)


def open_dataset(dataset: Dataset) -> Inputs:
    """Raises InputError if the set-up or a register is unusable."""
    inputs = Inputs(dataset)
    if problems := setup_problems(dataset.setup) or register_problems(inputs):
        raise InputError(*problems)
    inputs.included = included_sources(inputs)
    return inputs


def _result(inputs: Inputs, calculated: Sequence[CalculatedSlice]) -> Result:
    writer = TraceWriter(Registration.of(inputs.dataset.setup))
    slices = [each.write(writer) for each in calculated]
    trace = writer.finish()

    checks: list[Check] = []
    for each, result in zip(calculated, slices, strict=True):
        own = trace.under(result.nodes.values(), in_slice=result.span.start.isoformat())
        describe_factors_used(each.scope, own)
        checks += [_as_check(inputs.dataset, MISSING_VALUE, problem, result.period.start) for problem in each.problems]
        checks += each.scope.checks
    periods = _checked_periods(inputs, calculated)
    checks += [check for scope in periods for check in scope.checks]
    balances = [balance for scope in periods for balance in scope.balances]
    checks += [replace(check, period=None) for check in _run(PROJECT_CHECKS, Scope(inputs, ALL_TIME, ALL_TIME))]
    checks += inputs.dataset.file_checks

    problems = tuple(dict.fromkeys(problem for each in calculated for problem in each.problems))
    included, engine = sorted(inputs.included), engine_version_for(inputs.dataset.setup.methodology)
    return Result(
        slices, _ordered(checks), trace, inputs.digest(), included, inputs.corrections, engine, problems, balances
    )


def _checked_periods(inputs: Inputs, calculated: Sequence[CalculatedSlice]) -> list[Scope]:
    setup, checked = inputs.dataset.setup, []
    for period in setup.periods:
        if scopes := [each.scope for each in calculated if each.scope.period == period and not each.settled]:
            scope = Scope(inputs, period, period, scopes[0].earlier, scopes)
            _run((*PERIOD_CHECKS, *setup.methodology.checks), scope)
            checked.append(scope)
    return checked


def _run(checks: Iterable[Callable[[Scope], None]], scope: Scope) -> list[Check]:
    for check in checks:
        # A check cannot judge a figure that is missing, and what is missing is reported already.
        with suppress(InputError):
            check(scope)
    return scope.checks


def _as_check(dataset: Dataset, code: str, problem: Problem, period: date | None = None) -> Check:
    # Without file and row, so that a folder and the database give the same words.
    table = dataset.setup.methodology.tables.get(problem.fix.table)
    place = Message(table.label) if table else problem.column
    message = Message("{place}: {cause}", place=place, cause=problem.message) if place else problem.message
    return Check("error", code, message, period, problem.fix)


def _ordered(checks: Iterable[Check]) -> list[Check]:
    return sorted(
        distinct(checks),
        key=lambda check: (LEVELS.index(check.level), check.period or date.min, check.code, str(check.message)),
    )
