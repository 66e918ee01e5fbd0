"""N2O from the plantation's soil: direct, by way of the air, and by way of water."""

from methodologies.cdm_am0047.cultivation.fertiliser import nitrogen_applied
from methodologies.cdm_am0047.cultivation.soil import drained_soil_nitrous_oxide, mineralised_nitrogen
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.rulings import BURNT_RESIDUES
from methodologies.engine.columns import Key, Number, Reference
from methodologies.engine.equations import equation
from methodologies.engine.functions import nothing, sum_over
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.scope import Scope
from methodologies.engine.tables import PerRow, log
from methodologies.engine.text import Message, _
from methodologies.tools.indices import BY_NITROGEN_SOURCE, BY_STRATUM


@equation("PE_N2O,soil", unit="tCO2e", source=AM0047.equation(10))
def nitrous_oxide_emissions(warming: Quantity, direct: Quantity, indirect: Quantity) -> Quantity:
    """N2O from the soil."""
    return warming * ratio(44, 28, "tN2O/tN") * (direct + indirect)


@equation("PE_N2O-N,dir", unit="tN", source=AM0047.equation(11))
def direct_nitrous_oxide(nitrogen: list[Named], factor: Quantity, organic_soils: list[Named]) -> Quantity:
    """N2O-N given off directly."""
    applied = sum_over(BY_NITROGEN_SOURCE, nitrogen) * factor
    return applied + sum_over(BY_STRATUM, organic_soils) if organic_soils else applied


@equation("F_CR", unit="tN", source=AM0047.equation(14))
def residue_nitrogen(
    harvest: Quantity,
    burnt: Quantity,
    combustion: Quantity,
    above_ratio: Quantity,
    above_nitrogen: Quantity,
    removed: Quantity,
    below_ratio: Quantity,
    below_nitrogen: Quantity,
) -> Quantity:
    """Nitrogen in crop residues left on the land."""
    left = above_ratio * above_nitrogen * (1 - removed) + below_ratio * below_nitrogen
    return harvest * (1 - burnt * (1 - combustion)) * left * constant(1, "tN/t")


@equation("PE_N2O-N,ind", unit="tN", source=AM0047.equation(16))
def indirect_nitrous_oxide(deposited: Quantity, leached: Quantity) -> Quantity:
    """N2O-N given off indirectly."""
    return deposited + leached


@equation("PE_N2O-N,ind,ATD", unit="tN", source=AM0047.equation(17))
def from_deposition(
    synthetic: Quantity, synthetic_share: Quantity, organic: Quantity, organic_share: Quantity, factor: Quantity
) -> Quantity:
    """N2O-N from nitrogen that evaporates and settles elsewhere."""
    return (synthetic * synthetic_share + organic * organic_share) * factor


@equation("PE_N2O-N,ind,L", unit="tN", source=AM0047.equation(18))
def from_leaching(nitrogen: list[Named], leached_share: Quantity, factor: Quantity) -> Quantity:
    """N2O-N from nitrogen that is washed out."""
    return sum_over(BY_NITROGEN_SOURCE, nitrogen) * leached_share * factor


STRATUM = Reference(
    "stratum", _("Stratum"), "strata", help=_("The part of the plantation, as listed under land strata.")
)

_FROM_SAMPLES = _("In the dry matter, from samples or published figures for the crop.")

HARVESTS = log(
    "harvests",
    _("Harvests"),
    [
        STRATUM,
        Key("crop", _("Crop"), help=_("Its name, such as jatropha or oil palm.")),
        Number(
            "dry_mass",
            _("Harvest, dry"),
            "t",
            symbol="M_c",
            help=_("The weighed harvest less its moisture."),
            amount=True,
        ),
        Number(
            "burnt",
            _("Share of the area burnt"),
            "%",
            symbol="f_burnt",
            help=_("Where the residues were burnt in the field. If above 0, record the fire under field burning too."),
        ),
        Number(
            "combustion_factor",
            _("Combustion factor"),
            symbol="C_f",
            maximum=1,
            help=_("The share of the residues that a fire consumes, from 0 to 1. It has no effect if none is burnt."),
        ),
        Number(
            "removed",
            _("Residues removed"),
            "%",
            symbol="Frac_REMOVE",
            help=_("The share of the stalks, leaves and prunings taken off the land, from the field records."),
        ),
        Number(
            "above_ratio",
            _("Residue above ground per tonne harvested"),
            symbol="R_AG",
            usual=(0, 10),
            help=_("Dry tonnes of stalks, leaves and prunings, from samples or published figures for the crop."),
        ),
        Number(
            "above_nitrogen",
            _("Nitrogen in residue above ground"),
            "%",
            symbol="w_N,AG",
            usual=(0, 5),
            help=_FROM_SAMPLES,
        ),
        Number(
            "below_ratio",
            _("Residue below ground per tonne harvested"),
            symbol="R_BG",
            usual=(0, 10),
            help=_("Dry tonnes of dead roots, from samples or published figures for the crop."),
        ),
        Number(
            "below_nitrogen",
            _("Nitrogen in residue below ground"),
            "%",
            symbol="w_N,BG",
            usual=(0, 5),
            help=_FROM_SAMPLES,
        ),
    ],
    per_row=(
        PerRow(
            "residue_nitrogen",
            residue_nitrogen,
            (
                "dry_mass",
                "burnt",
                "combustion_factor",
                "above_ratio",
                "above_nitrogen",
                "removed",
                "below_ratio",
                "below_nitrogen",
            ),
        ),
    ),
    help=_("Each harvest, with the residues that it leaves. Their nitrogen gives off N2O as they rot."),
)


def soil_nitrous_oxide(scope: Scope) -> Named:
    synthetic, organic = (_fertiliser(scope, kind) for kind in ("synthetic", "organic"))
    nitrogen = [organic, synthetic, *_residues(scope), *mineralised_nitrogen(scope)]
    deposited = from_deposition(
        synthetic,
        scope.factor("volatilised_share", "synthetic", symbol="Frac_GASF"),
        organic,
        scope.factor("volatilised_share", "organic", symbol="Frac_GASM"),
        scope.factor("deposition_n2o_ef"),
    )
    if scope.option("leaching"):
        leached = from_leaching(nitrogen, scope.factor("leached_share"), scope.factor("leaching_n2o_ef"))
    else:
        reason = Message("No nitrogen is washed out of this plantation's soil.")
        leached = nothing(from_leaching.symbol, from_leaching.label, reason, "tN")
    return nitrous_oxide_emissions(
        scope.factor("gwp_n2o"),
        direct_nitrous_oxide(nitrogen, scope.factor("direct_n2o_ef"), drained_soil_nitrous_oxide(scope)),
        indirect_nitrous_oxide(deposited, leached),
    )


def _fertiliser(scope: Scope, kind: str) -> Named:
    if scope.includes("fertiliser"):
        return nitrogen_applied(scope, kind)
    measure = scope.methodology.table("fertiliser_products").measures[f"{kind}_nitrogen"]
    return nothing(measure.symbol, measure.label, Message("The project does not include this source."), "tN")


def _residues(scope: Scope) -> list[Named]:
    strata = scope.log("harvests").by("stratum") if scope.includes("crop_residues") else []
    return [part.sum("residue_nitrogen").under(*[BURNT_RESIDUES] * bool(part.maximum("burnt"))) for part in strata]
