"""The applicability conditions that both texts share."""

from methodologies.biomass.organic_soil import some_stratum_is_untested
from methodologies.engine.citations import Citation
from methodologies.engine.declarations import Condition
from methodologies.engine.scope import Scope
from methodologies.engine.text import _


def has_plantation(scope: Scope) -> bool:
    return scope.includes("soil_carbon") or bool(scope.register("strata"))


def has_afforestation_land(scope: Scope) -> bool:
    return any(stratum.flag("registered_ar") for stratum in scope.register("strata"))


def shared_conditions(
    *, land: Citation, afforestation: Citation, residues: Citation, fate: Citation, displacement: Citation
) -> tuple[Condition, ...]:
    """Each keyword is the passage that sets those conditions."""
    return (
        Condition(
            "no_wetland",
            _("Is the plantation's land free of wetlands?"),
            land,
            help=_(
                "Wetland is under water or waterlogged for all or part of the year, and is not forest, cropland or "
                "grassland."
            ),
            applies=has_plantation,
        ),
        Condition(
            "no_organic_soil",
            _("Is the plantation's land free of organic soil, such as peat?"),
            land,
            help=_("A soil map will do. If every stratum has a soil test, Husk works this out and does not ask."),
            applies=some_stratum_is_untested,
        ),
        Condition(
            "no_flood_irrigation", _("Is the plantation grown without flood irrigation?"), land, applies=has_plantation
        ),
        Condition(
            "afforestation_registered",
            _("Does each stratum that is marked as afforestation land belong to a registered afforestation project?"),
            afforestation,
            help=_("Give that project's registration number. If it does not, correct the stratum."),
            applies=has_afforestation_land,
        ),
        Condition(
            "displacement_assessed",
            _("Are the land's use before the project, and what became of that use, documented?"),
            displacement,
            help=_(
                "Land records, local authority records or interviews, and a yearly look at whether that use goes on."
            ),
            applies=has_plantation,
        ),
        Condition(
            "residues_procured",
            _("Are the residues procured by the project, or left by a process that it controls?"),
            residues,
            sources=("residue_diversion",),
        ),
        Condition(
            "residue_fate_documented",
            _("Is the fate of every residue category without the project documented?"),
            fate,
            help=_("Surveys or statements for each category. Fuel that was processed by others has an unknown fate."),
            sources=("residue_diversion",),
            renewed=True,
        ),
        Condition(
            "scale_confirmed",
            _("Does the project keep within the scale that it is registered at?"),
            displacement,
            help=_(
                "Micro is up to 5 MW or 20,000 tCO₂e a year, small up to 15 MW or 60,000. Give the installed capacity."
            ),
            applies=lambda scope: scope.setup.scale != "large",
        ),
    )
