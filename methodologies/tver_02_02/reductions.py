"""One slice, from the baseline to the emission reductions."""

from methodologies.biomass import plant
from methodologies.engine.methodology import Term
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tver_02_02 import leakage
from methodologies.tver_02_02.cultivation import cultivation
from methodologies.tver_02_02.processing import processing_emissions
from methodologies.tver_02_02.transport import net_of_transport, refuse_loads_on_additive_routes, transport

TERMS = (
    Term("PE_BT", _("Transport of biomass"), "PE"),
    Term("PE_BRT", _("Transport of residues"), "PE"),
    Term("PE_BP", _("Processing of biomass"), "PE"),
    Term("PE_BRP", _("Processing of residues"), "PE"),
)

gross_reductions = plant.emission_reductions.cited(
    plant.REFERRING, "ER_gross", _("Emission reductions before transport")
)


def calculate(scope: Scope) -> None:
    refuse_loads_on_additive_routes(scope)
    baseline = scope.term("BE", lambda: plant.baseline(scope))
    sources = (
        scope.term("PE_plant", lambda: plant.plant_energy(scope, ["plant"]), "plant_energy"),
        scope.term("PE_BC", lambda: cultivation(scope)),
        scope.term("PE_BT", lambda: transport(scope, "biomass"), "biomass_transport"),
        scope.term("PE_BRT", lambda: transport(scope, "residue"), "residue_transport"),
        scope.term("PE_BP", lambda: processing_emissions(scope, "biomass_processing"), "biomass_processing"),
        scope.term("PE_BRP", lambda: processing_emissions(scope, "residue_processing"), "residue_processing"),
    )
    project = scope.term("PE", lambda: plant.project_emissions(*sources))
    leaks = (
        scope.term("LE_BC", lambda: leakage.displaced_activities(scope), "displacement"),
        scope.term("LE_BR_Div", lambda: leakage.DIVERSION.calculate(scope), "residue_diversion"),
        scope.term("LE_BRT", lambda: transport(scope, "residue_outside"), "outside_transport"),
        scope.term("LE_BRP", lambda: processing_emissions(scope, "outside_processing"), "outside_processing"),
    )
    leaked = scope.term("LE", lambda: plant.leakage_emissions(*leaks))
    if scope.option("transport") == "net_to_gross":
        scope.term("ER", lambda: net_of_transport(gross_reductions(baseline, project, leaked)))
    else:
        scope.term("ER", lambda: plant.emission_reductions(baseline, project, leaked))
