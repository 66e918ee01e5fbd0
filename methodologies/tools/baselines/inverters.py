"""Solar power read from inverters' meters that cannot be calibrated."""

from dataclasses import replace
from decimal import Decimal

from methodologies.authoring import (
    Component,
    Condition,
    Factor,
    Fix,
    Frequency,
    Key,
    Message,
    Named,
    Number,
    Opportunity,
    Quantity,
    Ruling,
    Scope,
    Source,
    _,
    equation,
    log,
    maximum,
    recorded,
)
from methodologies.engine.dataset import Dataset
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.rollups import Correction
from methodologies.tools.baselines import power
from methodologies.tools.documents import DEFAULTS_FOLDER
from methodologies.tools.documents import RENEWABLE_POWER as TEXT
from methodologies.tools.technology import STATED, TECHNOLOGY, allowing, may_use

_MONITORED = TEXT.section("8.2")
_PRINTED_DEDUCTION = Decimal("0.05")

DEDUCTION_ALONE = Ruling(
    "inverter-deduction",
    _MONITORED,
    _(
        "The 5% takes the place of calibration, so such a meter gets no correction for a late one. The text allows it "
        "for own use only: power sold to the grid needs a calibrated meter."
    ),
)

READ = log(
    "inverter_generation",
    _("Solar electricity read from inverters"),
    [
        Key(
            "inverter",
            _("Inverter"),
            required=False,
            aliases=("อินเวอร์เตอร์",),
            help=_("Its name. Leave it empty for the total of all of them."),
        ),
        Number(
            "energy",
            _("Electricity on the inverter's meter"),
            "MWh",
            symbol="EG_inverter",
            amount=True,
            aliases=("yield", "พลังงานไฟฟ้า", "ปริมาณไฟฟ้า"),
            help=_("As the inverter or its portal shows it. Husk takes off the 5%."),
        ),
        Number(
            "exported",
            _("Of this, sold to the grid"),
            "MWh",
            symbol="EG_exported",
            senses=("export",),
            required=False,
            amount=True,
            help=_("It counts on the export meter, so Husk takes it off here. Give 0 if all was used on site."),
        ),
    ],
    read=("energy",),
    frequency=Frequency("month", _MONITORED, per=("inverter",), continuous=True),
    help=_(
        "Rooftop or floating solar power for own use, from meters that cannot be calibrated. Do not list these as "
        "instruments. An inverter's meter that is calibrated belongs under 'Electricity generated'."
    ),
)


@equation("EG_net", unit="MWh", source=_MONITORED, rulings=(DEDUCTION_ALONE,))
def after_deduction(read: Quantity, deduction: Quantity) -> Quantity:
    """Electricity from inverters, less the deduction."""
    return read * (1 - deduction)


@equation("EG_used", unit="MWh", source=_MONITORED)
def _not_exported(net: Quantity, exported: Quantity) -> Quantity:
    """Electricity from inverters that was not sold to the grid."""
    return maximum(net - exported, 0)


def energy(scope: Scope) -> list[Named]:
    """One figure, or none if no such record counts."""
    records = scope.log(READ.name)
    if not (records and scope.includes(READ.name)):
        return []
    net = after_deduction(records.sum("energy"), scope.factor("inverter_deduction"))
    return [_not_exported(net, records.sum("exported", skip_blanks=True)) if records.filled("exported") else net]


def inverters_are_solar(scope: Scope) -> None:
    if scope.log(READ.name) and not may_use(scope, "solar"):
        cause = Message("Only rooftop or floating solar power may be read from an inverter's meter.")
        scope.flag("error", "inverter-not-solar", cause, Fix(option=TECHNOLOGY.name))


def inverters_are_counted_once(scope: Scope) -> None:
    records = scope.log(READ.name)
    for month in scope.span.months():
        if (whole := records.within(month).where(inverter=None)) and records.within(month).having("inverter"):
            cause = Message(
                "The month from {start} has both a total and single inverters. All of them are counted.",
                start=month.start,
            )
            scope.flag("warning", "inverters-and-total", cause, whole.fix)
            return


def _exports_are_taken_off(scope: Scope) -> None:
    sold = power.records_sold(scope)
    for month in scope.span.months():
        read = scope.log(READ.name).within(month)
        if read and sold.within(month) and not read.filled("exported"):
            cause = Message(
                "The plant also sells power, and an inverter's meter takes in what is exported, which would count "
                "twice. From {start}, give how much of it was sold, or 0.",
                start=month.start,
            )
            scope.flag("warning", "inverter-exports-unstated", cause, read.fix)
            return


def _with_a_calibrated_meter(dataset: Dataset) -> list[tuple[Message, Dataset]]:
    if not dataset.logs.rollups(READ):
        return []
    advice = Message("Measure the solar power with a calibrated meter, which needs no deduction of 5%.")
    undone = Correction(READ.name, "energy", *ALL_TIME, 1 / (1 - _PRINTED_DEDUCTION), advice)
    return [(advice, replace(dataset, corrections=(*dataset.corrections, undone)))]


UNCALIBRATED = Component(
    document=TEXT,
    uses=(STATED,),
    tables=(READ,),
    sources=(
        Source(
            READ.name,
            READ.label,
            _("Is rooftop or floating solar power for own use read from inverters that cannot be calibrated?"),
            (READ.name,),
            recorded(READ.name),
            asked_if=allowing("solar"),
        ),
    ),
    factors=(
        Factor(
            "inverter_deduction",
            _("Deduction for an inverter's meter that cannot be calibrated"),
            symbol="D_inverter",
            minimum=_PRINTED_DEDUCTION,
            maximum=1,
        ),
    ),
    defaults=(DEFAULTS_FOLDER / "inverters.csv",),
    conditions=(
        Condition(
            "rooftop_or_floating",
            _("Do the inverters that are read belong to rooftop or floating solar panels, and measure continuously?"),
            _MONITORED,
            help=_("Panels on the ground need a calibrated meter."),
            sources=(READ.name,),
        ),
    ),
    checks=(inverters_are_solar, inverters_are_counted_once, _exports_are_taken_off),
    rulings=(DEDUCTION_ALONE,),
    opportunities=(Opportunity("calibrated_meter", _with_a_calibrated_meter),),
)
