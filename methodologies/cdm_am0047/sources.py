"""What a biodiesel project may include, and whether its set-up hangs together."""

from methodologies.cdm_am0047.plant import plant_electricity, plant_fuel
from methodologies.cdm_am0047.transport import has_transport
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.errors import Fix
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _


def _has_waste_oil(scope: Scope) -> bool:
    return scope.option("material_scenario") != "none" or bool(scope.log("waste_oil_survey"))


def _has_grazing(scope: Scope) -> bool:
    biodiesel = scope.log("biodiesel").sum("from_grazing_land", skip_blanks=True)
    return bool(biodiesel) or recorded("herds", "parcels")(scope)


_PLANT = (
    Source(
        "biodiesel",
        _("Biodiesel and its blends"),
        _("Does the plant make biodiesel that consumers burn in place of diesel?"),
        ("biodiesel", "blends", "regulation", "biodiesel_tests", "glycerol", "mass_balance"),
        lambda scope: bool(scope.log("biodiesel") and scope.log("blends")),
        required=True,
    ),
    Source(
        "methanol",
        _("Methanol"),
        _("Is the biodiesel made with methanol?"),
        ("methanol",),
        recorded("methanol"),
        required=True,
    ),
    Source(
        "plant_fuel",
        _("Fuel burnt at the plant"),
        _("Does the plant or its seed mill burn fossil fuel?"),
        ("fuel", "fuel_invoices"),
        lambda scope: bool(plant_fuel(scope)),
        required=True,
    ),
    Source(
        "plant_electricity",
        _("Electricity used at the plant"),
        _("Does the plant or its seed mill use electricity?"),
        ("electricity", "equipment", "captive_plant", "grid_losses"),
        lambda scope: bool(plant_electricity(scope) or scope.register("equipment")),
        required=True,
    ),
    Source(
        "transport",
        _("Transport"),
        _("Is feedstock or biodiesel carried by road?"),
        ("haulage",),
        has_transport,
        required=True,
    ),
    Source(
        "waste_oil",
        _("Waste oil and fat"),
        _("Is any biodiesel made from used cooking oil or waste animal fat?"),
        ("waste_oil_survey",),
        _has_waste_oil,
    ),
    Source(
        "plantation",
        _("Dedicated plantations"),
        _("Is any biodiesel made from oil seeds grown on land planted for the project?"),
        ("strata",),
        recorded("strata"),
    ),
)

_FARMING = (
    Source(
        "land_clearance",
        _("Clearing the land"),
        _("Was vegetation cleared or burnt to make way for the plantations?"),
        ("land_clearance", "strata"),
        recorded("land_clearance"),
        follows=("plantation",),
    ),
    Source(
        "farm_fuel",
        _("Fuel for farm machinery"),
        _("Do tractors or other machines work on the plantations?"),
        ("fuel",),
        recorded("fuel", activity="cultivation"),
        follows=("plantation",),
    ),
    Source(
        "fertiliser",
        _("Fertiliser applied"),
        _("Do the plantations get fertiliser, manure or compost?"),
        ("fertiliser_products",),
        recorded("fertiliser_products"),
        follows=("plantation",),
    ),
    Source(
        "liming",
        _("Lime applied"),
        _("Do the plantations get limestone or dolomite?"),
        ("liming",),
        recorded("liming"),
        events=True,
        follows=("plantation",),
    ),
    Source(
        "crop_residues",
        _("Crop residues"),
        _("Are leaves, stalks or roots left on the plantations after harvest?"),
        ("harvests", "strata"),
        recorded("harvests"),
        follows=("plantation",),
    ),
    Source(
        "field_burning",
        _("Field burning"),
        _("Is anything ever burnt on the plantations?"),
        ("field_burning", "strata"),
        recorded("field_burning"),
        events=True,
        follows=("plantation",),
    ),
    Source(
        "irrigation",
        _("Irrigation"),
        _("Are the plantations watered with pumps?"),
        ("electricity", "fuel", "irrigation_generator"),
        recorded("electricity", "fuel", activity="irrigation"),
        follows=("plantation",),
    ),
    Source(
        "grazing",
        _("Former grazing land"),
        _("Was livestock moved onto less land to make room for the plantations?"),
        ("parcels", "herds", "animals"),
        _has_grazing,
        follows=("plantation",),
    ),
)

SOURCES = (*_PLANT, *_FARMING)


def feedstock_is_described(scope: Scope) -> None:
    if scope.option("material_scenario") == "none" and (
        scope.includes("waste_oil") or not scope.includes("plantation")
    ):
        cause = Message(
            "Say what would happen to the waste oil without the project, or describe the plantations. "
            "Until then no leakage from waste oil is counted."
        )
        scope.flag("error", "feedstock-undescribed", cause, Fix(option="material_scenario"))
    if scope.includes(*(source.name for source in _FARMING)) and not scope.includes("plantation"):
        cause = Message("The project farms, but its plantations' land is not described, so its soil is not counted.")
        scope.flag("error", "plantation-undescribed", cause, Fix("strata"))
