"""Baseline emissions, less what regulation would have prevented anyway (Equations 19 to 21)."""

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import ADJUSTED_BASELINE, COMPLIANCE_STOP, NO_REGULATION
from methodologies.engine.columns import Number
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import minimum, nothing
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _

_COMPLIANCE_LIMIT = constant(50, "%")
_CARRIED_RATE = "compliance"

COMPLIANCE = log(
    "compliance",
    _("Compliance with waste rules"),
    [
        Number(
            "rate",
            _("Compliance rate"),
            "%",
            symbol="RATE_Compliance",
            help=_("The share of the country's waste that is treated as the rule demands, from the official report."),
        )
    ],
    frequency=Frequency("year", MONITORING),
    help=_("Only if a law demands that waste be treated as this plant treats it. Otherwise leave it empty."),
)

OPTIONS = (
    Option(
        "waste_baseline",
        _("Where the waste would go without the project"),
        "M3",
        {"M3": _("A landfill that captures no gas (M3)"), "M2": _("A landfill that flares part of its gas (M2)")},
        help=_("As in the registered design document. The methodology permits no other baseline."),
        fact=True,
    ),
    Option(
        "methane_destroyed",
        _("Landfill gas that would have been destroyed anyway"),
        "adjustment_factor",
        {
            "adjustment_factor": _("A share that the project justifies"),
            "required_share": _("A rule or contract demands a certain system or percentage"),
            "required_amount": _("A rule or contract demands a certain amount each year"),
        },
        help=_(
            "The first needs the factor adjustment_factor, the second required_destruction and project_destruction, "
            "and the third required_methane."
        ),
        fact=True,
    ),
)

FACTORS = (
    Factor(
        "adjustment_factor",
        _("Share of landfill methane that would be destroyed anyway"),
        symbol="AF",
        maximum=1,
        help=_("From the design document. Enter 0, with its source, if no rule, contract or practice captures gas."),
    ),
    Factor(
        "required_destruction",
        _("Share of methane that the rule or contract would destroy"),
        symbol="ε_reg",
        maximum=1,
        help=_("The percentage that it states, or the destruction efficiency of the system that it demands."),
    ),
    Factor(
        "project_destruction",
        _("Destruction efficiency of the project's system"),
        symbol="ε_PJ",
        positive=True,
        maximum=1,
        help=_("As assumed in the design document."),
    ),
    Factor(
        "required_methane",
        _("Methane that the rule or contract would destroy each year"),
        "tCH4/yr",
        symbol="MD_reg,a",
        help=_("The amount that it states, for this project's waste."),
    ),
)


@equation("BE_y", unit="tCO2e", source=AM0025.equation(19))
def baseline_emissions(landfill_methane: Quantity, destroyed: Quantity, energy: Quantity) -> Quantity:
    """Baseline emissions before the deduction for compliance."""
    return (landfill_methane - destroyed) + energy


@equation("MD_reg", unit="tCO2e", source=AM0025.equation(20))
def destroyed_by_share(landfill_methane: Quantity, adjustment: Quantity) -> Quantity:
    """Methane that would have been destroyed anyway."""
    return landfill_methane * adjustment


@equation("MD_reg", unit="tCO2e", source=AM0025.equation(19))
def destroyed_by_amount(yearly: Quantity, years: Quantity, gwp: Quantity) -> Quantity:
    """Methane that would have been destroyed anyway."""
    return yearly * years * gwp


@equation("AF", unit="", source=AM0025.equation(20))
def adjustment_factor(required: Quantity, achieved: Quantity) -> Quantity:
    """Share of landfill methane that would be destroyed anyway."""
    return minimum(required / achieved, 1)


@equation("BE", unit="tCO2e", source=AM0025.equation(21), rulings=(ADJUSTED_BASELINE,))
def adjusted_baseline(baseline: Quantity, compliance: Quantity) -> Quantity:
    """Baseline emissions."""
    return baseline * (1 - compliance)


@equation("BE_reg", unit="tCO2e", source=AM0025.equation(21))
def regulatory_deductions(adjusted: Quantity, landfill_methane: Quantity, energy: Quantity) -> Quantity:
    """Deductions for gas capture and compliance."""
    return adjusted - landfill_methane - energy


def report_baseline(scope: Scope, landfill_methane: Named, energy: Named) -> Named:
    unadjusted = baseline_emissions(landfill_methane, _destroyed(scope, landfill_methane), energy)
    baseline = scope.term("BE", lambda: adjusted_baseline(unadjusted, _compliance(scope)))
    scope.term("BE_reg", lambda: regulatory_deductions(baseline, landfill_methane, energy))
    return baseline


def _destroyed(scope: Scope, landfill_methane: Named) -> Named:
    match scope.option("methane_destroyed"):
        case "required_amount":
            return destroyed_by_amount(scope.factor("required_methane"), scope.share_of_year(), scope.factor("gwp_ch4"))
        case "required_share":
            share = adjustment_factor(scope.factor("required_destruction"), scope.factor("project_destruction"))
        case _:
            share = scope.factor("adjustment_factor")
    return destroyed_by_share(landfill_methane, share)


def _compliance(scope: Scope) -> Named:
    records = scope.log("compliance")
    if records.over(ALL_TIME):
        rate = records.sampled().mean("rate")
        scope.carry(_CARRIED_RATE, rate)
    else:
        reason = Message("No compliance rate is recorded.")
        rate = nothing("RATE_Compliance", _("Compliance rate"), reason, "%").under(NO_REGULATION)
    history = [*((each.span, each.carried.get(_CARRIED_RATE)) for each in scope.earlier), (scope.span, rate)]
    for span, each in history:
        if each is not None and each.number is not None and each >= _COMPLIANCE_LIMIT:
            cause = Message(
                "Compliance with the waste rules was {rate}% from {start} to {end}. At 50% or more, credits end.",
                rate=each.value,
                start=span.start,
                end=span.end,
            )
            scope.not_applicable("compliance-limit", cause, records.over(span).sampled().fix)
            return rate.under(COMPLIANCE_STOP)
    return rate
