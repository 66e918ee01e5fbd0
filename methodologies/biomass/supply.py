"""The biomass that reaches the plant: its categories, deliveries, use, stocks and laboratory values."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal

from methodologies.engine.citations import Citation
from methodologies.engine.columns import Choice, Column, Flag, Key, Number, Reference, Text
from methodologies.engine.declarations import Option
from methodologies.engine.errors import Problem
from methodologies.engine.logs import Log
from methodologies.engine.periods import Period
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, Row, Table, log, register
from methodologies.engine.text import Message, _

STOCK_COUNT_WITHIN = timedelta(days=7)

UNUSED_FATES = {
    "B1": _("B1: left to decay in the open"),
    "B2": _("B2: left to decay without air, as in a deep landfill"),
    "B3": _("B3: burnt with no use of the energy"),
}

QUANTITY_USED = Option(
    "quantity_used",
    _("Quantity of biomass used"),
    "deliveries",
    {"deliveries": _("What is delivered"), "metered": _("Weighed as it is used")},
    help=_(
        "Choose the second only if each category is weighed on its way into the process, on a belt scale for instance."
    ),
    sources=("residue_diversion",),
)

_CATEGORY = Reference(
    "category",
    _("Category"),
    "categories",
    aliases=("สินค้า", "ประเภท", "product"),
    help=_("The kind and origin of the biomass."),
)
_MOISTURE = Number(
    "moisture",
    _("Moisture"),
    "%",
    symbol="MC",
    senses=("wet",),
    weight="mass",
    required=False,
    usual=(1, 80),
    aliases=("ความชื้น",),
    help=_("Water as a share of the wet mass, tested for each batch. Not the price deduction on the ticket."),
)


def _residue_has_a_fate(row: Row) -> Problem | None:
    if row.values["material"] == "residue" and "fate" not in row.values:
        return Problem(Message("Say what would become of this residue without the project."), column="fate")
    if ("available" in row.values) != ("utilised" in row.values):
        absent = "utilised" if "available" in row.values else "available"
        return Problem(Message("A survey needs both figures: what is available and what is used."), column=absent)
    return None


def categories_table(fates: Mapping[str, str]) -> Table:
    materials = {"residue": _("Residue"), "biomass": _("Grown on the project's plantation")}
    return register(
        "categories",
        _("Biomass categories"),
        [
            Key(
                "category", _("Category"), help=_("A short name for one type of biomass from one source with one fate.")
            ),
            Choice("material", _("Material"), materials, help=_("A residue is left over from a harvest or a process.")),
            Text("type", _("Type"), required=False, help=_("Such as rice husk, bagasse or wood chips.")),
            Text("source", _("Origin"), required=False, help=_("Such as your own mill, named mills, or a retailer.")),
            Choice(
                "fate",
                _("Fate without the project"),
                fates,
                required=False,
                help=_("For residues. What is bought on a market has an unknown fate."),
            ),
            Number(
                "available",
                _("Available in the region"),
                "t",
                symbol="Q_available",
                required=False,
                help=_("In a year, within 250 km, from a survey or official statistics."),
            ),
            Number(
                "utilised",
                _("Used in the region"),
                "t",
                symbol="Q_used",
                required=False,
                positive=True,
                help=_("In a year, by all users, this project included."),
            ),
            Flag(
                "site_evidence",
                _("Shown unused at its source"),
                symbol="evidence",
                required=False,
                help=_("Whether you can show that the source sites left the residue unused."),
            ),
            Text("use", _("Use in the project"), required=False, help=_("The installation that takes it.")),
        ],
        rules=(_residue_has_a_fate,),
        help=_(
            "Each type, source and fate of biomass that the plant takes. A residue with other users counts as leakage."
        ),
    )


def supply_tables(
    source: Citation,
    delivery_columns: Iterable[Column],
    mass_substitutes: Mapping[str, str] | None = None,
    ncv_substitutes: Mapping[str, str] | None = None,
) -> tuple[Table, ...]:
    """`source` is the passage that says how often these are monitored."""
    continuous = Frequency("month", source, continuous=True)
    mass = Number(
        "mass",
        _("Net mass"),
        "t",
        symbol="M",
        metered=True,
        usual=(Decimal("0.05"), 10_000),
        aliases=("น้ำหนักสุทธิ", "net weight", "net"),
        help=_("The wet mass, as weighed."),
        amount=True,
    )
    ticket = Text(
        "ticket",
        _("Ticket"),
        required=False,
        aliases=("เลขที่เอกสาร", "เลขที่ตั๋ว"),
        help=_("The weighbridge's number for the load."),
    )
    ncv = Number(
        "ncv",
        _("Net calorific value, dry"),
        "GJ/t",
        symbol="NCV",
        senses=("net", "dry"),
        positive=True,
        maximum=60,
        usual=(8, 25),
        help=_("From the laboratory's report, on a dry basis."),
    )
    return (
        log(
            "deliveries",
            _("Deliveries"),
            [ticket, _CATEGORY, *delivery_columns, mass, _MOISTURE],
            identity="ticket",
            frequency=continuous,
            substitutes=mass_substitutes,
            help=_("Each load of biomass that arrives at the plant, from the weighbridge."),
        ),
        log(
            "consumption",
            _("Biomass used"),
            [_CATEGORY, mass, _MOISTURE],
            frequency=continuous,
            substitutes=mass_substitutes,
            options={"quantity_used": ("metered",)},
            help=_("Biomass weighed on its way into the process."),
        ),
        log(
            "ncv",
            _("Calorific values"),
            [_CATEGORY, ncv],
            frequency=Frequency("half-year", source, samples=3, per=("category",)),
            substitutes=ncv_substitutes,
            help=_("One record for each sample. Needed for a residue that counts as leakage, and to claim methane."),
        ),
        log(
            "stocks",
            _("Stock counts"),
            [
                _CATEGORY,
                Number(
                    "mass",
                    _("Mass in stock"),
                    "t",
                    symbol="S",
                    help=_("The wet mass in the yard, from a survey of the piles."),
                ),
            ],
            help=_(
                "Count every category on the first or the last day of each monitoring period, to check the mass "
                "balance."
            ),
            planned="as_recorded",
        ),
    )


def used(scope: Scope) -> Log:
    """The records that stand for the biomass used."""
    return scope.log("consumption" if scope.option("quantity_used") == "metered" else "deliveries")


def stock_on(counts: Log, day: date) -> Decimal | None:
    """The mass in the nearest count, if one is near enough."""
    nearby = counts.over(Period(day - STOCK_COUNT_WITHIN, day + STOCK_COUNT_WITHIN))
    nearest = min(nearby.days(), key=lambda counted: abs(counted - day), default=None)
    return None if nearest is None else nearby.within(Period(nearest, nearest)).sum("mass").value


def moisture_tests(scope: Scope, records: Log) -> Log:
    """A category's tested loads of the whole period: of the biomass used if it has tests, else of its deliveries."""
    own = records.over_period()
    return own if own.filled("moisture") else scope.log("deliveries").over_period().where(category=records["category"])
