"""Husk's readings of AM0047, where the draft is silent or at odds with itself."""

from methodologies.cdm_am0047.document import AM0047, APPLICABILITY, BOUNDARY, FUEL_USE, MONITORING
from methodologies.engine.citations import Ruling
from methodologies.engine.text import _

DISCOUNTS = Ruling(
    "biodiesel-discounts",
    AM0047.equation(1),
    _(
        "The least of biodiesel produced, consumed and contained in the blends is taken first. Own use and "
        "ineligible biodiesel come off that, down to 0. The blending fraction is used as measured, with no "
        "conversion from volume to mass."
    ),
)
EXCLUDED_BLENDS = Ruling(
    "excluded-blends",
    AM0047.equation(1),
    _(
        "A blend that does not qualify is left out whole, from the biodiesel claimed and from the regulation factor: "
        "one above 20% in vehicles without a justification, one made with pre-blended diesel, or one not burnt "
        "as fuel in the host country."
    ),
)
OTHER_ENERGY = Ruling(
    "energy-joins-the-plant",
    FUEL_USE,
    _("Fuel or electricity that fits no other term of the methodology is counted with the plant's."),
)
MASS_HAULED = Ruling(
    "mass-hauled",
    AM0047.equation(5),
    _("Trips are worked out from the mass recorded as hauled. A warning says if less was hauled than is claimed."),
)
AFFORESTATION = Ruling(
    "afforestation-keeps-soil-n2o",
    BOUNDARY,
    _(
        "The text frees registered afforestation land of all cultivation emissions, but its Table 1 does not free it "
        "of N2O from the soil. That N2O is counted."
    ),
)
PER_NUTRIENT = Ruling(
    "fertiliser-per-nutrient",
    AM0047.equation(9),
    _("The printed factors are per tonne of N, P2O5 or K2O, so each multiplies the mass of its nutrient."),
)
ORGANIC_SOIL_N2O = Ruling(
    "organic-soil-n2o",
    AM0047.equation(11),
    _(
        "The factor for organic soils is printed in tonnes but is IPCC's kilograms of N2O-N per hectare. "
        "Boreal cropland and grassland, which the table omits, take the temperate value."
    ),
)
MINERALISED_NITROGEN = Ruling(
    "mineralised-nitrogen",
    AM0047.equation(11),
    _("Mineralised nitrogen is summed over the strata with mineral soil, though the printed index says organic."),
)
BURNT_RESIDUES = Ruling(
    "burnt-residues",
    AM0047.equation(14),
    _(
        "As printed, burning takes away the unburnt share of the residues' nitrogen, where one would expect the "
        "burnt share. The printed form is followed."
    ),
)
CARBON_TO_NITROGEN = Ruling(
    "carbon-to-nitrogen",
    AM0047.equation(15),
    _("The C:N ratio is 15 where forest or grassland is converted to another use, and 10 everywhere else."),
)
IRRIGATION_POWER = Ruling(
    "irrigation-without-losses",
    AM0047.equation(20),
    _("No grid losses are added to electricity for irrigation, whichever emission factor is chosen."),
)
FIRST_SLICE = Ruling(
    "clearance-in-first-slice",
    AM0047.equation(22),
    _(
        "All clearance is charged to the project's first slice. Clearance entered after that slice was submitted "
        "is charged to the first slice that is still open."
    ),
)
NO_BIOMASS_GAIN = Ruling(
    "no-biomass-gain",
    AM0047.equation(23),
    _("Land that holds more biomass after planting than before counts as 0, as removals may not be claimed."),
)
SOIL_LOSS = Ruling(
    "soil-loss-by-stratum",
    AM0047.equation(27),
    _(
        "A gain on one stratum offsets no loss on another. The loss, and the nitrogen that it frees, end T years "
        "after crediting starts. The soil tables are IPCC's of 2006, as CDM TOOL16 prints them."
    ),
)
SOIL_LOSS_CHARGED = Ruling(
    "soil-loss-charged",
    APPLICABILITY,
    _(
        "The plantation may cause no lasting loss of soil carbon, yet Equation 27 works one out. Such a loss is "
        "charged, and raises a warning."
    ),
)
UREA_CARBON = Ruling(
    "urea-carbon",
    AM0047.equation(31),
    _("The factor of 0.2 is labelled CO2 but is the carbon in urea, so 44/12 is kept."),
)
UREA_IN_MIXTURES = Ruling(
    "urea-in-mixtures",
    AM0047.equation(31),
    _("Urea ammonium nitrate counts wholly as urea unless its urea content is recorded."),
)
REGIONAL_SHORTFALL = Ruling(
    "regional-shortfall",
    AM0047.equation(37),
    _("The whole region's shortfall is charged as printed, even where it is more than the project itself uses."),
)
TWO_NEGATIVES = Ruling(
    "no-credit-from-two-negatives",
    AM0047.equation(40),
    _(
        "If the net reductions or the regulation factor are negative, the result is negative, "
        "so that two negatives never make a credit."
    ),
)
NO_BLENDS = Ruling(
    "no-blends",
    AM0047.equation("41b"),
    _("A slice with no qualifying blend has a regulation factor of 1, so its emissions count in full."),
)
GRAZING_DISCOUNTS = Ruling(
    "grazing-discounts",
    MONITORING,
    _(
        "The discounts for fewer livestock and for over-grazed parcels are added, "
        "up to all the biodiesel from grazing land."
    ),
)

RULINGS = (
    DISCOUNTS,
    EXCLUDED_BLENDS,
    OTHER_ENERGY,
    MASS_HAULED,
    AFFORESTATION,
    PER_NUTRIENT,
    ORGANIC_SOIL_N2O,
    MINERALISED_NITROGEN,
    BURNT_RESIDUES,
    CARBON_TO_NITROGEN,
    IRRIGATION_POWER,
    FIRST_SLICE,
    NO_BIOMASS_GAIN,
    SOIL_LOSS,
    SOIL_LOSS_CHARGED,
    UREA_CARBON,
    UREA_IN_MIXTURES,
    REGIONAL_SHORTFALL,
    TWO_NEGATIVES,
    NO_BLENDS,
    GRAZING_DISCOUNTS,
)
