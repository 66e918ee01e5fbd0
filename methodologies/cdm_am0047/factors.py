"""The factors that AM0047 names. Their printed values are in defaults.csv."""

from dataclasses import replace
from pathlib import Path

from methodologies.engine.factors import Factor
from methodologies.engine.text import _
from methodologies.tools import fuel

FERTILISERS = {
    "urea": _("Urea"),
    "ammonium_nitrate": _("Ammonium nitrate"),
    "ammonium_sulfate": _("Ammonium sulphate"),
    "calcium_nitrate": _("Calcium nitrate"),
    "ammonium_phosphate": _("Ammonium phosphate"),
    "urea_ammonium_nitrate": _("Liquid urea ammonium nitrate"),
    "phosphate_rock": _("Phosphate rock"),
    "triple_super_phosphate": _("Triple superphosphate"),
    "single_super_phosphate": _("Single superphosphate"),
    "potassium_chloride": _("Potassium chloride"),
    "potassium_sulfate": _("Potassium sulphate"),
}
FERTILISER_KINDS = {"synthetic": _("Synthetic fertiliser"), "organic": _("Organic fertiliser")}
LIMES = {"limestone": _("Limestone"), "dolomite": _("Dolomite")}
VEGETATION = {
    "grassland": _("Savanna or grassland"),
    "agricultural_residues": _("Agricultural residues"),
    "tropical_forest": _("Tropical forest"),
    "other_forest": _("Forest outside the tropics"),
}
_DRAINED_SOILS = {
    "tropical_cropland": _("Tropical cropland or grassland"),
    "temperate_cropland": _("Temperate cropland or grassland"),
    "tropical_forest": _("Tropical forest"),
    "temperate_forest": _("Temperate or boreal forest, rich in nutrients"),
    "temperate_forest_poor": _("Temperate or boreal forest, poor in nutrients"),
}
_LAND_CHANGES = {"converted": _("Converted forest or grassland"), "same_use": _("Cropland, or land kept in its use")}
# Petrodiesel is kept apart from the diesel that the project burns: their defaults err in opposite directions.
_DIESELS = {"biodiesel": _("Biodiesel"), "petrodiesel": _("Petrodiesel that is displaced")}

WITH_DIESELS = tuple(
    replace(factor, keys={**factor.keys, **_DIESELS})
    for factor in map(fuel.COEFFICIENTS.factor, ("fuel_ncv", "fuel_ef"))
)

_LEAKAGE = (
    Factor("methanol_production_ef", _("Emissions from making methanol"), "tCO2/t", symbol="EF_MeOH,PC", maximum=20),
    Factor(
        "petrodiesel_production_ef", _("Emissions from making petrodiesel"), "tCO2e/t", symbol="EF_PD-PR", maximum=5
    ),
    Factor(
        "petrodiesel_transport_ef", _("Emissions from carrying petrodiesel"), "tCO2e/t", symbol="EF_PD-TR", maximum=5
    ),
    Factor(
        "leakage_fuel_ef",
        _("CO2 factor of the country's most carbon-intensive fuel oil"),
        "tCO2/GJ",
        symbol="EF_CO2,L",
        positive=True,
        maximum=1,
        yearly=True,
        namesake=True,  # the biomass tools' is of any fuel, not only of an oil
    ),
    Factor(
        "substitute_fuel_ncv",
        _("Net calorific value of the fossil fuel that replaces waste oil"),
        "GJ/t",
        symbol="NCV_L",
        positive=True,
    ),
    Factor("substitution_coefficient", _("Fossil fuel needed per tonne of waste oil replaced"), symbol="COEF_WOF,L"),
)

_NITROGEN = (
    Factor("direct_n2o_ef", _("N2O-N given off per unit of nitrogen added"), symbol="EF_N2O-N,dir", maximum=1),
    Factor("deposition_n2o_ef", _("N2O-N per unit of nitrogen that evaporates"), symbol="EF_N2O-N,ATD", maximum=1),
    Factor("leaching_n2o_ef", _("N2O-N per unit of nitrogen washed out"), symbol="EF_N2O-N,L", maximum=1),
    Factor("volatilised_share", _("Share of nitrogen that evaporates"), keys=FERTILISER_KINDS, maximum=1),
    Factor("leached_share", _("Share of nitrogen washed out"), symbol="Frac_LEACH", maximum=1),
    Factor(
        "soil_cn_ratio",
        _("C:N ratio of the soil's organic matter"),
        "tC/tN",
        symbol="R",
        keys=_LAND_CHANGES,
        positive=True,
    ),
    Factor(
        "organic_soil_n2o_ef",
        _("Yearly N2O-N from drained organic soil"),
        "kgN/ha/yr",
        symbol="EF_N2O,N,OS",
        keys=_DRAINED_SOILS,
        maximum=500,
    ),
)

_CULTIVATION = (
    Factor(
        "nitrogen_production_ef", _("Making fertiliser, per tonne of N"), "tCO2e/tN", symbol="EF_FP,N", keys=FERTILISERS
    ),
    Factor(
        "phosphate_production_ef",
        _("Making fertiliser, per tonne of P2O5"),
        "tCO2e/tP2O5",
        symbol="EF_FP,P",
        keys=FERTILISERS,
    ),
    Factor(
        "potash_production_ef",
        _("Making fertiliser, per tonne of K2O"),
        "tCO2e/tK2O",
        symbol="EF_FP,K",
        keys=FERTILISERS,
    ),
    Factor("urea_carbon", _("Carbon in urea"), "tC/t", symbol="EF_urea", maximum=1),
    Factor("lime_carbon", _("Carbon in lime"), "tC/t", keys=LIMES, maximum=1),
    Factor("biomass_carbon", _("Carbon in dry biomass"), "tC/t", symbol="CF", maximum=1),
    Factor(
        "burning_ch4_ef", _("Methane from burning dry biomass"), "tCH4/t", symbol="EF_CH4", keys=VEGETATION, maximum=1
    ),
    Factor("burning_n2o_ef", _("N2O from burning dry biomass"), "tN2O/t", symbol="EF_N2O", keys=VEGETATION, maximum=1),
    Factor(
        "organic_soil_carbon_ef",
        _("Yearly carbon loss from organic soil (IPCC 2006, volume 4, Table 5.6, or 4.6 for forest)"),
        "tC/ha/yr",
        symbol="EF_organic",
        maximum=100,
        help=_("Its key is the climate and either cropland or forest, such as tropical_wet/cropland."),
    ),
    Factor(
        "irrigation_default_ef",
        _("Default emission factor of electricity for irrigation"),
        "tCO2/MWh",
        symbol="EF_CO2,EL,IR",
        maximum=5,
    ),
    Factor(
        "small_scale_grid_ef",
        _("Grid emission factor by AMS-I.D"),
        "tCO2/MWh",
        symbol="EF_CO2,EL,IR",
        maximum=5,
        yearly=True,
    ),
)

OWN_FACTORS = (*_LEAKAGE, *_NITROGEN, *_CULTIVATION)
OWN_DEFAULTS = Path(__file__).with_name("defaults.csv")
