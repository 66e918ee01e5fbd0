"""The blends that consumers burnt, which of them qualify, and the share of them that no law requires."""

from decimal import Decimal

from methodologies.cdm_am0047.document import AM0047, APPLICABILITY, BLENDING_RULES, MONITORING
from methodologies.cdm_am0047.rulings import EXCLUDED_BLENDS, NO_BLENDS
from methodologies.engine.columns import Choice, Flag, Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import choose, given, total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, log
from methodologies.engine.text import Message, _


@equation("C_B20", unit="t", source=APPLICABILITY)
def blend_within_limit(mass: Quantity, fraction: Quantity) -> Quantity:
    """Blend of at most 20% biodiesel."""
    return choose(fraction <= constant(20, "%"), mass, 0)


@equation("BD_i", unit="t", source=AM0047.equation(1))
def biodiesel_content(mass: Quantity, fraction: Quantity) -> Quantity:
    """Biodiesel in the blend."""
    return mass * fraction


@equation("Cf_i", unit="t", source=AM0047.equation("41b"))
def blend_over_fraction(mass: Quantity, fraction: Quantity) -> Quantity:
    """Blend divided by its biodiesel fraction."""
    return mass / fraction


@equation("C_BBD", unit="t", source=AM0047.equation("41b"))
def qualifying_sum(uses: list[Named]) -> Quantity:
    """Qualifying blends."""
    return total(uses)


_biodiesel_in_blends = qualifying_sum.cited(AM0047.equation(1), "BD_blends", _("Biodiesel in qualifying blends"))
_blends_over_fractions = qualifying_sum.cited(
    AM0047.equation("41b"), "Cf_BBD", _("Qualifying blends, each divided by its biodiesel fraction")
)


@equation("f_BL", unit="%", source=BLENDING_RULES)
def baseline_fraction(required: Quantity, national_average: Quantity | None) -> Quantity:
    """Biodiesel fraction without the project."""
    if national_average is None:
        return required
    return choose(national_average < constant("0.9") * required, 0, required)


@equation("q_reg", unit="", source=AM0047.equation("41a"))
def additional_share_of_one_blend(baseline: Quantity, fraction: Quantity) -> Quantity:
    """Share beyond the law, with one blending ratio."""
    return 1 - baseline / fraction


@equation("q_reg", unit="", source=AM0047.equation("41b"))
def additional_share_of_blends(baseline: Quantity, mass: Quantity, mass_over_fraction: Quantity) -> Quantity:
    """Share beyond the law, with several blending ratios."""
    # The printed sum of C (1 - f_BL / f), with f_BL taken outside it, so that a log of any length is two totals.
    return (mass - baseline * mass_over_fraction) / mass


@equation("q_reg", unit="", source=AM0047.equation(40))
def additional_share(
    mass: Quantity, lowest: Quantity, highest: Quantity, of_one: Quantity, of_several: Quantity
) -> Quantity:
    """Share of the biodiesel that no law requires."""
    return choose(mass > 0, choose(highest > lowest, of_several, of_one), 1)


_USES = {
    "vehicle": _("Vehicles of a captive fleet"),
    "stationary": _("Boilers, generators or other fixed plant"),
    "other": _("Exported, or not burnt as fuel"),
}

BLENDS = log(
    "blends",
    _("Blends consumed"),
    [
        Number(
            "mass",
            _("Blend consumed"),
            "t",
            symbol="C_BBD",
            metered=True,
            help=_("Biodiesel and diesel together, from the meters that fill the consumers' tanks."),
            amount=True,
        ),
        Number(
            "fraction",
            _("Biodiesel in the blend"),
            "%",
            symbol="f_PJ",
            positive=True,
            usual=(1, 100),
            help=_("From the blending record: 20 for B20."),
        ),
        Choice("use", _("Burnt in"), _USES, help=_("In vehicles, a blend above 20% counts only with a justification.")),
        Flag(
            "preblended",
            _("Made with pre-blended diesel"),
            required=False,
            help=_("Yes if the diesel already held biodiesel from elsewhere, as pump B7 does. It then earns nothing."),
        ),
    ],
    per_row=(
        PerRow("biodiesel", biodiesel_content, ("mass", "fraction")),
        PerRow("over_fraction", blend_over_fraction, ("mass", "fraction")),
        PerRow("mass_to_b20", blend_within_limit, ("mass", "fraction")),
        PerRow("biodiesel_to_b20", biodiesel_content.cited(AM0047.equation(1), "BD_B20"), ("mass_to_b20", "fraction")),
        PerRow(
            "over_fraction_to_b20",
            blend_over_fraction.cited(AM0047.equation("41b"), "Cf_B20"),
            ("mass_to_b20", "fraction"),
        ),
    ),
    frequency=Frequency("month", MONITORING, continuous=True),
    help=_("What the contracted consumers burnt: a row for each blending ratio and kind of use, at least monthly."),
)

REGULATION = log(
    "regulation",
    _("Blending law"),
    [
        Number(
            "required",
            _("Biodiesel required by law"),
            "%",
            symbol="f_reg",
            help=_("The least share of biodiesel that diesel must hold. Enter 0 if no law sets one."),
        ),
        Number(
            "national_average",
            _("National average blend"),
            "%",
            symbol="f_ave",
            required=False,
            help=_("From independent national statistics. Under 90% of what is required, the law is disregarded."),
        ),
    ],
    frequency=Frequency("year", MONITORING),
    help=_("Biodiesel that the law requires anyway earns nothing. Record the rule at least once in each period."),
)


def burnt_as_fuel(scope: Scope) -> Log:
    """The blends that qualify, but for the limit in vehicles."""
    return scope.log("blends").where(use=("vehicle", "stationary"), preblended=(False, None))


def _qualifying(scope: Scope, measure: str) -> list[Named]:
    limited = "" if scope.option("high_blends_justified") else "vehicle"
    return [
        part.sum(f"{measure}_to_b20" if part["use"] == limited else measure) for part in burnt_as_fuel(scope).by("use")
    ]


def excluded_mass(scope: Scope) -> Decimal:
    return _excluded(scope).value


def _excluded(scope: Scope) -> Quantity:
    return scope.log("blends").sum("mass") - qualifying_sum(_qualifying(scope, "mass"))


def biodiesel_in_blends(scope: Scope) -> Named:
    found = _biodiesel_in_blends(_qualifying(scope, "biodiesel"))
    return found.under(EXCLUDED_BLENDS) if _excluded(scope) else found


def regulation_factor(scope: Scope) -> Named:
    blends = burnt_as_fuel(scope)
    if not blends:
        return given("q_reg", additional_share.label, 1).under(NO_BLENDS)
    rules = scope.log("regulation").sampled()
    shown = rules and rules.filled("national_average") == rules.rows
    baseline = baseline_fraction(rules.mean("required"), rules.mean("national_average") if shown else None)
    mass = qualifying_sum(_qualifying(scope, "mass"))
    lowest, highest = blends.minimum("fraction", symbol="f_min"), blends.maximum("fraction", symbol="f_PJ")
    share = additional_share(
        mass,
        lowest,
        highest,
        additional_share_of_one_blend(baseline, highest),
        additional_share_of_blends(baseline, mass, _blends_over_fractions(_qualifying(scope, "over_fraction"))),
    )
    return share if mass else share.under(NO_BLENDS)


def blends_qualify(scope: Scope) -> None:
    if (excluded := excluded_mass(scope)) > 0:
        cause = Message(
            "{mass} t of blends earn nothing: they were above 20% in vehicles, made with pre-blended diesel, "
            "or not burnt as fuel in the country.",
            mass=excluded,
        )
        scope.flag("warning", "blends-excluded", cause, scope.log("blends").fix)
    for each in scope.slices:
        if regulation_factor(each) <= 0:
            cause = Message(
                "From {start} to {end} the blends held no more biodiesel than the law requires, so they earn nothing. "
                "Any shortfall is carried forward as a deficit.",
                start=each.span.start,
                end=each.span.end,
            )
            scope.flag("warning", "blends-within-the-law", cause, scope.log("regulation").fix)
