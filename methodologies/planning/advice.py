"""Where a default or a choice of method is costing credits, and how many."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from methodologies.engine.calculation import calculate
from methodologies.engine.dataset import SCALES, Dataset
from methodologies.engine.declarations import Option
from methodologies.engine.errors import InputError
from methodologies.engine.result import Result, SliceResult
from methodologies.engine.text import Json, Message


@dataclass(frozen=True)
class Gain:
    """The credits that `advice` would add at most. `key` is that of a suggestion, or else a `choice_key`."""

    advice: Message
    credits: int
    key: str
    is_option: bool = False

    def to_json(self) -> Json:
        return {"advice": self.advice.to_json(), "credits": self.credits, "key": self.key, "is_option": self.is_option}

    @classmethod
    def from_json(cls, data: Json) -> Gain:
        return cls(Message.from_json(data["advice"]), data["credits"], data["key"], data["is_option"])


def open_slices(result: Result) -> list[SliceResult]:
    return [each for each in result.slices if not each.settled]


def other_choices(dataset: Dataset, included: Sequence[str]) -> Iterator[tuple[Option, str | bool]]:
    """Each choice that the project's scale permits and that it has not made, of the options that concern it."""
    setup = dataset.setup
    for option in setup.methodology.options_for(included):
        choices: list[str | bool] = [*option.choices] or [True, False]
        for choice in choices:
            if choice != setup.option(option.name) and setup.scale in option.scales.get(str(choice), SCALES):
                yield option, choice


def choice_key(option: Option, choice: str | bool) -> str:
    return f"{option.name}:{choice}"


def suggestions(dataset: Dataset) -> Iterator[tuple[str, Message, Dataset]]:
    """What the methodology itself suggests: a key, the advice, and the dataset as it would then be at best."""
    for opportunity in dataset.setup.methodology.opportunities:
        with suppress(InputError):
            for advice, trial in opportunity.suggest(dataset):
                yield f"{opportunity.name}:{hashlib.sha256(str(advice).encode()).hexdigest()[:8]}", advice, trial


def describe_choice(option: Option, choice: str | bool) -> Message:
    answer = Message(option.choices[str(choice)]) if option.choices else Message("yes") if choice else Message("no")
    return Message("{label}: {answer}", label=Message(option.label), answer=answer)


def gains(dataset: Dataset, present: Result) -> list[Gain]:
    """Over the slices that are not settled and can be calculated; the largest first. Gains may overlap."""
    if all(each.credits is None for each in open_slices(present)):
        return []
    found, advised = [], []
    for key, advice, trial in suggestions(dataset):
        advised.append(trial.setup.options)
        found.append(Gain(advice, _added_credits(present, calculate(trial)), key))
    for option, choice in other_choices(dataset, present.included):
        trial = dataset.with_option(option.name, choice)
        if option.fact or trial.setup.options in advised:
            continue
        result = calculate(trial)
        if not rests_on_absent_records(dataset, present, trial, result) and _errors(result) <= _errors(present):
            added = _added_credits(present, result)
            found.append(Gain(describe_choice(option, choice), added, choice_key(option, choice), is_option=True))
    return sorted((each for each in found if each.credits > 0), key=lambda each: -each.credits)


def rests_on_absent_records(dataset: Dataset, present: Result, trial: Dataset, result: Result) -> bool:
    """Whether other options may look better only because the records that they need were never kept."""
    methodology = dataset.setup.methodology
    wanted = set(methodology.tables_for(trial.setup)) - set(methodology.tables_for(dataset.setup))
    needed = (table for table in wanted if _is_counted(table.name, trial, result))
    if any(not (trial.logs.rollups(table) if table.is_log else trial.rows(table)) for table in needed):
        return True
    if _empty_totals(result) - _empty_totals(present):
        return True
    emissions = [term.name for term in methodology.own_terms if term.part_of not in ("", "BE", "ER")]
    return any(
        before.values[name] and after.values[name] == 0
        for before, after in zip(open_slices(present), open_slices(result), strict=False)
        for name in emissions
    )


def _is_counted(table: str, trial: Dataset, result: Result) -> bool:
    sources = [each.name for each in trial.setup.methodology.sources if table in each.tables]
    return not sources or bool(set(sources) & set(result.included))


def _empty_totals(result: Result) -> set[str]:
    return {node.id for node in result.trace.values() if node.kind == "aggregate" and not node.details["rows"]}


def _errors(result: Result) -> set[object]:
    return {(check.code, check.period, check.fix) for check in result.checks if check.level == "error"}


def _added_credits(present: Result, result: Result) -> int:
    """0 if the trial cannot be calculated wherever the project can."""
    after, added = {each.span: each.credits for each in result.slices}, 0
    for each in open_slices(present):
        if each.credits is not None:
            if (credits := after.get(each.span)) is None:
                return 0
            added += credits - each.credits
    return added
