"""The choices that AM0047 leaves to a project."""

from dataclasses import replace

from methodologies.engine.declarations import Option
from methodologies.engine.text import _
from methodologies.tools.crediting import CREDITING

# The scenarios in which someone else would have used the waste oil.
EXISTING_USES = ("M1", "M2", "M3")

CREDITING_KIND = replace(
    CREDITING,
    help=_("As registered. A loss of soil carbon is spread over 20 years if renewable, and over 10 if single."),
)

OPTIONS = (
    Option(
        "material_scenario",
        _("Without the project, what would happen to the waste oil?"),
        "none",
        {
            "none": _("The plant uses no waste oil or fat"),
            "M1": _("M1: made into biofuel"),
            "M2": _("M2: made into other products, such as soap or feed"),
            "M3": _("M3: burnt for energy"),
            "M4": _("M4: burnt with no energy recovered"),
            "M5": _("M5: thrown away"),
        },
        help=_("As in the design document. M1 to M3 need a yearly survey of the region's supply and demand."),
        sources=("waste_oil",),
        fact=True,
    ),
    Option(
        "fossil_substitute",
        _("Under M2, would those products be made from fossil raw material instead?"),
        True,
        help=_("Go by common practice in the region. If not, no leakage is charged, but evidence is needed."),
        sources=("waste_oil",),
        fact=True,
    ),
    Option(
        "high_blends_justified",
        _("Does the design document justify blends above 20% in vehicles?"),
        False,
        help=_("It must show that they perform much as pure diesel does. Otherwise such blends earn nothing."),
        fact=True,
    ),
    Option(
        "haulage_method",
        _("How is transport recorded?"),
        "distance",
        {"distance": _("By mass, truck load and distance"), "fuel": _("By the fuel that the trucks burn")},
        help=_("Choose fuel only if the hauliers meter all that they burn for the project."),
    ),
    Option(
        "similar_distribution",
        _("Is ordinary diesel carried to the blending site in much the same way?"),
        False,
        help=_("If so, carrying the biodiesel there is not charged. Evidence is needed."),
        fact=True,
    ),
    CREDITING_KIND,
    Option(
        "registered_afforestation",
        _("Is all the plantation land inside registered CDM afforestation projects?"),
        False,
        help=_("Those projects then answer for cultivation, and only N2O from the soil is charged here."),
        sources=("plantation",),
        fact=True,
    ),
    Option(
        "leaching",
        _("Does rain or irrigation wash nitrogen out of the plantation's soil?"),
        True,
        help=_("Say no only for dry land where water never drains through the soil or runs off it."),
        sources=("plantation",),
        fact=True,
    ),
    Option(
        "irrigation_factor",
        _("Which emission factor applies to electricity for irrigation?"),
        "default",
        {
            "default": _("The default, 1.2 tCO2/MWh"),
            "grid": _("The grid's combined margin"),
            "small_scale": _("The grid's factor by AMS-I.D, for under 15 GWh a year"),
            "captive": _("Worked out from the project's own generator"),
        },
        help=_("The default needs no data but usually costs most. For a generator, record its fuel and its output."),
        sources=("irrigation",),
    ),
)
