"""CO2 from electricity that a project consumes (CDM TOOL05)."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Choice, Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Source, Test, recorded
from methodologies.engine.equations import Equation, equation
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.factors import Factor
from methodologies.engine.functions import maximum, nothing, total
from methodologies.engine.logs import Log
from methodologies.engine.numbers import settle
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import Frequency, Row, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools.documents import DEFAULTS_FOLDER, ELECTRICITY_TOOL
from methodologies.tools.fuel import COEFFICIENTS, fuel_columns, fuel_emissions
from methodologies.tools.fuel.tables import PLANT, activity_column
from methodologies.tools.own_values import has_own

SUPPLIES = {
    "grid": _("The grid"),
    "captive": _("A fossil-fuelled plant on site"),
    "grid_and_captive": _("Both the grid and a fossil-fuelled plant on site"),
    "renewable": _("Biomass residues, wind, hydro, solar or geothermal power made on site"),
}

_EMISSION_FACTOR = "tCO2/MWh"
_HIGHEST_FACTOR = 5

FACTORS = (
    Factor(
        "grid_ef",
        _("Grid emission factor, generation side"),
        _EMISSION_FACTOR,
        symbol="EF_grid",
        yearly=True,
        maximum=_HIGHEST_FACTOR,
        help=_("The combined margin announced for greenhouse gas reduction projects. It holds no grid losses."),
    ),
    Factor(
        "grid_ef_consumer",
        _("Grid emission factor, consumer side"),
        _EMISSION_FACTOR,
        symbol="EF_EC",
        yearly=True,
        maximum=_HIGHEST_FACTOR,
        help=_(
            "For electricity that a consumer takes from the grid, or no longer takes. It holds grid losses, so it "
            "never stands in for the generation-side factor."
        ),
    ),
    Factor(
        "grid_ef_footprint",
        _("Grid emission factor, corporate footprint"),
        _EMISSION_FACTOR,
        maximum=_HIGHEST_FACTOR,
        help=_("Not for carbon credits, so no calculation uses it. It serves to spot a mix-up."),
    ),
    Factor("tdl", _("Transmission and distribution losses"), symbol="TDL", maximum=1),
    Factor(
        "captive_ef",
        _("Emission factor of a fossil-fuelled plant on site"),
        _EMISSION_FACTOR,
        symbol="EF_EL",
        maximum=_HIGHEST_FACTOR,
    ),
)
DEFAULTS = DEFAULTS_FOLDER / "electricity.csv"

RENEWABLE_SUPPLY = Ruling(
    "renewable-supply",
    ELECTRICITY_TOOL.part(_("scope")),
    _("Renewable power made on site emits nothing. That zeroes the electricity it supplies, and no other term."),
)
RULINGS = (RENEWABLE_SUPPLY,)

_MONTHLY = Frequency("month", ELECTRICITY_TOOL.part(_("monitored parameters")))


def electricity_table(activities: Mapping[str, str], **details: Any) -> Table:
    columns = [
        activity_column(activities),
        Number(
            "energy",
            _("Electricity consumed"),
            "MWh",
            symbol="EC",
            senses=("import",),
            metered=True,
            help=_("From the electricity bill or the meter: the use since the last record."),
            aliases=("พลังงานไฟฟ้า", "ปริมาณไฟฟ้า"),
            amount=True,
        ),
        Choice(
            "supply", _("Supplied by"), SUPPLIES, required=False, blank="grid", help=_("Leave it empty for the grid.")
        ),
    ]
    explanation = _("Metered consumption. Enter each reading once, under the activity that used it.")
    usual: dict[str, Any] = {"help": explanation, "frequency": _MONTHLY, "also_in": ("generation", "imported")}
    return log("electricity", _("Electricity consumed"), columns, **(usual | details))


CAPTIVE_PLANT = log(
    "captive_plant",
    _("Fossil-fuelled plant on site"),
    [
        *fuel_columns(),
        Number(
            "energy",
            _("Electricity generated"),
            "MWh",
            symbol="EG",
            metered=True,
            help=_("With several fuels, give it in one row and 0 in the others."),
            amount=True,
        ),
    ],
    help=_(
        "Optional. Gives the plant's own emission factor in place of the default. Do not enter this fuel elsewhere."
    ),
)

_SENT = Number(
    "sent",
    _("Electricity sent"),
    "MWh",
    symbol="E_sent",
    positive=True,
    amount=True,
    help=_("What left the producer, from its measurement report."),
)
_RECEIVED = Number(
    "received",
    _("Electricity received"),
    "MWh",
    symbol="E_received",
    amount=True,
    help=_("What reached the consumers over the same days."),
)


def _no_more_is_received_than_sent(row: Row) -> Problem | None:
    values: Mapping[str, Any] = GRID_LOSSES.converted(row)
    if values["received"] > values["sent"]:
        return Problem(Message("More cannot be received than was sent."), column="received")
    return None


GRID_LOSSES: Table = log(
    "grid_losses",
    _("Measured grid losses"),
    [_SENT, _RECEIVED],
    rules=(_no_more_is_received_than_sent,),
    frequency=Frequency("year", ELECTRICITY_TOOL.part(_("monitored parameters"))),
    help=_("Optional. A project that measures its losses, in place of the default, must do so every year."),
)
TABLES = (CAPTIVE_PLANT, GRID_LOSSES)


class Supply(NamedTuple):
    energy: Quantity
    factor: Quantity
    losses: Quantity | None = None


@equation("PE_EC", unit="tCO2e", source=ELECTRICITY_TOOL.equation(1))
def consumption_emissions(supplies: Sequence[Supply]) -> Quantity:
    """Electricity consumed."""
    return total(
        energy * factor if losses is None else energy * factor * (1 + losses) for energy, factor, losses in supplies
    )


@equation("EF_EL", unit=_EMISSION_FACTOR, source=ELECTRICITY_TOOL.equation(4))
def captive_factor(emissions: Quantity, generated: Quantity) -> Quantity:
    """Emission factor of a fossil-fuelled plant on site."""
    return emissions / generated


@equation("EF_EL", unit=_EMISSION_FACTOR, source=ELECTRICITY_TOOL.part(_("case C.III")))
def mixed_factor(grid: Quantity, captive: Quantity) -> Quantity:
    """The higher of the grid's and the site plant's factors."""
    return maximum(grid, captive)


@equation("TDL", unit="", source=ELECTRICITY_TOOL.part(_("monitored parameters")))
def measured_losses(sent: Quantity, received: Quantity) -> Quantity:
    """Transmission and distribution losses."""
    return (sent - received) / sent


def electricity_emissions(
    scope: Scope,
    records: Log,
    formula: Equation[Any] = consumption_emissions,
    *,
    losses: bool = True,
    imported: bool = False,
) -> Named:
    """The CO2 of a part of the electricity log. `formula` may be `consumption_emissions.cited(...)`.

    `imported` adds what the export statements say that the plant took from the grid: pass it for one term only.
    """
    drawn = supplies(scope, records, losses=losses)
    if imported and has_imports(scope):
        drawn.append(supply_of(scope, imported_energy(scope), losses=losses))
    return formula(drawn).about(records)


def has_imports(scope: Scope) -> bool:
    """Whether an export statement gives electricity that the plant took from the grid."""
    table = scope.methodology.tables.get("generation")
    return bool(table and "imported" in table.by_name and scope.log("generation").filled("imported"))


def imported_energy(scope: Scope) -> Named:
    return scope.log("generation").sum("imported", skip_blanks=True)


def or_imported(has_records: Test) -> Test:
    """For the source that counts the plant's electricity."""
    return lambda scope: has_records(scope) or has_imports(scope)


def supplies(scope: Scope, records: Log, *, losses: bool = True) -> list[Supply]:
    """The energy, factor and losses of each kind of supply that the records name."""
    return [supply_of(scope, part.sum("energy"), part["supply"], losses=losses) for part in records.by("supply")]


def supply_of(
    scope: Scope, energy: Quantity, kind: str = "", *, losses: bool = True, consumer_side: bool = False
) -> Supply:
    """Energy from one of SUPPLIES, the grid if none is named.

    Only the grid has losses. With `consumer_side`, it has the factor that holds them already.
    """
    if kind == "renewable":
        reason = Message("Renewable power made on site.")
        return Supply(energy, nothing("EF_EL", _("Emission factor"), reason, _EMISSION_FACTOR).under(RENEWABLE_SUPPLY))
    if kind == "captive":
        return Supply(energy, _captive_factor(scope))
    factor = scope.factor("grid_ef_consumer" if consumer_side else "grid_ef")
    if kind == "grid_and_captive":
        factor = mixed_factor(factor, _captive_factor(scope))
    return Supply(energy, factor, grid_losses(scope) if losses and not consumer_side else None)


def grid_losses(scope: Scope) -> Named:
    if GRID_LOSSES.name not in scope.methodology.tables or not scope.log(GRID_LOSSES.name).over(ALL_TIME):
        return scope.factor("tdl")
    measured = scope.log(GRID_LOSSES.name).sampled()
    if not measured:
        cause = Message(
            "The project measures its grid losses, but has no measurement from {start} to {end}. Add one.",
            start=scope.period.start,
            end=scope.period.end,
        )
        raise refuse(cause, measured.fix)
    return measured_losses(measured.sum("sent"), measured.sum("received"))


def _captive_factor(scope: Scope) -> Named:
    if CAPTIVE_PLANT.name in scope.methodology.tables and (plant := scope.log(CAPTIVE_PLANT.name).sampled()):
        if not plant.sum("energy").number:
            raise refuse(Message("The plant's emission factor needs the electricity that it generated."), plant.fix)
        return captive_factor(fuel_emissions(scope, plant), plant.sum("energy"))
    return scope.factor("captive_ef")


def grid_factor_is_of_the_right_kind(scope: Scope) -> None:
    for used, kind, fix in _mistaken_for(scope, "grid_ef", ("grid_ef_consumer", "grid_ef_footprint")):
        cause = Message(
            "The grid factor {value} tCO2/MWh is the published value of another kind: '{kind}'. "
            "Use the generation-side factor announced for greenhouse gas reduction projects.",
            value=used,
            kind=Message(scope.methodology.factor(kind).label),
        )
        scope.flag("warning", "grid-factor-kind", cause, fix, subject=kind)
    for used, kind, fix in _mistaken_for(scope, "grid_ef_consumer", ("grid_ef_footprint",)):
        cause = Message(
            "The consumer-side grid factor {value} tCO2/MWh is the published value for corporate footprints. "
            "Use the one announced for greenhouse gas reduction projects.",
            value=used,
        )
        scope.flag("warning", "grid-factor-kind", cause, fix, subject=("grid_ef_consumer", kind))


def _mistaken_for(scope: Scope, name: str, kinds: Sequence[str]) -> Iterator[tuple[Decimal, str, Fix | None]]:
    """Each value of a factor that a slice used, and that is published as one of these other kinds."""
    published = (*scope.methodology.default_values, *scope.inputs.dataset.published())
    kind_of = {settle(value.in_unit(_EMISSION_FACTOR)): value.factor for value in published if value.factor in kinds}
    for part in scope.slices:
        used = part.factor(name).number if part.has_used(name) else None
        if used is not None and settle(used) in kind_of:
            yield used, kind_of[settle(used)], Fix("factors", (("factor", name),)) if has_own(part, name) else None


CHECKS = (grid_factor_is_of_the_right_kind,)

# For a methodology that declares its own `electricity_table`.
EMISSION_FACTORS = Component(
    document=ELECTRICITY_TOOL, factors=FACTORS, defaults=(DEFAULTS,), checks=CHECKS, rulings=RULINGS
)
# Lets measured grid losses, and a site plant's own fuel and output, take the place of the factors.
MEASURED = Component(document=ELECTRICITY_TOOL, uses=(EMISSION_FACTORS, COEFFICIENTS), tables=TABLES)
# The whole tool, for a project with one activity: `electricity_emissions(scope, scope.log("electricity"))`.
CONSUMED = Component(
    document=ELECTRICITY_TOOL,
    uses=(MEASURED,),
    tables=(electricity_table(PLANT),),
    sources=(
        Source(
            "electricity",
            _("Electricity used on site"),
            _("Does the plant take electricity from the grid or from a fossil-fuelled generator?"),
            ("electricity", *(table.name for table in TABLES)),
            or_imported(recorded("electricity")),
        ),
    ),
)
