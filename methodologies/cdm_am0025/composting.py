"""Nitrous oxide and methane from composting (Equations 4 to 7)."""

from collections.abc import Sequence

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import COMPOSTING_METHANE, OXYGEN_LIMIT, OXYGEN_SAMPLE_SIZE
from methodologies.cdm_am0025.waste import TICKET, diverted, required, weighed
from methodologies.engine.columns import Key, Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose, nothing, total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, Table, log
from methodologies.engine.text import Message, _

END_USES = {"soil": _("Soil conditioner"), "landfill": _("Landfill")}

COMPOST = log(
    "compost",
    _("Compost produced"),
    [
        weighed(_("Compost"), "M_compost", outgoing=True),
        Key(
            "end_use",
            _("End use"),
            END_USES,
            required=False,
            help=_("Enter soil if invoices show the buyer and that use. Anything else counts as landfilled."),
        ),
        TICKET,
    ],
    identity="ticket",
    frequency=Frequency("week", MONITORING),
    help=_("Finished compost, weighed as it leaves the site or goes into store."),
)

FACTORS = (
    Factor(
        "compost_n2o",
        _("Nitrous oxide per tonne of compost"),
        "kgN2O/t",
        symbol="EF_c,N2O",
        help=_("The methodology fixes it."),
        namesake=True,  # TGO's is per tonne of waste
    ),
)


@equation("S_OD", unit="", source=AM0025.equation(7), rulings=(OXYGEN_LIMIT,))
def oxygen_deficient(oxygen: Quantity) -> Quantity:
    """Readings under 10% oxygen."""
    return choose(oxygen < constant(10, "%"), 1, 0)


def oxygen_table(name: str, label: str, explanation: str) -> Table:
    return log(
        name,
        label,
        [
            Number(
                "oxygen",
                _("Oxygen"),
                "%",
                symbol="O2",
                metered=True,
                usual=(0, 21),
                aliases=("ออกซิเจน",),
                help=_("One reading of the hand-held probe inside the heap, by volume. Do not average readings."),
            ),
            Text("place", _("Heap and depth"), required=False, help=_("The point in the sampling plan.")),
        ],
        per_row=(PerRow("deficient", oxygen_deficient, ("oxygen",)),),
        frequency=Frequency("week", MONITORING),
        help=explanation,
    )


OXYGEN = oxygen_table(
    "oxygen",
    _("Oxygen in the compost heaps"),
    _("Weekly readings at planned depths and stages. The share under 10% counts as rotting without air."),
)


@equation("PE_c", unit="tCO2e", source=AM0025.equation(4))
def composting_emissions(nitrous_oxide: Quantity, methane: Quantity) -> Quantity:
    """Composting."""
    return nitrous_oxide + methane


@equation("PE_c,N2O", unit="tCO2e", source=AM0025.equation(5))
def composting_nitrous_oxide(compost: Quantity, factor: Quantity, gwp: Quantity) -> Quantity:
    """Nitrous oxide from composting."""
    return compost * factor * gwp


@equation("PE_c,CH4", unit="tCO2e", source=AM0025.equation(6), rulings=(COMPOSTING_METHANE,))
def composting_methane(landfill_methane: Quantity, composted: Quantity, anaerobic: Quantity) -> Quantity:
    """Methane from composting."""
    return landfill_methane * composted * anaerobic


@equation("f_c", unit="", source=AM0025.equation(6))
def composted_share(composted: Sequence[Quantity], all_waste: Sequence[Quantity]) -> Quantity:
    """Share of the waste that is composted."""
    return total(composted) / total(all_waste)


@equation("S_a", unit="", source=AM0025.equation(7), rulings=(OXYGEN_SAMPLE_SIZE,))
def anaerobic_share(deficient: Quantity, readings: Quantity) -> Quantity:
    """Share that rots without air."""
    return deficient / readings


def carry_tonnage(scope: Scope) -> None:
    scope.carry("diverted", diverted(scope).sum("mass"))
    scope.carry("composted", diverted(scope).where(treatment="composting").sum("mass"))


def composting(scope: Scope, landfill_methane: Named) -> Named:
    compost = scope.log("compost").sum("mass")
    return composting_emissions(
        composting_nitrous_oxide(compost, scope.factor("compost_n2o"), scope.factor("gwp_n2o")),
        scope.part("PE_c,CH4", composting_methane.label, lambda: _methane(scope, landfill_methane)),
    )


def oxygen_counts(readings: Log) -> tuple[Named, Named]:
    """The number of deficient readings, and of all."""
    taken = required(readings.sampled())
    return taken.sum("deficient"), taken.count(symbol="S_total")


def _methane(scope: Scope, landfill_methane: Named) -> Named:
    slices = [scope.carried] if scope.carried["diverted"] else [each.carried for each in scope.earlier]
    composted = [each["composted"] for each in slices]
    if not total(composted):
        return nothing("PE_c,CH4", composting_methane.label, Message("No waste was composted."))
    share = composted_share(composted, [each["diverted"] for each in slices])
    return composting_methane(landfill_methane, share, anaerobic_share(*oxygen_counts(scope.log("oxygen"))))
