"""Road freight by tonne-kilometres (CDM TOOL12, as TGO's biomass tool prints it)."""

from collections.abc import Mapping, Sequence

from methodologies.engine.citations import Document
from methodologies.engine.columns import Choice, Key, Number
from methodologies.engine.components import Component
from methodologies.engine.equations import equation
from methodologies.engine.errors import InputError
from methodologies.engine.factors import Factor
from methodologies.engine.functions import sum_over
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Table, register
from methodologies.engine.text import Message, _
from methodologies.tools.documents import DEFAULTS_FOLDER
from methodologies.tools.indices import BY_ROUTE

TOOL12 = Document("CDM TOOL12")

VEHICLES = {"light": _("Light vehicle, up to 26 t gross"), "heavy": _("Heavy vehicle, over 26 t gross")}

FREIGHT_FACTOR = Factor(
    "freight_ef", _("Emission factor of freight"), "gCO2/tkm", symbol="EF_CO2_f", keys=VEHICLES, positive=True
)

Leg = tuple[Quantity, Quantity, Quantity]


def routes_table(purposes: Mapping[str, str]) -> Table:
    return register(
        "routes",
        _("Routes"),
        [
            Key(
                "route", _("Route"), aliases=("เส้นทาง",), help=_("A short name, such as the supplier or the district.")
            ),
            Choice("purpose", _("Carries"), purposes, help=_("Decides which term the record counts in.")),
            Number(
                "return_distance",
                _("Return distance"),
                "km",
                symbol="D_f",
                required=False,
                maximum=40_000,
                help=_("There and back, by odometer or an online map. Add a dated row when it changes."),
            ),
            Choice(
                "vehicle", _("Vehicle"), VEHICLES, required=False, help=_("By the gross weight on its registration.")
            ),
        ],
        help=_("Each haul from an origin to a destination. Distance and vehicle are needed if transport is monitored."),
    )


def hauled(purposes: Mapping[str, str]) -> Component:
    """The register of routes, and the factors of their vehicles."""
    return Component(
        document=TOOL12,
        tables=(routes_table(purposes),),
        factors=(FREIGHT_FACTOR,),
        defaults=(DEFAULTS_FOLDER / "freight.csv",),
    )


@equation("PE_TR", unit="tCO2e", source=TOOL12.part(_("by tonne-kilometres")))
def freight_emissions(legs: Sequence[Leg]) -> Quantity:
    """Road freight."""
    return sum_over(BY_ROUTE, (distance * mass * factor for distance, mass, factor in legs))


def leg(scope: Scope, route: Entry, mass: Named) -> Leg:
    """A route's return distance, the mass hauled on it, and its vehicle's factor."""
    if not route.has("vehicle"):
        raise InputError(route.problem("vehicle", Message("The vehicle is needed for {route}.", route=route.key)))
    return route.quantity("return_distance"), mass, scope.factor(FREIGHT_FACTOR.name, route["vehicle"])
