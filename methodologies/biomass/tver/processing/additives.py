"""Making and hauling additives (section 4.3.9)."""

from dataclasses import replace

from methodologies.biomass.documents import TVER
from methodologies.biomass.tver.transport import NET_TO_GROSS
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Key, Number, Reference, Text
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.errors import Problem
from methodologies.engine.functions import choose, nothing
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import Row, log
from methodologies.engine.text import Message, _
from methodologies.tools.activities import ACTIVITIES, ACTIVITY, by_activity, unrecorded
from methodologies.tools.electricity import consumption_emissions, supply_of
from methodologies.tools.freight import freight_emissions, leg
from methodologies.tools.fuel import combustion_emissions, fuel_columns, fuel_emissions

BASIS = Option(
    "additive_basis",
    _("Share of additives"),
    "mass",
    {"mass": _("By mass"), "volume": _("By volume")},
    help=_("Up to 2% they are left out. Up to 10% only their making counts. Above that their transport counts too."),
    sources=("additives",),
)

_FUEL_COLUMNS = ("fuel", "quantity", "unit")
_BY_VOLUME = _("Needed if the share of additives is taken by volume.")


def _fuel_is_whole(row: Row) -> Problem | None:
    absent = [name for name in _FUEL_COLUMNS if name not in row.values]
    if 0 < len(absent) < len(_FUEL_COLUMNS):
        return Problem(Message("Give the fuel, its quantity and its unit together."), column=absent[0])
    return None


TABLES = (
    log(
        "additives",
        _("Additives"),
        [
            ACTIVITY,
            Key("additive", _("Additive"), help=_("A short name, such as starch.")),
            Number(
                "mass",
                _("Additive used"),
                "t",
                symbol="M_additive",
                metered=True,
                help=_("The wet mass, as weighed."),
                amount=True,
            ),
            Number(
                "volume",
                _("Volume of additive"),
                "m3",
                symbol="V_additive",
                required=False,
                help=_BY_VOLUME,
                amount=True,
            ),
            Number(
                "energy",
                _("Electricity to make it"),
                "MWh",
                symbol="EC_PJ",
                required=False,
                help=_("For this amount, from the maker or literature. Needed above 2%, as is the fuel. It may be 0."),
                amount=True,
            ),
            *(replace(column, required=False) for column in fuel_columns()),
            Text("source", _("Source"), required=False, help=_("Where the electricity and the fuel come from.")),
            Reference(
                "route",
                _("Route"),
                "routes",
                required=False,
                aliases=("เส้นทาง",),
                help=_("Needed above 10%, if transport is monitored."),
            ),
        ],
        rules=(_fuel_is_whole,),
        help=_("Binders and other additives, with the energy that went into making them."),
    ),
    log(
        "processed",
        _("Biomass processed"),
        [
            ACTIVITY,
            Number(
                "mass",
                _("Biomass processed"),
                "t",
                symbol="M_processed",
                metered=True,
                help=_("The wet mass, as weighed."),
                amount=True,
            ),
            Number(
                "volume",
                _("Volume of biomass processed"),
                "m3",
                symbol="V_processed",
                required=False,
                help=_BY_VOLUME,
                amount=True,
            ),
        ],
        help=_("What the additives were mixed into. It gives their share."),
    ),
)

TOP_BAND = Ruling(
    "additive-bands",
    TVER.section("4.3.9.3"),
    _("Item (c) repeats item (b). Above 10%, transport, electricity and fuel all count in full."),
)
DEFAULT_TRANSPORT = Ruling(
    "additive-transport",
    TVER.section("4.3.9.1"),
    _("The default rate is printed per tonne of biomass, so it applies to the biomass processed, not to the additive."),
)
RULINGS = (TOP_BAND, DEFAULT_TRANSPORT)

ADDED = Component(
    document=TVER,
    tables=TABLES,
    sources=(
        Source(
            "additives",
            _("Additives"),
            _("Does that processing use binders or other additives?"),
            (*(table.name for table in TABLES), "routes"),
            recorded("additives"),
            follows=tuple(ACTIVITIES),
        ),
    ),
    options=(BASIS,),
    rulings=RULINGS,
)


@equation("r_additives", unit="%", source=TVER.section("4.3.9.3"))
def additive_share(additives: Quantity, processed: Quantity) -> Quantity:
    """Share of additives."""
    return additives / processed


@equation("PE_additives", unit="tCO2e", source=TVER.section("4.3.9"))
def additives_in_their_band(share: Quantity, transport: Quantity, electricity: Quantity, fuel: Quantity) -> Quantity:
    """Additives."""
    making = choose(share > constant(2, "%"), electricity + fuel, 0)
    return choose(share > constant(10, "%"), transport + electricity + fuel, making)


@equation("PE_additives_transport", unit="tCO2e", source=TVER.section("4.3.9.1"), rulings=(DEFAULT_TRANSPORT,))
def transport_by_default(biomass: Quantity, factor: Quantity) -> Quantity:
    """Transport of additives."""
    return biomass * factor


ADDITIVES = by_activity(additives_in_their_band, "_additives", 33, 34)
TRANSPORT = by_activity(freight_emissions, "_additives_transport", 35, 36, transport_by_default.label)
ELECTRICITY = by_activity(
    consumption_emissions, "_additives_electricity", 37, 38, _("Electricity to make the additives")
)
additive_fuel = combustion_emissions.cited(TVER.section("4.3.9.3"), "PE_additives_FF", _("Fuel to make the additives"))


def additive_emissions(scope: Scope, activity: str) -> Named:
    formula, records = ADDITIVES[activity], scope.log("additives").where(activity=activity)
    if not records:
        return unrecorded(formula.symbol, formula.label, activity)
    processed, basis = scope.log("processed").where(activity=activity), str(scope.option(BASIS.name))
    if processed.sum(basis).number == 0:
        cause = Message(
            "{activity}: additives are recorded from {start} to {end}, but not the biomass processed. Add it.",
            activity=records.subject,
            start=scope.span.start,
            end=scope.span.end,
        )
        raise refuse(cause, processed.fix)
    share = additive_share(records.sum(basis), processed.sum(basis)).about(records)
    # Each part may be missing: only those of the band that applies have to be known.
    hauled, made = TRANSPORT[activity], ELECTRICITY[activity]
    result = formula(
        share,
        scope.part(hauled.symbol, hauled.label, lambda: _transport(scope, records, processed).about(records)),
        scope.part(made.symbol, made.label, lambda: made([supply_of(scope, records.sum("energy"))]).about(records)),
        scope.part(additive_fuel.symbol, additive_fuel.label, lambda: _fuel(scope, records)),
    ).about(records)
    return result.under(TOP_BAND) if (share > constant(10, "%")).number else result


def _transport(scope: Scope, records: Log, processed: Log) -> Named:
    formula = TRANSPORT[records["activity"]]
    if scope.option("transport") == "net_to_gross":
        reason = Message("The reductions are multiplied by 0.9 instead.")
        return nothing(formula.symbol, formula.label, reason).under(NET_TO_GROSS)
    if scope.option("transport") == "default_factor":
        return transport_by_default(processed.sum("mass"), scope.factor("transport_default_ef"))
    if unrouted := records.where(route=None):
        raise refuse(Message("Above 10%, each record of an additive needs its route."), unrouted.fix)
    return formula([leg(scope, route, part.sum("mass", symbol="FR_f")) for route, part in scope.join(records, "route")])


def _fuel(scope: Scope, records: Log) -> Named:
    if unstated := records.where(fuel=None):
        raise refuse(
            Message("Above 2%, each record of an additive needs the fuel that made it, even if 0."), unstated.fix
        )
    return fuel_emissions(scope, records, additive_fuel)
