"""The plant's own emissions: fuel, electricity, and the fossil carbon that methanol brings into the biodiesel."""

from methodologies.biomass.plant import ACTIVITIES as BIOMASS_ACTIVITIES
from methodologies.cdm_am0047.cultivation.soil import CO2_PER_CARBON
from methodologies.cdm_am0047.document import AM0047, ELECTRICITY_USE, FUEL_USE, MONITORING
from methodologies.cdm_am0047.rulings import OTHER_ENERGY
from methodologies.cdm_am0047.transport import TRANSPORT_ACTIVITIES
from methodologies.engine.columns import Key, Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log, register
from methodologies.engine.text import _
from methodologies.tools import electricity, fuel

_ACTIVITIES = BIOMASS_ACTIVITIES | {"biomass_processing": _("Crushing of oil seeds, on site or off")}
_OWN = ("plant", "biomass_processing")

_fuel_emissions = fuel.combustion_emissions.cited(FUEL_USE, "PE_fuel", _("Fuel burnt at the plant"))
_electricity_emissions = electricity.consumption_emissions.cited(
    ELECTRICITY_USE, "PE_elec", _("Electricity used at the plant")
)


@equation("EC_PJ", unit="MWh", source=ELECTRICITY_USE)
def use_at_rated_capacity(equipment: list[tuple[Named, Named]]) -> Quantity:
    """Electricity of unmetered equipment, running all the time."""
    return total(capacity * constant(8760, "h/yr") * years for capacity, years in equipment)


@equation("PE_MeOH", unit="tCO2e", source=AM0047.equation(4))
def methanol_carbon(methanol: Quantity) -> Quantity:
    """Fossil carbon in the methanol."""
    return methanol * ratio(12, 32, "tC/t") * CO2_PER_CARBON


METHANOL = log(
    "methanol",
    _("Methanol"),
    [
        Number(
            "mass",
            _("Methanol consumed"),
            "t",
            symbol="MC_MeOH",
            metered=True,
            help=_("From the mass meter, less any water in it. Add what was spilt or evaporated."),
            amount=True,
        )
    ],
    frequency=Frequency("month", MONITORING, continuous=True),
    help=_("Methanol used to make the biodiesel, at least monthly. Burning it and making it are both charged."),
)

EQUIPMENT = register(
    "equipment",
    _("Unmetered equipment"),
    [
        Key("equipment", _("Equipment"), help=_("A name or tag. List nothing that a meter already covers.")),
        Number(
            "capacity",
            _("Rated capacity"),
            "kW",
            symbol="CP",
            help=_("From the nameplate. Once it is metered or removed, add a row with 0 from that day."),
        ),
    ],
    help=_("Only where electricity is not metered. Each item is taken to run at full power all year, on the grid."),
)

TABLES = (
    METHANOL,
    fuel.fuel_table(_ACTIVITIES | TRANSPORT_ACTIVITIES),
    electricity.electricity_table(_ACTIVITIES),
    EQUIPMENT,
)


def plant_fuel(scope: Scope) -> Log:
    elsewhere = {
        "cultivation",
        "irrigation",
        *(TRANSPORT_ACTIVITIES if scope.option("haulage_method") == "fuel" else ()),
    }
    return scope.log("fuel").where(activity={*_ACTIVITIES, *TRANSPORT_ACTIVITIES} - elsewhere)


def plant_electricity(scope: Scope) -> Log:
    return scope.log("electricity").where(activity={*_ACTIVITIES} - {"irrigation"})


def burning_fuel(scope: Scope) -> Named:
    records = plant_fuel(scope)
    return _noting_others(fuel.fuel_emissions(scope, records, _fuel_emissions), records)


def using_electricity(scope: Scope) -> Named:
    records = plant_electricity(scope)
    supplies = electricity.supplies(scope, records)
    unmetered = [(each.quantity("capacity"), scope.share_of_year(each.span)) for each in scope.register("equipment")]
    if unmetered:
        supplies.append(electricity.supply_of(scope, use_at_rated_capacity(unmetered)))
    return _noting_others(_electricity_emissions(supplies), records)


def _noting_others(emissions: Named, records: Log) -> Named:
    return emissions if records.where(activity=_OWN).rows == records.rows else emissions.under(OTHER_ENERGY)
