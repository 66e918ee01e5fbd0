"""Plantations on former grazing land: the discounts for livestock that left, and for parcels grazed too hard."""

from methodologies.cdm_am0047.document import AM0047, MONITORING
from methodologies.cdm_am0047.rulings import GRAZING_DISCOUNTS
from methodologies.engine.columns import Key, Number, Reference
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.functions import choose, maximum, minimum, missing, sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log, register
from methodologies.engine.text import Message, _
from methodologies.tools.indices import BY_HERD, BY_PARCEL

Grazing = tuple[Quantity, Quantity, Quantity]


@equation("BC_Grazing", unit="t", source=AM0047.equation(42))
def biomass_grazed(kinds: list[Grazing]) -> Quantity:
    """Dry matter eaten on the parcel in a year."""
    return sum_over(BY_HERD, (intake * animals * days for intake, animals, days in kinds))


_most_biomass_grazed = biomass_grazed.cited(AM0047.equation(42), "BC_max", _("Most that a parcel can bear in a year"))


@equation("n_over", unit="", source=MONITORING)
def over_grazed(eaten: Quantity, limit: Quantity) -> Quantity:
    """Whether the parcel is over-grazed."""
    return choose(eaten > limit, 1, 0)


@equation("s_over", unit="", source=MONITORING)
def share_over_grazed(parcels: list[Named]) -> Quantity:
    """Share of the sampled parcels that are over-grazed."""
    return sum_over(BY_PARCEL, parcels) / len(parcels)


@equation("N_y", unit="", source=MONITORING)
def livestock_accounted_for(counted: Quantity, lost_otherwise: Quantity) -> Quantity:
    """Livestock counted, with those lost for other reasons."""
    return counted + lost_otherwise


@equation("s_left", unit="", source=MONITORING)
def share_of_livestock_gone(kinds: list[Grazing]) -> Quantity:
    """Fall in livestock, weighted by what each kind eats."""
    now = sum_over(BY_HERD, (intake * animals for intake, animals, _before in kinds))
    before = sum_over(BY_HERD, (intake * animals for intake, _now, animals in kinds))
    return maximum(1 - now / before, 0)


@equation("BD_disc", unit="t", source=MONITORING, rulings=(GRAZING_DISCOUNTS,))
def discounted_biodiesel(from_grazing_land: Quantity, livestock_gone: Quantity, parcels_over: Quantity) -> Quantity:
    """Biodiesel discounted for grazing."""
    return from_grazing_land * minimum(livestock_gone + parcels_over, 1)


_ANIMAL = Reference("animal", _("Kind of animal"), "animals", help=_("One of the kinds listed under livestock."))

ANIMALS = register(
    "animals",
    _("Kinds of livestock"),
    [
        Key("animal", _("Kind of animal"), help=_("A short name, such as cattle or goats.")),
        Number(
            "daily_intake",
            _("Daily intake"),
            "kg/day",
            symbol="DBI",
            positive=True,
            usual=(0, 30),
            help=_("Dry matter that one animal eats. From local data, or Table 3 of CDM AR-AM0004."),
        ),
        Number(
            "number_before",
            _("Number before the project"),
            symbol="N_0",
            help=_("On all the grazing land, planted or not, from the farmers' inventories."),
        ),
        Number(
            "most_per_parcel",
            _("Most animals on a parcel"),
            symbol="N_max",
            help=_(
                "What one sample parcel bears without lasting harm, from local advice. The limits of all kinds "
                "are added up, so share the parcel's capacity between them."
            ),
        ),
        Number(
            "most_days",
            _("Most grazing days a year"),
            "day",
            symbol="d_max",
            maximum=366,
            help=_("From the same advice as the number of animals."),
        ),
    ],
    dated=False,
    help=_("The animals kept on the grazing land, with the figures fixed in the design document."),
)

HERDS = log(
    "herds",
    _("Livestock counts"),
    [
        _ANIMAL,
        Number(
            "number",
            _("Animals counted"),
            symbol="N",
            help=_("One total for all the grazing land. Several counts in a year are averaged."),
        ),
        Number(
            "lost_otherwise",
            _("Lost for other reasons"),
            symbol="N_lost",
            help=_("Animals lost since the start to a proven cause outside the project, such as disease. Else 0."),
        ),
    ],
    frequency=Frequency("year", MONITORING, per=("animal",)),
    help=_("If there is less livestock than before the project, biodiesel from this land is discounted in step."),
)

PARCELS = log(
    "parcels",
    _("Sampled grazing parcels"),
    [
        Key("parcel", _("Parcel"), help=_("The name of a sample parcel. All are of one size and chosen at random.")),
        _ANIMAL,
        Number("number", _("Animals counted"), symbol="N_p", help=_("Seen on the parcel. Enter 0 for an empty one.")),
        Number(
            "days",
            _("Grazing days a year"),
            "day",
            symbol="d_p",
            maximum=366,
            help=_("The days of the year on which they are on the parcel, from the farmer's records."),
        ),
    ],
    frequency=Frequency("year", MONITORING),
    help=_("The share of parcels that are over-grazed is discounted from the biodiesel from this land."),
)


def grazing_discount(scope: Scope) -> Named:
    animals = {entry.key: entry for entry in scope.register("animals")}
    parcels = scope.log("parcels").sampled()
    if not (animals and parcels) or any(part["animal"] not in animals for part in parcels.by("animal")):
        table = "parcels" if animals and not parcels else "animals"
        cause = Message("Plantations on grazing land need every kind of livestock, and sampled parcels in each period.")
        return missing("BD_disc", discounted_biodiesel.label, "t", Problem(cause, table, fix=Fix(table)))
    if not any(animal.quantity("number_before") for animal in animals.values()):
        cause = Message("Former grazing land had livestock before the project. Enter how many.")
        problem = Problem(cause, "animals", column="number_before", fix=Fix("animals"))
        return missing("BD_disc", discounted_biodiesel.label, "t", problem)
    limit = _most_biomass_grazed(
        [
            (animal.quantity("daily_intake"), animal.quantity("most_per_parcel"), animal.quantity("most_days"))
            for animal in animals.values()
        ]
    )
    return discounted_biodiesel(
        scope.log("biodiesel").sum("from_grazing_land"),
        share_of_livestock_gone([_herd(scope, animal) for animal in animals.values()]),
        share_over_grazed([over_grazed(_eaten(each, animals), limit).about(each) for each in parcels.by("parcel")]),
    )


def _herd(scope: Scope, animal: Entry) -> Grazing:
    counts = scope.log("herds").where(animal=animal.key).sampled()
    now = livestock_accounted_for(counts.mean("number"), counts.mean("lost_otherwise")).about(animal)
    return animal.quantity("daily_intake"), now, animal.quantity("number_before")


def _eaten(parcel: Log, animals: dict[str, Entry]) -> Named:
    kinds: list[Grazing] = [
        (animals[kind["animal"]].quantity("daily_intake"), kind.mean("number"), kind.mean("days"))
        for kind in parcel.by("animal")
    ]
    return biomass_grazed(kinds).about(parcel)
