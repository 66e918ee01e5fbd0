"""Records that are missing, that count for nothing, or that do not fit together."""

from collections.abc import Iterator

from methodologies.cdm_am0025 import stacks
from methodologies.cdm_am0025.residues import not_on_soil
from methodologies.cdm_am0025.waste import TREATMENTS, treated
from methodologies.engine.errors import Fix
from methodologies.engine.logs import Log
from methodologies.engine.quantity import constant
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, verbatim

_OUTPUTS = dict.fromkeys(TREATMENTS, "residues") | {"composting": "compost", "incineration": "ash"}
_SOLID_OUTPUT = {"composting": "compost", "rdf": "rdf", "incineration": "ash"}
_MOST_ABSORPTION = constant(3, "%")


def outputs_are_recorded(scope: Scope) -> None:
    for fed in treated(scope).by("treatment"):
        if not (records := scope.log(_OUTPUTS[fed["treatment"]])):
            cause = Message(
                "{treatment} took waste, but {table} has no record in the period. Add them, or one of 0 if there was "
                "none.",
                treatment=Message(TREATMENTS[fed["treatment"]]),
                table=Message(records.table.label),
            )
            scope.flag("error", "output-unrecorded", cause, records.fix)


def outputs_do_not_outweigh_the_feed(scope: Scope) -> None:
    for treatment, table in _SOLID_OUTPUT.items():
        fed, made = scope.log("waste").where(treatment=treatment).sum("mass"), scope.log(table).sum("mass")
        if made > fed:
            cause = Message(
                "{table}: {made} t came from only {fed} t of waste. Check the units, and that all waste is recorded.",
                table=Message(scope.methodology.table(table).label),
                made=made.value,
                fed=fed.value,
            )
            scope.flag("warning", "output-exceeds-feed", cause, scope.log(table).fix)


def compost_goes_to_soil(scope: Scope) -> None:
    for compost in not_on_soil(scope).by("end_use"):
        if compost["end_use"] != "landfill":
            cause = Message(
                "{mass} t of compost have no end use, or one other than 'soil', so they count as landfilled.",
                mass=compost.sum("mass").value,
            )
            scope.flag("warning", "compost-fate-unknown", cause, compost.fix)


def rdf_is_shown_to_be_stable(scope: Scope) -> None:
    produced, tests = scope.log("rdf"), scope.log("rdf_tests")
    if produced.where(use="landfill").sum("mass") and not tests.filled("degradability"):
        cause = Message("RDF was landfilled, so the period needs a test of its degradability.")
        scope.flag("error", "rdf-degradability-untested", cause, tests.fix)
    if not tests.filled("absorption"):
        if produced.rows > produced.where(use=("fuel_on_site", "landfill")).rows:
            cause = Message("The period has no test of moisture absorption, so all RDF sold counts as landfilled.")
            scope.flag("warning", "rdf-absorption-untested", cause, tests.fix)
    elif tests.maximum("absorption") > _MOST_ABSORPTION:
        cause = Message("The RDF takes up more than 3% moisture. Show that it does not rot without air before its use.")
        scope.flag("warning", "rdf-absorbs-moisture", cause, tests.fix)


def capture_fits_the_baseline(scope: Scope) -> None:
    if scope.option("methane_destroyed") != "adjustment_factor":
        return
    fix = Fix("factors", (("factor", "adjustment_factor"),))
    for each in scope.slices:
        if scope.option("waste_baseline") == "M2" and not each.factor("adjustment_factor"):
            cause = Message("The baseline landfill flares part of its gas, yet the adjustment factor is 0.")
            scope.flag("warning", "capture-not-deducted", cause, fix)
        renewals, value = scope.setup.renewals_by(each.span.end), each.find_factor("adjustment_factor")
        renewed_on = scope.setup.crediting_period(renewals).start
        if renewals and value and (value.year or 0) < renewed_on.year:
            cause = Message(
                "The crediting period was renewed on {day}. Estimate the adjustment factor again, and enter it for "
                "{year}.",
                day=renewed_on,
                year=renewed_on.year,
            )
            scope.flag("error", "adjustment-factor-to-renew", cause, fix)


def records_are_used(scope: Scope) -> None:
    for records, option in _set_aside(scope):
        if records:
            cause = Message(
                "{what}: these records are not used, given the project's sources and options.",
                what=verbatim(Message(records.table.label), *records.subject),
            )
            subject = [records.table.name, *(kind for _column, kind in records.fix.where)]
            scope.flag(
                "warning", "records-unused", cause, Fix(option=option) if option else records.fix, subject=subject
            )


def _set_aside(scope: Scope) -> Iterator[tuple[Log, str]]:
    """Each part of a log that no equation reads, with the option that would make it count."""
    for gas in scope.log("stack").by("process"):
        if not scope.includes(gas["process"].removesuffix("_off_site")):
            yield gas, ""
        elif not stacks.is_measured(scope, gas["process"]):
            yield gas, "stack_emissions"
    by_type = scope.option("fossil_carbon") == "by_type"
    for table in ("fossil_carbon",) if by_type else ("fossil_fractions", "rdf_composition"):
        yield scope.log(table), "fossil_carbon"
    if not scope.includes("composting"):
        yield scope.log("oxygen"), ""
    if scope.option("digester_leak") != "measured" and scope.log("digester_gas").filled("leaked"):
        yield scope.log("digester_gas"), "digester_leak"


CHECKS = (
    outputs_are_recorded,
    outputs_do_not_outweigh_the_feed,
    compost_goes_to_soil,
    rdf_is_shown_to_be_stable,
    capture_fits_the_baseline,
    records_are_used,
)
