"""The biodiesel that may be claimed, and the petrodiesel that it displaces."""

from dataclasses import dataclass

from methodologies.cdm_am0047.blends import biodiesel_in_blends
from methodologies.cdm_am0047.document import AM0047, MONITORING
from methodologies.cdm_am0047.grazing import grazing_discount
from methodologies.cdm_am0047.rulings import DISCOUNTS
from methodologies.engine.columns import Flag, Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.functions import maximum, minimum, total
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _

_LARGEST_UNCERTAINTY = 5


@equation("BE", unit="tCO2e", source=AM0047.equation(1))
def displaced_petrodiesel(biodiesel: Quantity, conversion: Quantity, factor: Quantity, ncv: Quantity) -> Quantity:
    """Burning the petrodiesel that was displaced."""
    return biodiesel * conversion * factor * ncv


@equation("BD", unit="t", source=AM0047.equation(1), rulings=(DISCOUNTS,))
def claimable_biodiesel(
    produced: Quantity, consumed: Quantity, in_blends: Quantity, discounts: list[Named]
) -> Quantity:
    """Biodiesel claimed."""
    return maximum(minimum(produced, consumed, in_blends) - total(discounts), 0)


@equation("CF_PD", unit="", source=AM0047.equation(2))
def petrodiesel_per_biodiesel(biodiesel_ncv: Quantity, petrodiesel_ncv: Quantity) -> Quantity:
    """Tonnes of petrodiesel that a tonne of biodiesel replaces."""
    return biodiesel_ncv / petrodiesel_ncv


BIODIESEL = log(
    "biodiesel",
    _("Biodiesel"),
    [
        Number(
            "produced",
            _("Biodiesel produced"),
            "t",
            symbol="P_BD",
            metered=True,
            help=_("All pure biodiesel (B100) that the plant made, from the production meter."),
            amount=True,
        ),
        Number(
            "consumed",
            _("Biodiesel consumed"),
            "t",
            symbol="C_BD",
            metered=True,
            help=_("Pure biodiesel that consumers in the country burnt instead of diesel, from their meters."),
            amount=True,
        ),
        Number(
            "self_consumed",
            _("Used on site"),
            "t",
            symbol="BD_self",
            help=_("Biodiesel burnt at the plant itself, from its fuel log. Enter 0 if none."),
            amount=True,
        ),
        Number(
            "ineligible",
            _("Ineligible biodiesel"),
            "t",
            symbol="BD_inel",
            help=_(
                "Made from anything but waste oil or the project's qualifying plantations, or off specification. "
                "From the batch records. Enter 0 if none."
            ),
            amount=True,
        ),
        Number(
            "other_alcohol",
            _("Made with another alcohol"),
            "t",
            symbol="BD_alc",
            required=False,
            help=_("Made with ethanol or anything but fossil methanol. Leave it empty if it is under ineligible."),
            amount=True,
        ),
        Number(
            "from_grazing_land",
            _("From former grazing land"),
            "t",
            symbol="BD_graz",
            required=False,
            help=_("Only if plantations replaced grazing: the biodiesel made from their seeds, by the intake records."),
            amount=True,
        ),
    ],
    frequency=Frequency("month", MONITORING, continuous=True),
    help=_("Pure biodiesel made and used, at least monthly. Credits rest on the lowest of the measured amounts."),
)

BIODIESEL_TESTS = log(
    "biodiesel_tests",
    _("Biodiesel tests"),
    [
        Number(
            "ncv",
            _("Net calorific value"),
            "GJ/t",
            symbol="NCV_BD",
            senses=("net",),
            positive=True,
            usual=(35, 40),
            help=_("The lower heating value of pure biodiesel, from an accredited laboratory."),
        ),
        Number(
            "uncertainty",
            _("Uncertainty"),
            "%",
            help=_("Of the calorific value, at 95% confidence, from the test report. It must be 5% or less."),
        ),
        Flag(
            "meets_standard",
            _("Meets the fuel standard"),
            help=_("The national standard for biodiesel, or one such as EN 14214 or ASTM D6751."),
        ),
        Text("report", _("Report number"), required=False, help=_("As printed on the laboratory's report.")),
    ],
    frequency=Frequency("year", MONITORING),
    help=_("A laboratory test at least once a year. Its calorific value is used in place of the factor for biodiesel."),
)


@dataclass(frozen=True)
class Claim:
    """What the baseline and the leakage both rest on."""

    biodiesel: Named
    biodiesel_ncv: Named
    petrodiesel_ncv: Named

    @property
    def conversion(self) -> Named:
        return petrodiesel_per_biodiesel(self.biodiesel_ncv, self.petrodiesel_ncv)


def claim_of(scope: Scope) -> Claim:
    records, tests = scope.log("biodiesel"), scope.log("biodiesel_tests").sampled()
    discounts = [records.sum("self_consumed"), records.sum("ineligible")]
    if records.filled("other_alcohol"):
        discounts.append(records.sum("other_alcohol", skip_blanks=True))
    if scope.includes("grazing"):
        discounts.append(grazing_discount(scope))
    return Claim(
        claimable_biodiesel(records.sum("produced"), records.sum("consumed"), biodiesel_in_blends(scope), discounts),
        tests.mean("ncv") if tests else scope.factor("fuel_ncv", "biodiesel", unit="GJ/t", symbol="NCV_BD"),
        scope.factor("fuel_ncv", "petrodiesel", unit="GJ/t", symbol="NCV_PD"),
    )


def baseline_emissions(scope: Scope, claim: Claim) -> Named:
    factor = scope.factor("fuel_ef", "petrodiesel", symbol="EF_CO2,PD")
    return displaced_petrodiesel(claim.biodiesel, claim.conversion, factor, claim.petrodiesel_ncv)


def biodiesel_is_tested(scope: Scope) -> None:
    tests = scope.log("biodiesel_tests")
    if not tests:
        cause = Message(
            "There is no laboratory test of the biodiesel in this period. Its calorific value and its quality "
            "must be tested every year."
        )
        scope.flag("warning", "biodiesel-untested", cause, tests.fix)
    elif (uncertainty := tests.maximum("uncertainty").value) > _LARGEST_UNCERTAINTY:
        cause = Message(
            "A calorific value of the biodiesel is uncertain by {found}%, and {limit}% is the most allowed.",
            found=uncertainty,
            limit=_LARGEST_UNCERTAINTY,
        )
        scope.flag("warning", "biodiesel-ncv-uncertain", cause, tests.fix)
    if failed := tests.where(meets_standard=False):
        cause = Message(
            "The biodiesel tested on {days} failed the fuel standard. Enter those batches as ineligible.",
            days=failed.days(),
        )
        scope.flag("warning", "biodiesel-off-specification", cause, failed.fix)
