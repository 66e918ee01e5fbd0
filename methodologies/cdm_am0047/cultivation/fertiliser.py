"""Fertiliser and lime: the nitrogen applied, the making of it, and the CO2 that urea and lime give off."""

import re
from collections.abc import Iterator

from methodologies.cdm_am0047.cultivation.soil import CO2_PER_CARBON
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.factors import FERTILISER_KINDS, FERTILISERS, LIMES
from methodologies.cdm_am0047.rulings import PER_NUTRIENT, UREA_CARBON, UREA_IN_MIXTURES
from methodologies.engine.columns import Choice, Key, Number
from methodologies.engine.equations import equation
from methodologies.engine.errors import Problem
from methodologies.engine.functions import sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import PerRow, Row, log
from methodologies.engine.text import Message, _
from methodologies.tools.indices import BY_FERTILISER


@equation("PE_FP", unit="tCO2e", source=AM0047.equation(9), rulings=(PER_NUTRIENT,))
def fertiliser_production(nutrients: list[tuple[Named, Named]]) -> Quantity:
    """Making the synthetic fertiliser."""
    return sum_over(BY_FERTILISER, (factor * mass for factor, mass in nutrients))


@equation("F_ON", unit="tN", source=AM0047.equation(12))
def organic_nitrogen(mass: Quantity, content: Quantity) -> Quantity:
    """Nitrogen in organic fertiliser."""
    return mass * content * constant(1, "tN/t")


synthetic_nitrogen = organic_nitrogen.cited(AM0047.equation(13), "F_SN", _("Nitrogen in synthetic fertiliser"))


@equation("M_P2O5", unit="tP2O5", source=AM0047.equation(9))
def phosphate(mass: Quantity, content: Quantity) -> Quantity:
    """Phosphate in the fertiliser."""
    return mass * content * constant(1, "tP2O5/t")


@equation("M_K2O", unit="tK2O", source=AM0047.equation(9))
def potash(mass: Quantity, content: Quantity) -> Quantity:
    """Potash in the fertiliser."""
    return mass * content * constant(1, "tK2O/t")


@equation("M_urea", unit="t", source=AM0047.equation(31))
def urea_in_mixture(mass: Quantity, content: Quantity) -> Quantity:
    """Urea in a mixed fertiliser."""
    return mass * content


@equation("PE_urea", unit="tCO2e", source=AM0047.equation(31), rulings=(UREA_CARBON,))
def urea_emissions(urea: list[Named], factor: Quantity) -> Quantity:
    """CO2 from urea."""
    return sum_over(BY_FERTILISER, (mass * factor * CO2_PER_CARBON for mass in urea))


@equation("PE_lime", unit="tCO2e", source=AM0047.equation(32))
def liming_emissions(
    limestone: Quantity, limestone_factor: Quantity, dolomite: Quantity, dolomite_factor: Quantity
) -> Quantity:
    """CO2 from limestone and dolomite."""
    return (limestone * limestone_factor + dolomite * dolomite_factor) * CO2_PER_CARBON


def _letters(product: str) -> str:
    return re.sub(r"[\s_/-]|^liquid", "", product.lower()).replace("sulph", "sulf").replace("tripple", "triple")


_PRINTED = {_letters(name): name for name in FERTILISERS}
# The listed products that hold each nutrient. Of the others, its content may be left empty.
_HOLDERS = {
    "p2o5": ("ammonium_phosphate", "phosphate_rock", "triple_super_phosphate", "single_super_phosphate"),
    "k2o": ("potassium_chloride", "potassium_sulfate"),
}


def _printed_name(product: str) -> str:
    """The table's key, however the product is spelt. A product that is not in the table keeps its name."""
    return _PRINTED.get(_letters(product), product)


def _contents_fit_the_kind(row: Row) -> Problem | None:
    synthetic, product = row.values["kind"] == "synthetic", _printed_name(str(row.values["product"]))
    if not synthetic and product in FERTILISERS:
        return Problem(Message("The methodology counts this product as synthetic."), column="kind")
    for name, holders in _HOLDERS.items():
        if synthetic and name not in row.values and (product in holders or product not in FERTILISERS):
            return Problem(Message("Synthetic fertiliser needs this content. Enter 0 if it has none."), column=name)
    return None


_MASS = Number(
    "mass", _("Mass applied"), "t", symbol="M", help=_("From the field records, checked against receipts."), amount=True
)
FERTILISER_PRODUCTS = log(
    "fertiliser_products",
    _("Fertiliser applied"),
    [
        Key(
            "product",
            _("Product"),
            FERTILISERS,
            help=_("Pick a listed product or name your own. An unlisted synthetic one needs its own factors."),
        ),
        Choice(
            "kind",
            _("Kind"),
            FERTILISER_KINDS,
            help=_("Manure, compost and sludge are organic."),
        ),
        _MASS,
        Number(
            "nitrogen",
            _("Nitrogen content"),
            "%",
            symbol="w_N",
            help=_("The first number on the bag: 46 for 46-0-0. For organic fertiliser, from a laboratory sample."),
        ),
        Number(
            "p2o5", _("Phosphate content"), "%", symbol="w_P", required=False, help=_("The second number on the bag.")
        ),
        Number("k2o", _("Potash content"), "%", symbol="w_K", required=False, help=_("The third number on the bag.")),
        Number(
            "urea",
            _("Urea content"),
            "%",
            symbol="w_urea",
            required=False,
            help=_("Only for a mixture that holds urea: its share by mass, from the maker's data sheet."),
        ),
    ],
    per_row=(
        PerRow("organic_nitrogen", organic_nitrogen, ("mass", "nitrogen"), {"kind": "organic"}),
        PerRow("synthetic_nitrogen", synthetic_nitrogen, ("mass", "nitrogen"), {"kind": "synthetic"}),
        PerRow("phosphate", phosphate, ("mass", "p2o5")),
        PerRow("potash", potash, ("mass", "k2o")),
        PerRow("urea_in_mixture", urea_in_mixture, ("mass", "urea")),
    ),
    rules=(_contents_fit_the_kind,),
    help=_("Every application on the plantations, and any extra on grazing land that now carries more livestock."),
)

LIMING = log(
    "liming",
    _("Lime applied"),
    [
        Choice(
            "agent",
            _("Kind of lime"),
            LIMES,
            help=_("As named on the bag or the receipt."),
        ),
        _MASS,
    ],
    help=_("Limestone or dolomite spread on the plantations to make the soil less acid."),
)

_NUTRIENT_FACTORS = {
    "synthetic_nitrogen": "nitrogen_production_ef",
    "phosphate": "phosphate_production_ef",
    "potash": "potash_production_ef",
}


def nitrogen_applied(scope: Scope, kind: str) -> Named:
    return scope.log("fertiliser_products").where(kind=kind).sum(f"{kind}_nitrogen")


def making_fertiliser(scope: Scope) -> Named:
    products = scope.log("fertiliser_products").where(kind="synthetic").by("product")
    return fertiliser_production([nutrient for product in products for nutrient in _nutrients(scope, product)])


def _nutrients(scope: Scope, product: Log) -> Iterator[tuple[Named, Named]]:
    for measure, factor in _NUTRIENT_FACTORS.items():
        mass = product.sum(measure, skip_blanks=True)
        if mass.number != 0:
            name = product["product"]
            yield scope.factor(factor, name if scope.find_factor(factor, name) else _printed_name(name)), mass


def applying_urea(scope: Scope) -> Named:
    urea = []
    for product in scope.log("fertiliser_products").by("product"):
        name = _printed_name(product["product"])
        if name == "urea":
            urea.append(product.sum("mass", symbol="M_urea"))
        elif name == "urea_ammonium_nitrate" and product.filled("urea") < product.rows:
            urea.append(product.sum("mass", symbol="M_urea").under(UREA_IN_MIXTURES))
        elif product.filled("urea"):
            urea.append(product.sum("urea_in_mixture"))
    return urea_emissions(urea, scope.factor("urea_carbon"))


def applying_lime(scope: Scope) -> Named:
    records = scope.log("liming")
    return liming_emissions(
        records.where(agent="limestone").sum("mass", symbol="M_limestone"),
        scope.factor("lime_carbon", "limestone", symbol="EF_limestone"),
        records.where(agent="dolomite").sum("mass", symbol="M_dolomite"),
        scope.factor("lime_carbon", "dolomite", symbol="EF_dolomite"),
    )
