"""Where a cautious default may be costing credits."""

from dataclasses import replace
from decimal import Decimal
from typing import TypeAlias

from methodologies.engine.dataset import Dataset
from methodologies.engine.declarations import Opportunity
from methodologies.engine.factors import FactorValue
from methodologies.engine.text import Message

Suggestions: TypeAlias = list[tuple[Message, Dataset]]

_SUPPOSED_EFFICIENCY = 85


def _with_option(dataset: Dataset, name: str, value: str) -> Dataset:
    return replace(dataset, setup=replace(dataset.setup, options={**dataset.setup.options, name: value}))


def _with_factor(dataset: Dataset, name: str, key: str, value: Decimal) -> Dataset:
    kept = [
        row
        for row in dataset.registers.get("factors", ())
        if (row.values["factor"], row.values.get("key", "")) != (name, key)
    ]
    supposed = FactorValue(name, key, None, value, "", "supposed").to_row()
    return replace(dataset, registers={**dataset.registers, "factors": [*kept, supposed]})


def _has(dataset: Dataset, *tables: str) -> bool:
    return any(dataset.logs.rollups(dataset.setup.methodology.table(name)) for name in tables)


def _digester_leak(dataset: Dataset) -> Suggestions:
    if dataset.setup.option("digester_leak") != "default" or not _has(dataset, "digester_gas"):
        return []
    advice = Message("Measuring the digester's leaks, in place of the default")
    return [(advice, _with_factor(dataset, "digester_leak", "", Decimal(0)))]


def _stack_factors(dataset: Dataset) -> Suggestions:
    if dataset.setup.option("stack_emissions") != "default" or not _has(dataset, "ash", "rdf", "residues"):
        return []
    advice = Message("Stack tests, which need no allowance for uncertainty")
    return [(advice, _with_factor(dataset, "stack_conservativeness", "", Decimal(1)))]


def _landfill_survey(dataset: Dataset) -> Suggestions:
    own = {row.values["factor"] for row in dataset.registers.get("factors", ())}
    if dataset.setup.option("landfill") != "unmanaged_shallow" or "swds_mcf" in own:
        return []
    advice = Message("A survey that shows the baseline landfill to be 5 m deep or more")
    return [(advice, _with_option(dataset, "landfill", "unmanaged_deep"))]


def _baseline_efficiency(dataset: Dataset) -> Suggestions:
    cogeneration = dataset.setup.option("energy_baseline") == "cogeneration"
    name = "cogeneration_efficiency" if cogeneration else "boiler_efficiency"
    if dataset.setup.option(name) != "default" or not _has(dataset, "heat"):
        return []
    advice = Message(
        "Efficiency data for the plant that is replaced, if they show {share}%", share=_SUPPOSED_EFFICIENCY
    )
    return [(advice, _with_factor(dataset, name, "default", Decimal(_SUPPOSED_EFFICIENCY) / 100))]


OPPORTUNITIES = (
    Opportunity("digester-leak", _digester_leak),
    Opportunity("stack-tests", _stack_factors),
    Opportunity("landfill-survey", _landfill_survey),
    Opportunity("baseline-efficiency", _baseline_efficiency),
)
