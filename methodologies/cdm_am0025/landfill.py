"""Methane from waste in a landfill, by the first-order decay tool (Equation 22)."""

from collections.abc import Mapping

from methodologies.cdm_am0025.document import AM0025
from methodologies.cdm_am0025.rulings import NO_CAPTURE_IN_TOOL
from methodologies.cdm_am0025.waste import diverted, recent_samples, split_by_type
from methodologies.engine.dataset import Period
from methodologies.engine.errors import InputError
from methodologies.engine.functions import missing
from methodologies.engine.logs import Log
from methodologies.engine.methodology import Option
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tools import decay

OPTIONS = (
    Option(
        "landfill",
        _("Kind of landfill that the waste would go to"),
        "unmanaged_shallow",
        decay.SITES,
        help=_("Managed means covered, compacted or levelled. The project's own factor swds_mcf wins over this."),
        fact=True,
    ),
    Option(
        "residue_landfill",
        _("Kind of landfill that takes the plant's residue"),
        "same",
        {"same": _("The same as the waste would go to"), **decay.SITES},
        help=_("Matters only if residue, compost or RDF is landfilled."),
        sources=("composting", "digestion", "gasification", "rdf"),
        fact=True,
    ),
)

avoided_methane = decay.site_emissions.cited(
    AM0025.equation(22), "MB", _("Methane that the landfill would have made"), (NO_CAPTURE_IN_TOOL,)
)


def baseline_methane(scope: Scope) -> Named:
    carbon = _decaying(scope, "baseline", lambda span: mixed_waste(scope, diverted(scope), span))
    methane = decay.site_methane(scope, carbon, correction=scope.factor("swds_phi"), mcf=_baseline_mcf(scope))
    return avoided_methane([methane], scope.factor("gwp_ch4"))


def leaked_methane(scope: Scope, stream: str, deposits: decay.Deposits) -> Named:
    """Tonnes of methane from what leaves the plant. Call it in every slice, since earlier deposits go on decaying."""
    carbon, site = _decaying(scope, stream, deposits), str(scope.option("residue_landfill"))
    mcf = _baseline_mcf(scope) if site == "same" else scope.factor("swds_mcf", site)
    return decay.site_methane(scope, carbon, correction=decay.no_correction(), mcf=mcf)


def mixed_waste(scope: Scope, records: Log, span: Period) -> dict[str, Named]:
    """One step's deposit by type, with the composition that the decay tool prescribes for that step."""
    samples = scope.log("composition")
    monthly = scope.option(decay.STEP.name) == "monthly"
    return split_by_type(records.within(span), recent_samples(samples, span.end) if monthly else samples.sampled())


def _baseline_mcf(scope: Scope) -> Named:
    return decay.site_mcf(scope, str(scope.option("landfill")))


def _decaying(scope: Scope, stream: str, deposits: decay.Deposits) -> list[Named]:
    def deposits_or_gap(span: Period) -> Mapping[str, Quantity]:
        try:
            return deposits(span)
        except InputError as error:
            # The gap joins the stock under some type, or later slices would take this waste for none.
            return {"food": missing("A", _("Waste of unknown composition"), "t", *error.problems)}

    return list(decay.decaying_carbon(scope, stream, deposits_or_gap).values())
