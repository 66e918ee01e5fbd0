"""Leakage from residue that is composted or landfilled, and from landfilled compost (Equation 30)."""

from datetime import date

from methodologies.cdm_am0025.composting import (
    anaerobic_share,
    composting_nitrous_oxide,
    oxygen_counts,
    oxygen_table,
)
from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.landfill import leaked_methane, mixed_waste
from methodologies.cdm_am0025.rulings import COMPOST_FATE, STALE_REFERENCES
from methodologies.cdm_am0025.waste import TICKET, waste_type, weighed
from methodologies.engine.columns import Choice
from methodologies.engine.equations import equation
from methodologies.engine.functions import nothing
from methodologies.engine.logs import Log
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools import decay

_RESIDUAL_WASTE = AM0025.part(_("leakage from residual waste"))
_FATES = {"composted": _("Composted with air"), "landfill": _("Landfill")}

RESIDUES = log(
    "residues",
    _("Residual waste"),
    [
        waste_type(_("Estimate the mass of each type, and give it a row of its own.")),
        weighed(_("Residual waste"), "A_ci", outgoing=True),
        Choice("fate", _("Goes to"), _FATES, help=_("Do not enter composted residue again as waste or as compost.")),
        TICKET,
    ],
    identity="ticket",
    frequency=Frequency("year", MONITORING),
    help=_("Digestate, char and rejects from digestion, gasification or RDF. Incinerator ash has its own table."),
)
RESIDUE_OXYGEN = oxygen_table(
    "residue_oxygen",
    _("Oxygen in composted residue"),
    _("Weekly readings in the heaps of residue. Needed only if residue is composted."),
)

residue_nitrous_oxide = composting_nitrous_oxide.cited(
    AM0025.equation(5), "L_r,N2O", _("Nitrous oxide from composted residue")
)
residue_anaerobic_share = anaerobic_share.cited(AM0025.equation(30), "S_LE")
landfilled_residue = decay.site_emissions.cited(
    _RESIDUAL_WASTE, "L_r,landfill", _("Residue in a landfill"), (STALE_REFERENCES,)
)
landfilled_compost = decay.site_emissions.cited(
    _RESIDUAL_WASTE, "L_r,compost", _("Compost in a landfill"), (COMPOST_FATE, STALE_REFERENCES)
)


@equation("L_r,CH4", unit="tCO2e", source=AM0025.equation(30))
def residue_methane(methane: Quantity, gwp: Quantity, anaerobic: Quantity) -> Quantity:
    """Methane from composted residue."""
    return methane * gwp * anaerobic


@equation("L_r", unit="tCO2e", source=_RESIDUAL_WASTE)
def residue_leakage(nitrous_oxide: Quantity, methane: Quantity, residue: Quantity, compost: Quantity) -> Quantity:
    """Residual waste and landfilled compost."""
    return nitrous_oxide + methane + residue + compost


def not_on_soil(scope: Scope) -> Log:
    compost = scope.log("compost")
    uses = {part["end_use"] or None for part in compost.over(Period(date.min, scope.span.end)).by("end_use")} - {"soil"}
    return compost.where(end_use=uses if scope.includes("composting") else ())


def residual_waste(scope: Scope) -> Named:
    composted, landfilled = (scope.log("residues").where(fate=fate) for fate in _FATES)
    for records in (scope.log("residues"), not_on_soil(scope)):
        decay.require_periods_for(scope, records)
    in_heaps = leaked_methane(scope, "composted_residue", lambda span: _by_type(composted.within(span)))
    in_landfill = leaked_methane(scope, "landfilled_residue", lambda span: _by_type(landfilled.within(span)))
    of_compost = leaked_methane(scope, "landfilled_compost", lambda span: _compost_by_type(scope, span))
    gwp = scope.factor("gwp_ch4")
    return residue_leakage(
        residue_nitrous_oxide(composted.sum("mass"), scope.factor("compost_n2o"), scope.factor("gwp_n2o")),
        _none(residue_methane.symbol, residue_methane.label)
        if in_heaps.number == 0
        else residue_methane(in_heaps, gwp, residue_anaerobic_share(*oxygen_counts(scope.log("residue_oxygen")))),
        *(
            _none(formula.symbol, formula.label) if methane.number == 0 else formula([methane], gwp)
            for formula, methane in ((landfilled_residue, in_landfill), (landfilled_compost, of_compost))
        ),
    )


def _none(symbol: str, label: str) -> Named:
    return nothing(symbol, label, Message("Nothing that decays has gone this way."))


def _by_type(records: Log) -> dict[str, Named]:
    return {part["waste_type"]: part.sum("mass") for part in records.by("waste_type")}


def _compost_by_type(scope: Scope, span: Period) -> dict[str, Named]:
    compost = not_on_soil(scope).within(span)
    if compost and scope.find_factor("doc", "compost"):
        return {"compost": compost.sum("mass")}
    return mixed_waste(scope, compost, span)
