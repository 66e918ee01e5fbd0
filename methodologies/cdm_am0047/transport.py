"""Carrying feedstock to the plant and biodiesel to the blender, by distance or by the fuel burnt."""

from decimal import Decimal

from methodologies.cdm_am0047.baseline import claim_of
from methodologies.cdm_am0047.document import AM0047, MONITORING
from methodologies.cdm_am0047.rulings import MASS_HAULED
from methodologies.engine.columns import Choice, Number
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, log
from methodologies.engine.text import Message, _
from methodologies.tools import fuel

TRANSPORT_ACTIVITIES = {
    "feedstock_transport": _("Carrying feedstock"),
    "biodiesel_transport": _("Carrying biodiesel to the blender"),
}
_CARGOES = {"feedstock": _("Waste oil, seeds or seed oil"), "biodiesel": _("Biodiesel, to the blender")}


@equation("PE_trips", unit="tCO2e", source=AM0047.equation(5))
def trip_emissions(mass: Quantity, truck_load: Quantity, return_distance: Quantity, factor: Quantity) -> Quantity:
    """CO2 of the trips."""
    return mass / truck_load * return_distance * factor


@equation("PE_Tr", unit="tCO2e", source=AM0047.equation(5), rulings=(MASS_HAULED,))
def transport_by_distance(cargoes: list[Named]) -> Quantity:
    """Transport."""
    return total(cargoes)


transport_by_fuel = fuel.combustion_emissions.cited(AM0047.equation(6), "PE_Tr", _("Transport"))

HAULAGE = log(
    "haulage",
    _("Haulage"),
    [
        Choice("cargo", _("Cargo"), _CARGOES, help=_("Feedstock includes the leg from the field to an off-site mill.")),
        Number(
            "mass",
            _("Mass hauled"),
            "t",
            symbol="M",
            metered=True,
            help=_("From the weighbridge or the haulier's records, whichever is higher."),
            amount=True,
        ),
        Number(
            "truck_load",
            _("Average truck load"),
            "t",
            symbol="TL",
            positive=True,
            usual=(0, 50),
            help=_("What one trip carries, from the haulier's records."),
        ),
        Number(
            "return_distance",
            _("Distance there and back"),
            "km",
            symbol="AVD",
            usual=(1, 4000),
            help=_("The average round trip, from odometers, checked against a map."),
        ),
        Number(
            "factor",
            _("CO2 per kilometre"),
            "kgCO2/km",
            symbol="EF_km",
            usual=(Decimal("0.05"), 3),
            help=_("For one truck of this kind, from measured fuel use or national data."),
        ),
    ],
    per_row=(PerRow("emissions", trip_emissions, ("mass", "truck_load", "return_distance", "factor")),),
    frequency=Frequency("year", MONITORING, per=("cargo",)),
    options={"haulage_method": ("distance",)},
    help=_("A row for each cargo and route, by the load or by the month."),
)


def _charged(scope: Scope) -> list[str]:
    return ["feedstock"] if scope.option("similar_distribution") else list(_CARGOES)


def _records(scope: Scope, cargo: str) -> Log:
    if scope.option("haulage_method") == "fuel":
        return scope.log("fuel").where(activity=f"{cargo}_transport")
    return scope.log("haulage").where(cargo=cargo)


def has_transport(scope: Scope) -> bool:
    return any(_records(scope, cargo) for cargo in _CARGOES)


def transport(scope: Scope) -> Named:
    cargoes = [_records(scope, cargo) for cargo in _charged(scope)]
    if scope.option("haulage_method") == "fuel":
        return transport_by_fuel([burnt for records in cargoes for burnt in fuel.fuels_burnt(scope, records)])
    return transport_by_distance([records.sum("emissions") for records in cargoes])


def every_leg_is_recorded(scope: Scope) -> None:
    for cargo in _charged(scope):
        if has_transport(scope) and not (records := _records(scope, cargo)):
            cause = Message("No transport is recorded for: {cargo}.", cargo=Message(_CARGOES[cargo]))
            scope.flag("warning", "transport-leg-missing", cause, records.fix, subject=cargo)
    if scope.option("similar_distribution") and _records(scope, "biodiesel"):
        cause = Message("Carrying biodiesel is not charged, as ordinary diesel is carried in much the same way.")
        scope.flag("note", "biodiesel-transport-exempt", cause, Fix(option="similar_distribution"))
    if scope.option("haulage_method") == "distance" and scope.log("fuel").where(activity=TRANSPORT_ACTIVITIES):
        cause = Message(
            "Transport is worked out by distance, so the trucks' fuel is charged again, with the plant's. "
            "Keep to one method."
        )
        scope.flag("warning", "transport-counted-twice", cause, Fix(option="haulage_method"))


def claimed_biodiesel_was_hauled(scope: Scope) -> None:
    if scope.option("haulage_method") == "fuel" or scope.option("similar_distribution"):
        return
    for each in scope.slices:
        records = _records(each, "biodiesel")
        hauled, claimed = records.sum("mass"), claim_of(each).biodiesel
        if hauled < claimed:
            cause = Message(
                "From {start} to {end}, {claimed} t of biodiesel is claimed but only {hauled} t was hauled.",
                start=each.span.start,
                end=each.span.end,
                claimed=claimed.value,
                hauled=hauled.value,
            )
            scope.flag("warning", "hauled-under-claimed", cause, records.fix)
