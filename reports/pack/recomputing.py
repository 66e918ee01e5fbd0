"""Calculating a pack again from its own project folder, and saying where that differs from what it states."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from methodologies.engine.calculation import calculate
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError
from methodologies.engine.result import ENGINE_VERSION, Result, engine_version_for
from methodologies.engine.text import Json
from methodologies.reading.folder import read_files
from methodologies.reading.limits import LARGEST_UNPACKED, check_size
from projects.audit.checkpoints import is_signed
from reports.pack import layout
from reports.pack.reading import Pack, parse_json
from reports.pack.verdict import reading
from verification.statements import as_submitted, check_statement


def stated_results(pack: Pack) -> Json:
    match stated := parse_json(pack.read(layout.RESULTS)):
        case {"results": list(), "checks": list()}:
            return dict(stated)
    raise ValueError("these are no results")


def figure_faults(pack: Pack, notes: list[str]) -> Iterator[str]:
    stated, manifest = stated_results(pack), pack.manifest
    try:
        dataset = _project_in(pack)
    except InputError as error:
        yield from (f"{layout.PROJECT}{problem}" for problem in error.problems)
        return
    if (result := _recompute(dataset, manifest)) is None:
        yield f"{layout.MANIFEST}: The pack cannot be recomputed with the factors that this file lists."
        return
    if not result.inputs_digest:
        yield from (f"{layout.PROJECT}: {check.message}" for check in result.checks)
        return
    if result.inputs_digest != manifest["inputs_digest"]:
        yield f"{layout.PROJECT}: The set-up, registers or records are not those that the pack was made from."
    differences = list(_differences(stated["results"], result.summary()["results"]))
    present = engine_version_for(dataset.setup.methodology, ENGINE_VERSION)
    if (engine := manifest["engine_version"]) != present:
        engines = f"The pack was calculated by engine {engine}, and this release has engine {present}"
        if not differences:
            notes.append(f"{engines}. They agree.")
        elif result.inputs_digest == manifest["inputs_digest"]:
            yield f"{engines}, which gives other figures from the same data."
    yield from differences
    if not differences and is_signed(manifest["checkpoint"]):
        yield from reading(layout.MANIFEST, _statement_faults(pack, _in_stated_terms(result, stated["results"])))
    notes += _remarks(stated, result)


def _project_in(pack: Pack) -> Dataset:
    names = [name for name in pack.names if name.startswith(layout.PROJECT)]
    check_size(sum(map(pack.size, names)), "*", LARGEST_UNPACKED)
    return read_files({name.removeprefix(layout.PROJECT): pack.read(name) for name in names})


def _recompute(dataset: Dataset, manifest: Json) -> Result | None:
    try:
        return calculate(as_submitted(dataset, manifest))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError):
        return None


def _in_stated_terms(result: Result, stated: list[Json]) -> Result:
    """The figures agree, but the checkpoint signed them under the terms that the engine of its day knew."""
    slices = [
        replace(each, values={name: _number(figure) for name, figure in then["values"].items()})
        for each, then in zip(result.slices, stated, strict=True)
    ]
    return replace(result, slices=slices)


def _statement_faults(pack: Pack, result: Result) -> Iterator[str]:
    evidence = [
        listed["sha256"]
        for name, listed in pack.manifest["files"].items()
        if name.startswith(layout.EVIDENCE) and name != layout.EVIDENCE_INDEX
    ]
    for fault in check_statement(pack.manifest["checkpoint"]["statement"], result, evidence):
        yield f"The checkpoint: {fault[0].upper()}{fault[1:]}."


def _differences(stated: list[Json], found: list[Json]) -> Iterator[str]:
    spans = [[f"{each['start']} to {each['end']}" for each in side] for side in (stated, found)]
    if spans[0] != spans[1]:
        yield f"{layout.RESULTS}: It is for {', '.join(spans[0])}, but the data is for {', '.join(spans[1])}."
        return
    for span, old, new in zip(spans[0], stated, found, strict=True):
        before, after = ({**each["values"], "credits": each["credits"]} for each in (old, new))
        for name in {**after, **before}:
            # A term that only one engine knows differs only if it is not zero.
            if _number(before.get(name, 0)) != _number(after.get(name, 0)):
                figures = [_shown(side.get(name)) for side in (before, after)]
                yield f"{layout.RESULTS}: {name} for {span} is {figures[0]} in the pack, but {figures[1]} recomputed."


def _number(figure: str | int | None) -> Decimal | None:
    return None if figure is None else Decimal(figure)


def _shown(figure: str | int | None) -> str:
    return "absent" if figure is None else str(figure)


def _remarks(stated: Json, result: Result) -> Iterator[str]:
    for period in dict.fromkeys(each.period for each in result.slices if each.settled):
        yield f"The figures for {period.start} to {period.end} are taken as submitted. Their own pack proves them."
    listed = {(check["level"], check["code"]) for check in stated["checks"]}
    for check in result.checks:
        if check.level != "note" and (check.level, check.code) not in listed:
            yield f"Recomputing raises a check that the pack does not list ({check.level}): {check.message}"
