"""Methane from waste in a landfill, by the first-order decay tool (Equation 22)."""

from collections.abc import Mapping, Sequence
from functools import partial

from methodologies.cdm_am0025.document import AM0025
from methodologies.cdm_am0025.rulings import NO_CAPTURE_IN_TOOL
from methodologies.cdm_am0025.waste import diverted, recent_samples, split_by_type
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.errors import InputError
from methodologies.engine.functions import missing, total
from methodologies.engine.logs import Log
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tools import decay
from methodologies.tools.documents import DECAY_TOOL
from methodologies.tools.own_values import has_own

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


@equation("Q_CH4_SWDS", unit="tCH4", source=DECAY_TOOL.equation(1))
def methane_of_all_types(parts: Sequence[Quantity]) -> Quantity:
    """Methane from decaying waste."""
    return total(parts)


def baseline_methane(scope: Scope) -> Named:
    carbon = _decaying(scope, "baseline", lambda span: mixed_waste(scope, diverted(scope), span))
    moisture = str(scope.option(decay.CLIMATE.name)).rpartition("_")[2]
    correction = scope.factor("swds_phi", moisture if has_own(scope, "swds_phi", moisture) else "")
    methane = _methane(scope, carbon, correction, _baseline_mcf(scope))
    return avoided_methane([methane], scope.factor("gwp_ch4"))


def leaked_methane(scope: Scope, stream: str, deposits: decay.Deposits) -> Named:
    """Tonnes of methane from what leaves the plant. Call it in every slice, since earlier deposits go on decaying."""
    carbon, site = _decaying(scope, stream, deposits), str(scope.option("residue_landfill"))
    mcf = _baseline_mcf(scope) if site == "same" else scope.factor("swds_mcf", site)
    return _methane(scope, carbon, decay.no_correction(), mcf)


def mixed_waste(scope: Scope, records: Log, span: Period) -> dict[str, Named]:
    """One step's deposit by type, with the composition that the decay tool prescribes for that step."""
    samples = scope.log("composition")
    monthly = scope.option(decay.STEP.name) == "monthly"
    return split_by_type(records.within(span), recent_samples(samples, span.end) if monthly else samples.sampled())


def _methane(scope: Scope, carbon: Mapping[str, Named], correction: Named, mcf: Named) -> Named:
    """A waste type with a decomposing share of its own is worked out apart from the rest."""
    release = partial(decay.site_methane, scope, correction=correction, mcf=mcf)
    apart = {
        kind: release([each], decomposing=scope.factor("swds_docf", kind)).about(each)
        for kind, each in carbon.items()
        if scope.find_factor("swds_docf", kind)
    }
    rest = release(each for kind, each in carbon.items() if kind not in apart)
    return methane_of_all_types([rest, *apart.values()]) if apart else rest


def _baseline_mcf(scope: Scope) -> Named:
    return decay.site_mcf(scope, str(scope.option("landfill")))


def _decaying(scope: Scope, stream: str, deposits: decay.Deposits) -> dict[str, Named]:
    def deposits_or_gap(span: Period) -> Mapping[str, Quantity]:
        try:
            return deposits(span)
        except InputError as error:
            # The gap joins the stock under some type, or later slices would take this waste for none.
            return {"food": missing("A", _("Waste of unknown composition"), "t", *error.problems)}

    return decay.decaying_carbon(scope, stream, deposits_or_gap)
