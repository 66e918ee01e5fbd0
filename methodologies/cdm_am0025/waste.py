"""The waste that the plant takes in, and its split into types by the samples (Equation 13)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import MEAN_COMPOSITION
from methodologies.engine.columns import Choice, Flag, Key, Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.functions import given, total
from methodologies.engine.logs import Log
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import Frequency, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools.decay import WASTE_TYPES
from methodologies.tools.documents import DECAY_TOOL

TREATMENTS = {
    "composting": _("Composting"),
    "digestion": _("Anaerobic digestion"),
    "gasification": _("Gasification"),
    "rdf": _("Refuse-derived fuel (RDF) or stabilised biomass"),
    "incineration": _("Incineration"),
}
_RECENT_SAMPLES = 3

TICKET = Text(
    "ticket",
    _("Ticket"),
    required=False,
    aliases=("เลขที่ตั๋ว", "เลขที่เอกสาร"),
    help=_("The weighbridge ticket's number, by which a repeated load is found."),
)


def weighed(label: str, symbol: str, *, outgoing: bool = False) -> Number:
    explanation = _("Net wet mass from the weighbridge: one load, or the total of a day or a month.")
    return Number(
        "mass",
        label,
        "t",
        symbol=symbol,
        metered=True,
        aliases=("น้ำหนักสุทธิ", "น้ำหนัก"),
        help=explanation,
        amount=True,
        senses=("net", "wet", "export") if outgoing else (),
    )


def waste_type(explanation: str, *, required: bool = True) -> Key:
    return Key("waste_type", _("Waste type"), WASTE_TYPES, required=required, aliases=("ประเภทขยะ",), help=explanation)


WASTE = log(
    "waste",
    _("Waste received"),
    [
        Choice("treatment", _("Treatment"), TREATMENTS, help=_("The process that this waste is fed to first.")),
        weighed(_("Waste"), "A_MSW"),
        waste_type(_("Only for a load that is all of one type. Leave it empty for mixed waste."), required=False),
        Flag(
            "not_diverted",
            _("Would not have been landfilled"),
            required=False,
            help=_("Say yes if you cannot show that this waste was bound for a landfill. It then earns no methane."),
        ),
        TICKET,
    ],
    identity="ticket",
    frequency=Frequency("month", MONITORING, per=("treatment",)),
    help=_("Fresh waste entering each process. Enter each tonne once."),
)


def composition_table(name: str, label: str, explanation: str, frequency: Frequency) -> Table:
    return log(
        name,
        label,
        [
            Key("sample", _("Sample"), help=_("Its name or number. All rows of one sample have the same date.")),
            waste_type(_("One row for each type found. A type that is not in the list needs its own factors.")),
            Number(
                "fraction",
                _("Share of the sample"),
                "%",
                symbol="p_n",
                help=_("By wet mass, from the sorting sheet. The shares of a sample should add up to 100%."),
            ),
        ],
        frequency=frequency,
        help=explanation,
    )


COMPOSITION = composition_table(
    "composition",
    _("Waste composition"),
    _("Samples of the mixed waste, sorted by hand and weighed. At least three every three months."),
    Frequency("quarter", DECAY_TOOL.part(_("monitored parameters")), samples=3, distinct="sample"),
)


@equation("p", unit="%", source=AM0025.equation(13), rulings=(MEAN_COMPOSITION,))
def mean_fraction(fractions: Quantity, samples: Quantity) -> Quantity:
    """Mean share in the samples."""
    return fractions / samples


@equation("A", unit="t", source=AM0025.equation(13))
def mass_of_type(mixed: Quantity, fraction: Quantity) -> Quantity:
    """Waste of one type."""
    return mixed * fraction


@equation("A", unit="t", source=AM0025.equation(13))
def mixed_and_sorted(parts: Sequence[Quantity]) -> Quantity:
    """Waste of one type, mixed and sorted."""
    return total(parts)


def treated(scope: Scope) -> Log:
    """Waste of a treatment that the project leaves out earns nothing, just as its emissions are not counted."""
    waste = scope.log("waste")
    included = [name for name in TREATMENTS if scope.includes(name)]
    return waste if len(included) == len(TREATMENTS) else waste.where(treatment=included)


def diverted(scope: Scope) -> Log:
    return treated(scope).where(not_diverted=(False, None))


def sample_names(samples: Log) -> list[tuple[date, str]]:
    """Oldest first. A name may come again on another day."""
    return sorted((day, part["sample"]) for part in samples.by("sample") for day in part.days())


def recent_samples(samples: Log, day: date) -> Log:
    """The latest three by that day, with any others of the same days; before the first, those of the slice."""
    position = samples.table.grouping.index("sample")
    recent: set[tuple[date, object]] = set()
    for cell in reversed(samples.over(Period(date.min, day)).cells):
        recent.add((cell.day, cell.group[position]))
        if len(recent) == _RECENT_SAMPLES:
            break
    days = [taken for taken, _name in recent]
    return samples.over(Period(min(days), max(days))) if days else samples.sampled()


def split_by_type(records: Log, samples: Log) -> dict[str, Named]:
    """The mass of each waste type: mixed loads by the samples' mean, and loads of one type as they are."""
    parts: dict[str, list[Named]] = defaultdict(list)
    mixed = records
    if "waste_type" in records.table.grouping and (loads := records.having("waste_type")):
        mixed = records.where(waste_type=None)
        for part in loads.by("waste_type"):
            parts[part["waste_type"]].append(part.sum("mass"))
    if mixed and (mass := mixed.sum("mass")):
        for kind, fraction in _mean_fractions(required(samples)).items():
            parts[kind].append(mass_of_type(mass, fraction).about(mixed, fraction))
    return {kind: each[0] if len(each) == 1 else mixed_and_sorted(each).about(each[0]) for kind, each in parts.items()}


def required(samples: Log) -> Log:
    """The same records. Raises InputError if there are none."""
    if not samples:
        cause = Message(
            "{table}: there is no record from {start} to {end}. Add one.",
            table=Message(samples.table.label),
            start=samples.span.start,
            end=samples.span.end,
        )
        raise refuse(cause, samples.fix)
    return samples


def _mean_fractions(samples: Log) -> dict[str, Named]:
    # A type that a sample does not list was not found in it, so the divisor counts samples and not rows.
    taken = Message("{start} to {end}", start=samples.span.start, end=samples.span.end)
    count = given("Z", _("Number of samples"), len(sample_names(samples))).about(taken)
    return {
        part["waste_type"]: mean_fraction(part.sum("fraction"), count).about(part) for part in samples.by("waste_type")
    }
