"""What a submission's checkpoint says. No Django here, so that a pack can be held against it with no server."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from methodologies.engine.dataset import Dataset
from methodologies.engine.factors import FactorValue
from methodologies.engine.periods import Period
from methodologies.engine.result import FIRST_ENGINE, Result, SliceResult
from methodologies.engine.tables import Row
from projects.audit.chain import canonical, plain

Statement = Mapping[str, Any]

_FAULTS = {
    "inputs_digest": "the set-up, registers or records are not those that were signed",
    "library": "the library factors are not those that were signed",
    "earlier_digest": "the figures brought forward from earlier periods are not those that were signed",
    "results_digest": "the period's results are not those that were signed",
    "credits": "the period's credits are not those that were signed",
    "evidence_digest": "the evidence files are not those that were signed",
}


def digest_of(value: object) -> str:
    return hashlib.sha256(canonical(plain(value))).hexdigest()


def submission_statement(
    dataset: Dataset, period: Period, number: int, result: Result, evidence: Iterable[str], texts: Mapping[str, object]
) -> dict[str, object]:
    """`evidence` is the SHA-256 of each file. `texts` is all the prose that was submitted."""
    return {
        "kind": "submission",
        "project": dataset.setup.name,
        "period": [day.isoformat() for day in period],
        "version": number,
        "engine_version": result.engine_version,
        "own_factors": own_factors(dataset),
        "texts_digest": digest_of(texts),
        **_bound(period, result, evidence),
    }


def check_statement(statement: Statement, result: Result, evidence: Iterable[str]) -> Iterator[str]:
    """Say how a result and a set of evidence files differ from what was signed. The signature is not checked here."""
    found = _bound(period_of(statement), result, evidence)
    return (fault for name, fault in _FAULTS.items() if found[name] != statement.get(name))


def period_of(statement: Statement) -> Period:
    return Period(*map(date.fromisoformat, statement["period"]))


def own_factors(dataset: Dataset) -> list[str]:
    return sorted(map(_factor_digest, dataset.registers.get("factors", ())))


def library_used(result: Result) -> list[FactorValue]:
    return [value for value in result.factors_used() if value.status != "own"]


def as_submitted(dataset: Dataset, statement: Statement) -> Dataset:
    """An exported folder holds library values among the project's own. This puts them back in the library."""
    library = [FactorValue.from_json(each) for each in statement["library"]]
    library.sort(key=lambda value: int(value.reference or 0))
    copies = {_factor_digest(value.to_row()) for value in library} - set(statement["own_factors"])
    own = [row for row in dataset.registers.get("factors", ()) if _factor_digest(row) not in copies]
    by_name = statement.get("engine_version") == FIRST_ENGINE
    return replace(dataset, registers={**dataset.registers, "factors": own}, library=library, library_by_name=by_name)


def _bound(period: Period, result: Result, evidence: Iterable[str]) -> dict[str, object]:
    slices = result.slices_of(period)
    return {
        "inputs_digest": result.inputs_digest,
        # In full, as the inputs' digest leaves them out.
        "library": [value.to_json() for value in library_used(result)],
        "earlier_digest": _figures_digest(each for each in result.slices if each.span.end < period.start),
        "results_digest": _figures_digest(slices),
        "credits": sum(each.credits or 0 for each in slices),
        "evidence_digest": digest_of(sorted(set(evidence))),
    }


def _factor_digest(row: Row) -> str:
    return digest_of(FactorValue.from_row(row).to_json())[:16]


def _figures_digest(slices: Iterable[SliceResult]) -> str:
    return digest_of(
        [
            [each.summary(), each.to_json()["deficit"], {name: held["value"] for name, held in each.carried.items()}]
            for each in slices
        ]
    )
