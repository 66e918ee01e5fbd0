"""Power that replaces the grid's: sold to it, or used in place of buying from it."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from methodologies.engine.columns import Choice, Column, Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.functions import nothing, total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools import electricity
from methodologies.tools.documents import RENEWABLE_POWER

USES = {"grid": _("Sold to the grid"), "own": _("Used on site or by a neighbour")}
_SYMBOLS = {"grid": "EG_Grid", "own": "EG_Consumer"}
_NO_RECORD = _("There is no record of electricity that counts here.")
_FACTORS = {"grid": "grid_ef", "own": "grid_ef_consumer"}
# Two amounts this close are taken for the same one, rounded differently.
_ALIKE = Decimal("0.01")

ENERGY = Number(
    "energy",
    _("Net electricity generated"),
    "MWh",
    symbol="EG",
    metered=True,
    senses=("net", "export"),
    help=_("From the export meter or the buyer's statement: the amount since the last record."),
    aliases=(
        "พลังงานไฟฟ้า",
        "ปริมาณไฟฟ้า",
        "export",
        "exported",
        "energy exported",
        "export energy",
        "ไฟฟ้าที่ขาย",
        "หน่วยขาย",
        "พลังงานไฟฟ้าที่ขาย",
        "พลังงานไฟฟ้าส่งออก",
    ),
    amount=True,
)
USE = Choice(
    "use",
    _("Use of the electricity"),
    USES,
    required=False,
    blank="grid",
    help=_("Leave it empty for the grid. What the power plant needs to run itself is no use: leave that out."),
    aliases=("การใช้ไฟฟ้า",),
)
_IMPORTED = Number(
    "imported",
    _("Electricity imported"),
    "MWh",
    symbol="EC_import",
    senses=("import",),
    required=False,
    metered=True,
    help=_(
        "What the plant took from the grid, if the same statement gives it. It counts as the plant's electricity, so "
        "do not enter it again or subtract it."
    ),
    aliases=(
        "import",
        "energy imported",
        "import energy",
        "ไฟฟ้าที่ซื้อ",
        "หน่วยซื้อ",
        "พลังงานไฟฟ้าที่ซื้อ",
        "พลังงานไฟฟ้านำเข้า",
    ),
    amount=True,
)


def generation_table(*, columns: Iterable[Column] = (), **details: Any) -> Table:
    """`columns` are added. One that has the name of a usual column takes its place."""
    by_name = {column.name: column for column in (ENERGY, USE, _IMPORTED, *columns)}
    usual: dict[str, Any] = {
        "help": _("Electricity delivered, after the plant's own use."),
        "frequency": Frequency("month", RENEWABLE_POWER.section("8.2"), continuous=True),
    }
    return log("generation", _("Electricity generated"), by_name.values(), **(usual | details))


@equation("BE_EG", unit="tCO2e", source=RENEWABLE_POWER.section("4.1"))
def displaced_electricity(supplied: Quantity, factor: Quantity) -> Quantity:
    """Grid electricity displaced."""
    return supplied * factor


@equation("BE_EG", unit="tCO2e", source=RENEWABLE_POWER.section("4.1"))
def all_uses(*uses: Quantity) -> Quantity:
    """Electricity displaced."""
    return total(uses)


def records_sold(scope: Scope) -> Log:
    return scope.log("generation").where(use=(None, "grid"))


def records_by_use(scope: Scope) -> dict[str, Log]:
    """The generation records of each of USES that has any."""
    parts = {"grid": records_sold(scope), "own": scope.log("generation").where(use="own")}
    return {use: part for use, part in parts.items() if part}


def energy_by_use(scope: Scope) -> dict[str, Quantity]:
    return {
        use: records.sum("energy", symbol=_SYMBOLS[use]).about(Message(USES[use]))
        for use, records in records_by_use(scope).items()
    }


def no_energy(use: str) -> Named:
    return nothing(_SYMBOLS[use], ENERGY.label, Message(_NO_RECORD), "MWh")


def grid_factor(scope: Scope, use: str) -> Named:
    return scope.factor(_FACTORS[use])


def displaced_power(
    scope: Scope, energies: Mapping[str, Quantity] | None = None, factor_of: Callable[[Scope, str], Named] = grid_factor
) -> Named:
    """BE_EG. `energies` is `energy_by_use`, after whatever the methodology adds to each use or takes from it."""
    energies = energy_by_use(scope) if energies is None else energies
    return sum_of_uses({use: displaced_electricity(energy, factor_of(scope, use)) for use, energy in energies.items()})


def sum_of_uses(emissions: Mapping[str, Named]) -> Named:
    if len(emissions) > 1:
        return all_uses(*(figure.about(Message(USES[use])) for use, figure in emissions.items()))
    return next(iter(emissions.values())) if emissions else nothing("BE_EG", all_uses.label, Message(_NO_RECORD))


def imports_are_entered_once(scope: Scope) -> None:
    statements = scope.log("generation")
    if not statements.filled("imported") or "electricity" not in scope.methodology.tables:
        return
    imported = statements.sum("imported", skip_blanks=True).value
    drawn = scope.log("electricity").where(supply=(None, "grid", "grid_and_captive"))
    if not (imported and drawn):
        return
    ours = _by_month(statements, "imported")
    for records in (drawn, *drawn.by("activity")):
        same_total = _alike(records.sum("energy").value, imported)
        # A bill and its copy may be dated a few days apart, so they are compared month by month too.
        theirs = _by_month(records, "energy")
        same_months = sum(_alike(amount, theirs.get(month, Decimal(0))) for month, amount in ours.items())
        if same_total or 2 * same_months > len(ours):
            cause = Message(
                "The electricity imported on the export statements seems to stand under '{table}' as well. Both are "
                "counted: keep only one.",
                table=Message(drawn.table.label),
            )
            scope.flag("warning", "import-entered-twice", cause, scope.log("electricity").fix)
            return


def _alike(first: Decimal, second: Decimal) -> bool:
    return abs(first - second) <= _ALIKE * first


def _by_month(records: Log, measure: str) -> dict[tuple[int, int], Decimal]:
    totals: dict[tuple[int, int], Decimal] = {}
    for cell in records.cells:
        if (found := cell.measures.get(measure)) and found.total:
            month = (cell.day.year, cell.day.month)
            totals[month] = totals.get(month, Decimal(0)) + found.total
    return totals


SOURCE = Source(
    "generation",
    _("Grid electricity displaced"),
    _("Does the plant deliver electricity?"),
    ("generation",),
    recorded("generation"),
)

# Report `displaced_power(scope)`, and pass `imported=True` to `electricity_emissions` for the plant's own electricity.
# For more columns: `DISPLACED.having(generation_table(columns=...))`.
DISPLACED = Component(
    document=RENEWABLE_POWER,
    uses=(electricity.EMISSION_FACTORS,),
    tables=(generation_table(),),
    sources=(SOURCE,),
    checks=(imports_are_entered_once,),
)
