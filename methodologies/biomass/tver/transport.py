"""Transport of biomass and residues, inside and outside the boundary (sections 4.2 and 5.3)."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Number, Reference, Text
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source
from methodologies.engine.equations import equation
from methodologies.engine.errors import DeclarationError, InputError, Problem
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose, nothing, sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import log
from methodologies.engine.text import Message, _
from methodologies.tools.freight import FREIGHT_FACTOR, freight_emissions, hauled, leg
from methodologies.tools.indices import BY_ROUTE

PURPOSES = {
    "biomass": _("Plantation biomass"),
    "residue": _("Residues"),
    "residue_outside": _("Residues, outside the project boundary"),
    "additive": _("Additives"),
}

ROUTE = Reference(
    "route",
    _("Route"),
    "routes",
    required=False,
    aliases=("เส้นทาง",),
    help=_("Leave it empty for biomass that is produced on site."),
)

ROUTES = hauled(PURPOSES)
TABLES = (
    *ROUTES.tables,
    log(
        "freight",
        _("Other freight"),
        [
            Reference(
                "route", _("Route"), "routes", aliases=("เส้นทาง",), help=_("The route on which the load was hauled.")
            ),
            Number(
                "mass",
                _("Mass hauled"),
                "t",
                symbol="FR_f",
                usual=(Decimal("0.05"), 50_000),
                help=_("From the haulier's records."),
                amount=True,
            ),
            Text("ticket", _("Ticket"), required=False, help=_("The haulier's number for the load.")),
        ],
        help=_("Hauls that do not end at the plant: to a processing site, or outside the project boundary."),
    ),
)

_DEFAULT_RATE = Factor(
    "transport_default_ef", _("Default emissions of transport"), "tCO2/t", symbol="EF_T", positive=True, maximum=1
)
FACTORS = (FREIGHT_FACTOR, _DEFAULT_RATE)

OPTION = Option(
    "transport",
    _("Transport emissions"),
    "monitored",
    {
        "monitored": _("From distances and tonnes hauled"),
        "default_factor": _("At the default rate per tonne"),
        "net_to_gross": _("By giving up 10% of the reductions"),
    },
    help=_("The default rate assumes a return trip of 110 km by heavy truck, and needs no distances."),
    scales={"default_factor": ("micro", "small"), "net_to_gross": ("large",)},
    sources=("biomass_transport", "residue_transport", "outside_transport", "additives"),
)

ONCE_PER_TONNE = Ruling(
    "transport-default",
    TVER.section("4.2"),
    _("The default rate counts each tonne once: deliveries with a route, and freight records outside the boundary."),
)
NET_TO_GROSS = Ruling(
    "net-to-gross",
    TVER.section("4.2"),
    _("The factor 0.9 is applied once, to positive reductions only. The transport terms are then 0."),
)


def _hauls(scope: Scope, purpose: str, tables: Sequence[str] = ("deliveries", "freight")) -> list[tuple[Entry, Log]]:
    joined = (haul for table in tables for haul in scope.join(scope.log(table), "route"))
    return [(route, records) for route, records in joined if route["purpose"] == purpose]


def _hauls_any(purpose: str) -> Callable[[Scope], bool]:
    return lambda scope: bool(_hauls(scope, purpose))


_DELIVERED = ("deliveries", "categories", "routes", "freight", "stocks")
SOURCES = (
    Source(
        "biomass_transport",
        _("Transport of biomass"),
        _("Is plantation biomass brought to the plant by road?"),
        _DELIVERED,
        _hauls_any("biomass"),
        follows=("soil_carbon",),
    ),
    Source(
        "residue_transport",
        _("Transport of residues"),
        _("Are residues brought to the plant by road?"),
        _DELIVERED,
        _hauls_any("residue"),
        follows=("residue_diversion",),
    ),
    Source(
        "outside_transport",
        _("Transport of residues outside the boundary"),
        _("Do others haul your residues before that, such as from a forest to a supplier's yard?"),
        ("freight", "routes"),
        _hauls_any("residue_outside"),
        follows=("residue_diversion",),
    ),
)

biomass_transport = freight_emissions.cited(TVER.equation(10), "PE_BT", _("Transport of biomass"))
residue_transport = freight_emissions.cited(TVER.equation(11), "PE_BRT", _("Transport of residues"))
outside_transport = freight_emissions.cited(
    TVER.equation(40), "LE_BRT", _("Transport of residues outside the boundary")
)


@equation("PE_T", unit="tCO2e", source=TVER.section("4.2"), rulings=(ONCE_PER_TONNE,))
def transport_by_default(masses: Sequence[Quantity], factor: Quantity) -> Quantity:
    """Transport, at the default rate."""
    return sum_over(BY_ROUTE, masses).to("t") * factor


@equation("ER", unit="tCO2e", source=TVER.section("4.2"), rulings=(NET_TO_GROSS,))
def net_of_transport(gross: Quantity) -> Quantity:
    """Emission reductions, less 10% for transport."""
    return choose(gross > 0, constant("0.9") * gross, gross)


_MONITORED = {"biomass": biomass_transport, "residue": residue_transport, "residue_outside": outside_transport}
_BY_DEFAULT = {
    purpose: transport_by_default.cited(
        TVER.section("5.3" if each is outside_transport else "4.2"), each.symbol, each.label
    )
    for purpose, each in _MONITORED.items()
}


def transport(scope: Scope, purpose: str) -> Named:
    monitored = _MONITORED[purpose]
    if scope.option("transport") == "net_to_gross":
        reason = Message("The reductions are multiplied by 0.9 instead.")
        return nothing(monitored.symbol, monitored.label, reason).under(NET_TO_GROSS)
    if scope.option("transport") == "default_factor":
        hauls = _hauls(scope, purpose) if monitored is outside_transport else _hauls(scope, purpose, ["deliveries"])
        return _BY_DEFAULT[purpose]([_mass(records) for _route, records in hauls], scope.factor("transport_default_ef"))
    return monitored([leg(scope, route, _mass(records)) for route, records in _hauls(scope, purpose)])


def _mass(records: Log) -> Named:
    return records.sum("mass", symbol="FR_f")


def refuse_loads_on_additive_routes(scope: Scope) -> None:
    """No transport term would count them."""
    for route, records in _hauls(scope, "additive"):
        cause = Message(
            "{route} is a route for additives, whose hauls are recorded with the additives. Correct the route, or "
            "what it carries.",
            route=route.key,
        )
        raise InputError(Problem(cause, records.table.name, column="route", fix=records.fix))


def routes_fit_the_loads(scope: Scope) -> None:
    for category, records in scope.join(scope.log("deliveries"), "category"):
        hauls = list(scope.join(records, "route"))
        if hauls and (on_site := records.where(route=None)):
            cause = Message(
                "{category}: {count} loads have no route and so no transport emissions, though others have one.",
                category=category.key,
                count=on_site.rows,
            )
            scope.flag("warning", "route-missing", cause, on_site.fix)
        for route, part in hauls:
            if route["purpose"] != category["material"]:
                cause = Message(
                    "{category} is delivered on {route}, a route that is listed for something else.",
                    category=category.key,
                    route=route.key,
                )
                scope.flag("warning", "route-mismatch", cause, part.fix)


def _tenth_is_given_up(scope: Scope) -> None:
    """The option zeroes the transport terms, so a caller that forgot its other half would earn too much."""
    if scope.option(OPTION.name) == "net_to_gross":
        for reductions in (calculated.terms["ER"] for calculated in scope.slices):
            if reductions.number is not None and not _is_net_of_transport(reductions):
                raise DeclarationError(f"{scope.methodology.name} must take ER from the tool's emission_reductions")


def _is_net_of_transport(figure: Quantity) -> bool:
    if isinstance(figure, Named) and figure.symbol == net_of_transport.symbol and NET_TO_GROSS in figure.rulings:
        return True
    return any(map(_is_net_of_transport, figure.operands))


TRANSPORTED = Component(
    document=TVER,
    uses=(ROUTES,),
    tables=TABLES,
    sources=SOURCES,
    factors=(_DEFAULT_RATE,),
    options=(OPTION,),
    checks=(routes_fit_the_loads, _tenth_is_given_up),
    rulings=(ONCE_PER_TONNE, NET_TO_GROSS),
)
