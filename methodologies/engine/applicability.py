"""Which sources a project includes, and whether it meets the methodology's conditions."""

from methodologies.engine.declarations import Condition
from methodologies.engine.errors import Fix
from methodologies.engine.inputs import Inputs
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message


def included_sources(inputs: Inputs) -> frozenset[str]:
    """Those that the project lists; if it lists none, those that have records."""
    setup, everything = inputs.dataset.setup, Scope(inputs, ALL_TIME, ALL_TIME)
    return frozenset(
        source.name
        for source in setup.methodology.sources
        if source.required
        or (source.has_records(everything) if setup.sources is None else source.name in setup.sources)
    )


def conditions_asked(scope: Scope) -> list[Condition]:
    return [
        condition
        for condition in scope.methodology.conditions
        if (not condition.sources or scope.includes(*condition.sources))
        and (condition.applies is None or condition.applies(scope))
    ]


def apply_answers(scope: Scope) -> None:
    """A condition answered "no" takes a slice's credits away. One not answered only blocks submission."""
    setup = scope.setup
    if scope.span.start < setup.crediting_start:
        cause = Message(
            "The period starts before the crediting period, which starts on {day}. Start it on that day or later.",
            day=setup.crediting_start,
        )
        scope.not_applicable("before-crediting-period", cause)
    renewals = setup.renewals_by(scope.span.end)
    renewed_on = setup.crediting_period(renewals).start
    for condition in conditions_asked(scope):
        answers = [entry for entry in scope.register("answers") if entry.key == condition.name]
        question, fix = Message(condition.question), Fix("answers", (("condition", condition.name),))
        if not all(entry.flag("answer") for entry in answers):
            cause = Message("The methodology does not apply, as this was answered no: {question}", question=question)
            scope.not_applicable("condition-not-met", cause, fix)
        elif not answers or answers[0].span.start > scope.span.start:
            scope.flag("error", "condition-unanswered", Message("Not yet answered: {question}", question=question), fix)
        elif condition.renewed and renewals and (answers[-1].day("from") or setup.crediting_start) < renewed_on:
            cause = Message(
                "Answer again for the crediting period that starts on {day}: {question}",
                day=renewed_on,
                question=question,
            )
            scope.flag("error", "condition-to-renew", cause, fix)
