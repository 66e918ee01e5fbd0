"""One slice, from its baseline to its emission reductions."""

from methodologies.cdm_am0047 import plant
from methodologies.cdm_am0047.balance import refuse_discarded_glycerol
from methodologies.cdm_am0047.baseline import baseline_emissions, claim_of
from methodologies.cdm_am0047.blends import regulation_factor
from methodologies.cdm_am0047.cultivation import TERMS as CULTIVATION_TERMS
from methodologies.cdm_am0047.cultivation import cultivation
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.leakage import leakage
from methodologies.cdm_am0047.rulings import TWO_NEGATIVES
from methodologies.cdm_am0047.transport import transport
from methodologies.engine.declarations import Term
from methodologies.engine.equations import equation
from methodologies.engine.functions import choose, total
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import _

TERMS = (
    Term("PE_fuel", _("Fuel burnt at the plant"), "PE"),
    Term("PE_elec", _("Electricity used at the plant"), "PE"),
    Term("PE_MeOH", _("Fossil carbon in the methanol"), "PE"),
    Term("PE_Tr", _("Transport"), "PE"),
    *CULTIVATION_TERMS,
    Term("LE_MeOH", _("Making the methanol"), "LE"),
    Term("LE_WOF", _("Waste oil taken from other users"), "LE"),
    Term("LE_PD", _("Petrodiesel not made or carried, up to its cap"), "LE"),
    Term("ER_reg", _("Reductions that the blending law requires anyway")),
)


@equation("PE", unit="tCO2e", source=AM0047.equation(3))
def project_emissions(terms: list[Named]) -> Quantity:
    """Project emissions."""
    return total(terms)


@equation("ER_net", unit="tCO2e", source=AM0047.equation(40))
def net_reductions(baseline: Quantity, project: Quantity, leaked: Quantity) -> Quantity:
    """Reductions before the blending law."""
    return baseline - project - leaked


@equation("ER", unit="tCO2e", source=AM0047.equation(40))
def emission_reductions(net: Quantity, additional_share: Quantity) -> Quantity:
    """Emission reductions."""
    return choose((net < 0) & (additional_share < 0), -(net * additional_share), net * additional_share)


@equation("ER_reg", unit="tCO2e", source=AM0047.equation(40))
def required_by_law(net: Quantity, reductions: Quantity) -> Quantity:
    """Reductions that the blending law requires anyway."""
    return net - reductions


def calculate(scope: Scope) -> None:
    claim = claim_of(scope)
    baseline = scope.term("BE", lambda: baseline_emissions(scope, claim))
    own = [
        scope.term("PE_fuel", lambda: plant.burning_fuel(scope)),
        scope.term("PE_elec", lambda: plant.using_electricity(scope)),
        scope.term("PE_MeOH", lambda: plant.methanol_carbon(scope.log("methanol").sum("mass"))),
        scope.term("PE_Tr", lambda: transport(scope)),
    ]
    cultivated = scope.term("PE_BC", lambda: cultivation(scope))
    project = scope.term("PE", lambda: project_emissions([*own, cultivated]))
    net = net_reductions(baseline, project, scope.term("LE", lambda: leakage(scope, claim, cultivated)))
    reductions = scope.term("ER", lambda: _reductions(net, regulation_factor(scope)))
    scope.term("ER_reg", lambda: required_by_law(net, reductions))
    refuse_discarded_glycerol(scope)


def _reductions(net: Named, share: Named) -> Named:
    reductions = emission_reductions(net, share)
    return reductions.under(TWO_NEGATIVES) if ((net < 0) & (share < 0)).number else reductions
