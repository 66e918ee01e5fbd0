"""The decay model's factors and choices."""

from methodologies.engine.declarations import Option
from methodologies.engine.factors import Factor
from methodologies.engine.text import _
from methodologies.tools.documents import DEFAULTS_FOLDER

WASTE_TYPES = {
    "wood": _("Wood and wood products"),
    "straw": _("Straw"),
    "paper": _("Paper and cardboard"),
    "textiles": _("Textiles"),
    "garden": _("Garden and park waste"),
    "empty_fruit_bunches": _("Empty fruit bunches"),
    "food": _("Food waste"),
    "industrial_sludge": _("Industrial sludge"),
    "domestic_sludge": _("Domestic sludge"),
    "plastics": _("Plastics"),
    "inert": _("Glass, metal and other inert waste"),
}
SITES = {
    "managed_anaerobic": _("Managed, anaerobic"),
    "semi_aerobic": _("Managed, semi-aerobic"),
    "unmanaged_deep": _("Unmanaged, 5 m deep or more"),
    "unmanaged_shallow": _("Unmanaged and under 5 m deep, or a stockpile"),
}
_CLIMATES = {
    "tropical_wet": (_("Tropical, wet"), _("Decay rate in a wet tropical climate")),
    "tropical_dry": (_("Tropical, dry"), _("Decay rate in a dry tropical climate")),
    "temperate_wet": (_("Temperate or boreal, wet"), _("Decay rate in a wet temperate climate")),
    "temperate_dry": (_("Temperate or boreal, dry"), _("Decay rate in a dry temperate climate")),
}

STEP = Option(
    "decay_step",
    _("Step of the decay model"),
    "yearly",
    {"yearly": _("Yearly"), "monthly": _("Monthly")},
    help=_("A project keeps one step throughout."),
)
CLIMATE = Option(
    "decay_climate",
    _("Climate where the waste decays"),
    "tropical_wet",
    {name: label for name, (label, _rate) in _CLIMATES.items()},
    help=_(
        "Picks the default decay rates. Tropical means a yearly mean above 20 °C; it is wet above 1,000 mm of rain."
    ),
    fact=True,
)
OPTIONS = (STEP, CLIMATE)

_HIGHEST_RATE = 10

FACTORS = (
    Factor("doc", _("Degradable organic carbon in wet waste"), "tC/t", symbol="DOC", keys=WASTE_TYPES, maximum=1),
    Factor("decay_rate", _("Decay rate"), "1/yr", symbol="k", keys=WASTE_TYPES, maximum=_HIGHEST_RATE),
    *(
        Factor(f"decay_rate_{name}", label, "1/yr", symbol="k", keys=WASTE_TYPES, maximum=_HIGHEST_RATE)
        for name, (_climate, label) in _CLIMATES.items()
    ),
    Factor(
        "swds_phi",
        _("Model correction factor"),
        symbol="φ",
        keys={"wet": _("Wet climate"), "dry": _("Dry climate")},
        maximum=1,
    ),
    Factor("swds_ox", _("Share of methane oxidised in the cover"), symbol="OX", maximum=1),
    Factor("swds_f", _("Methane fraction of the site's gas"), symbol="F", positive=True, maximum=1),
    Factor("swds_docf", _("Share of degradable carbon that decomposes"), symbol="DOC_f", keys=WASTE_TYPES, maximum=1),
    Factor("swds_mcf", _("Methane correction factor of the site"), symbol="MCF", keys=SITES, maximum=1),
    Factor("swds_depth", _("Depth of the disposal site"), "m", symbol="d", positive=True),
    Factor("swds_water_table", _("Height of the water table above the site's base"), "m", symbol="h_w", positive=True),
    Factor("bmp", _("Biochemical methane potential"), "tCH4/t", symbol="BMP", keys=WASTE_TYPES, maximum=1),
)
DEFAULTS = DEFAULTS_FOLDER / "decay.csv"
