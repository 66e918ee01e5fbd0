"""Leakage from hauling further than to the landfill (Equation 29)."""

from collections.abc import Sequence

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.engine.columns import Key, Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.functions import sum_over
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, log
from methodologies.engine.text import _
from methodologies.tools import fuel
from methodologies.tools.fuel.tables import EVERYDAY_NAMES
from methodologies.tools.indices import BY_FUEL


@equation("FC_t", unit="L", source=AM0025.equation(29))
def extra_fuel(trips: Quantity, distance: Quantity, consumption: Quantity) -> Quantity:
    """Fuel for the extra distance."""
    return trips * distance * consumption


@equation("L_t", unit="tCO2e", source=AM0025.equation(29))
def transport_leakage(fuels: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Extra transport."""
    return sum_over(BY_FUEL, (volume * coefficient for volume, coefficient in fuels))


TRIPS = log(
    "trips",
    _("Extra transport"),
    [
        Number(
            "trips",
            _("Number of trips"),
            symbol="NO_vehicles",
            help=_("Counted at the gate or from the tickets."),
            amount=True,
        ),
        Number(
            "extra_distance",
            _("Extra distance of a trip"),
            "km",
            symbol="DT",
            usual=(0, 1000),
            help=_("There and back, beyond the trip to the landfill. For compost or RDF, the whole trip to the buyer."),
        ),
        Number(
            "fuel_use",
            _("Fuel used per kilometre"),
            "L/km",
            symbol="VF_cons",
            usual=(0, 1),
            help=_("From the fleet's fuel records. A truck that runs 4 km on a litre uses 0.25 L/km."),
        ),
        Key("fuel", _("Fuel"), fuel.FUELS, synonyms=EVERYDAY_NAMES, help=_("What these vehicles run on.")),
        Text("vehicle", _("Vehicles and load"), required=False, help=_("Such as: 10-wheel trucks with compost.")),
    ],
    per_row=(PerRow("extra_fuel", extra_fuel, ("trips", "extra_distance", "fuel_use")),),
    frequency=Frequency("year", MONITORING),
    help=_("Hauls of waste, compost and RDF that the project adds. One row for each size of vehicle."),
)


def transport(scope: Scope) -> Named:
    return transport_leakage(
        [
            (part.sum("extra_fuel"), fuel.fuel_coefficient(scope, part["fuel"], "L"))
            for part in scope.log("trips").by("fuel")
        ]
    )
