"""What is done to the plantation's land: fertiliser, amendments and clearance."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from methodologies.biomass.documents import TVER
from methodologies.biomass.plant import CULTIVATION, ENERGY_TABLES
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Choice, Flag, Number, Reference
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source, recorded
from methodologies.engine.equations import Equation, equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, Table, log
from methodologies.engine.text import _
from methodologies.tools.indices import BY_STRATUM

AGENTS = {"limestone": _("Limestone"), "dolomite": _("Dolomite"), "urea": _("Urea")}

FACTORS = (
    Factor("fertiliser_ef", _("Emissions from making and applying nitrogen"), "tCO2e/tN", symbol="EF_FT"),
    Factor("default_nitrogen", _("Default rate of nitrogen"), "tN/rai/yr", symbol="q_N"),
    Factor("amendment_ef", _("Emissions from a soil amendment"), "tCO2e/t", symbol="EF_SA", keys=AGENTS, maximum=2),
)

NITROGEN = Option(
    "nitrogen",
    _("Nitrogen applied"),
    "records",
    {"records": _("From fertiliser records"), "default": _("At the default rate")},
    help=_("The default rate needs no records, but it is far above what most plantations apply."),
    sources=("fertiliser",),
)

SOURCES = (
    Source(
        "fertiliser",
        _("Fertiliser"),
        _("Does the plantation get fertiliser, manure or crop residues?"),
        ("fertiliser", "strata"),
        lambda scope: bool(
            scope.register("strata") if scope.option("nitrogen") == "default" else scope.log("fertiliser")
        ),
        follows=("soil_carbon",),
    ),
    Source(
        "amendments",
        _("Soil amendments"),
        _("Do you spread lime, dolomite or urea on the plantation?"),
        ("amendments", "strata"),
        recorded("amendments"),
        events=True,
        follows=("soil_carbon",),
    ),
    Source(
        "clearance",
        _("Clearance and burning"),
        _("Is any of the plantation's land cleared or burnt?"),
        ("clearance", "plots", "strata"),
        recorded("clearance"),
        events=True,
        follows=("soil_carbon",),
    ),
)

ENERGY_SOURCE = Source(
    "cultivation_energy",
    _("Energy for cultivation"),
    _("Do tractors, harvesters or pumps on the plantation use fuel or electricity?"),
    ("fuel", "electricity", *ENERGY_TABLES),
    recorded("electricity", "fuel", activity=CULTIVATION),
    follows=("soil_carbon",),
)

AFFORESTATION = Ruling(
    "afforestation-land",
    TVER.section("4.1"),
    _(
        "Registered afforestation land is left out of soil carbon, fertiliser, amendments and clearance, but not of "
        "energy."
    ),
)

TREATED = Component(document=TVER, factors=FACTORS, options=(NITROGEN,))

STRATUM = Reference("stratum", _("Stratum"), "strata", aliases=("แปลง",), help=_("The land that the record is about."))
REGISTERED_AFFORESTATION = Flag(
    "registered_ar",
    _("Registered afforestation land"),
    required=False,
    help=_("Whether the land belongs to a registered afforestation or reforestation project."),
)
FERTILISED_AREA = Number(
    "fertilised_area",
    _("Area fertilised"),
    "rai",
    symbol="A_FTM",
    required=False,
    help=_("Only for the default rate of nitrogen. Leave it empty if the whole stratum is fertilised."),
)


def _area(symbol: str) -> Number:
    return Number(
        "area",
        _("Area"),
        "rai",
        symbol=symbol,
        help=_("The area that was treated, from the farm's records."),
        amount=True,
    )


@equation("N", unit="tN", source=TVER.equation(5))
def nitrogen_applied(rate: Quantity, area: Quantity) -> Quantity:
    """Nitrogen applied."""
    return rate * area


@equation("N", unit="tN", source=TVER.equation(5))
def nitrogen_by_default(rate: Quantity, area: Quantity, years: Quantity) -> Quantity:
    """Nitrogen applied, at the default rate."""
    return rate * area * years


@equation("PE_SF", unit="tCO2e", source=TVER.equation(5))
def fertiliser_emissions(nitrogen: Sequence[Quantity], factor: Quantity) -> Quantity:
    """Making and applying nitrogen fertiliser."""
    return sum_over(BY_STRATUM, nitrogen).to("tN") * factor


@equation("M_SA", unit="t", source=TVER.equation(6))
def amendment_applied(rate: Quantity, area: Quantity) -> Quantity:
    """Soil amendment applied."""
    return rate * area


@equation("PE_SA", unit="tCO2e", source=TVER.equation(6))
def amendment_emissions(applications: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Soil amendments."""
    return sum_over(BY_STRATUM, (mass * factor for mass, factor in applications))


@equation("PE_BB", unit="tCO2e", source=TVER.equation(9))
def clearance_emissions(cleared: Sequence[Quantity]) -> Quantity:
    """Clearance or burning of biomass."""
    return ratio(44, 12, "tCO2e/tC") * constant("0.47", "tC/t") * sum_over(BY_STRATUM, cleared).to("t")


def fertiliser_table(per_row: Equation[Any], yearly: Frequency) -> Table:
    nitrogen = _("Nitrogen, not product: 50 kg of 46-0-0 holds 23 kg. Count manure, residues and cover crops too.")
    return log(
        "fertiliser",
        _("Fertiliser"),
        [
            STRATUM,
            _area("A_FTM"),
            Number("nitrogen", _("Nitrogen per area"), "kgN/rai", symbol="q_N", usual=(1, 200), help=nitrogen),
        ],
        per_row=(PerRow("nitrogen_applied", per_row, ("nitrogen", "area")),),
        frequency=yearly,
        options={"nitrogen": ("records",)},
        help=_("One record for each application. Keep the purchase receipts."),
    )


def amendments_table(per_row: Equation[Any], agents: Mapping[str, str] = AGENTS) -> Table:
    return log(
        "amendments",
        _("Soil amendments"),
        [
            STRATUM,
            Choice("agent", _("Agent"), agents, help=_("What was spread on the land.")),
            _area("A_SA"),
            Number(
                "rate",
                _("Amount per area"),
                "kg/rai",
                symbol="q_SA",
                usual=(1, 5000),
                help=_("Of the product as it was spread."),
            ),
        ],
        per_row=(PerRow("applied", per_row, ("rate", "area")),),
        help=_("One record for each application. Keep the purchase receipts."),
    )


def clearance_table(per_row: Equation[Any]) -> Table:
    from_plots = _("From sample plots or the IPCC tables.")
    return log(
        "clearance",
        _("Clearance and burning"),
        [
            STRATUM,
            _area("A_FR"),
            Number("biomass", _("Dry biomass above ground"), "t/rai", symbol="b", help=from_plots),
            Number("root_shoot", _("Root-shoot ratio"), symbol="R", maximum=20, help=from_plots),
            Flag("fire", _("Open fire"), symbol="fire", help=_("Whether the land was burnt rather than only cleared.")),
        ],
        per_row=(PerRow("cleared", per_row, ("area", "biomass", "root_shoot", "fire")),),
        help=_("One record each time land is cleared or burnt."),
        planned="once",
    )


class Land:
    """The strata of one slice, less those that the text exempts as registered afforestation land."""

    def __init__(self, scope: Scope, is_exempt: Callable[[Entry], bool]) -> None:
        self.scope = scope
        self.is_exempt = is_exempt
        self.strata = [stratum for stratum in scope.register("strata") if not is_exempt(stratum)]

    def ruled(self, figure: Named) -> Named:
        return figure.under(AFFORESTATION) if any(map(self.is_exempt, self.scope.register("strata"))) else figure

    def nitrogen(self, by_default: Equation[Any]) -> list[Named]:
        scope = self.scope
        if scope.option("nitrogen") == "records":
            return [records.sum("nitrogen_applied") for records in self._records("fertiliser")]
        return [
            by_default(
                scope.factor("default_nitrogen"),
                stratum.quantity("fertilised_area" if stratum.has("fertilised_area") else "area"),
                scope.share_of_year(stratum.span),
            ).about(stratum)
            for stratum in self.strata
        ]

    def amendments(self, agents: Sequence[str]) -> list[tuple[Named, Named]]:
        return [
            (part.sum("applied"), self.scope.factor("amendment_ef", part["agent"]))
            for records in self._records("amendments")
            for part in records.by("agent")
            if part["agent"] in agents
        ]

    def cleared(self) -> list[Named]:
        return [records.sum("cleared") for records in self._records("clearance")]

    def _records(self, table: str) -> Iterator[Log]:
        joined = self.scope.join(self.scope.log(table), "stratum")
        return (records for stratum, records in joined if not self.is_exempt(stratum))
