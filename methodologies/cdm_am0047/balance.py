"""The plant's mass balance, glycerol included. It changes no figure: it tests those that the credits rest on."""

from decimal import Decimal

from methodologies.cdm_am0047.document import MONITORING
from methodologies.engine.columns import Choice, Number
from methodologies.engine.logs import Log
from methodologies.engine.periods import Period
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _

# The methodology sets no tolerance. This one allows for two trade meters and a tank gauge.
_TOLERANCE = Decimal("0.02")

# Three moles of ester (270 to 300 g each) bind three of methanol (32 g) and free one of glycerol (92 g), so a tonne
# of biodiesel takes at least 0.107 t and gives at least 0.102 t. Free fatty acids in waste oil give no glycerol.
_LEAST_METHANOL = Decimal("0.10")
_LEAST_GLYCEROL = Decimal("0.08")

_MATERIALS = {
    "waste_oil": _("Waste oil and fat"),
    "plantation_feedstock": _("Seeds or oil from the plantations"),
    "other_feedstock": _("Other oil or fat"),
    "methanol": _("Methanol"),
    "catalyst": _("Catalyst"),
    "blend": _("Blend at the consumers"),
}
_FEEDSTOCKS = ("waste_oil", "plantation_feedstock", "other_feedstock")
_OPENING = Number("opening", _("Opening stock"), "t", help=_("In store when the row's month or year began."))
_CLOSING = Number("closing", _("Closing stock"), "t", help=_("In store on the row's date, from the stock count."))

MASS_BALANCE = log(
    "mass_balance",
    _("Mass balance"),
    [
        Choice("material", _("Material"), _MATERIALS, help=_("Give each material a row of its own.")),
        _OPENING,
        Number(
            "received",
            _("Received"),
            "t",
            help=_("Bought or delivered, from the invoices. For catalyst, add what was recovered."),
        ),
        Number("used", _("Used"), "t", help=_("Processed or burnt, with any spills, from the operating records.")),
        _CLOSING,
    ],
    frequency=Frequency("year", MONITORING, per=("material",)),
    help=_("Purchases, use and stocks, monthly or yearly. The verifier tests the meters against them."),
    planned="as_recorded",
)

GLYCEROL = log(
    "glycerol",
    _("Glycerol"),
    [
        _OPENING,
        Number(
            "produced",
            _("Glycerol produced"),
            "t",
            symbol="MP_Glyc",
            metered=True,
            help=_("From the flow meter or load cell."),
        ),
        Number(
            "sold",
            _("Sold or used as raw material"),
            "t",
            symbol="MU_Glyc",
            help=_("From the sales invoices and the plant's own records."),
        ),
        Number("incinerated", _("Incinerated"), "t", help=_("From the incinerator's or boiler's log.")),
        Number(
            "discarded",
            _("Dumped or left to decay"),
            "t",
            help=_("This must be 0. If any is, the methodology does not apply and no credits are earned."),
        ),
        _CLOSING,
    ],
    frequency=Frequency("year", MONITORING),
    help=_("All the glycerol that the plant makes, and where it went."),
    planned="as_recorded",
)


def refuse_discarded_glycerol(scope: Scope) -> None:
    records = scope.log("glycerol")
    if discarded := records.sum("discarded").value:
        cause = Message(
            "The methodology does not apply from {start} to {end}: {mass} t of glycerol was dumped or left to decay.",
            start=scope.span.start,
            end=scope.span.end,
            mass=discarded,
        )
        scope.not_applicable("glycerol-discarded", cause, records.fix)


def balance_is_complete(scope: Scope) -> None:
    balance, glycerol = scope.log("mass_balance"), scope.log("glycerol")
    feedstocks = {"waste_oil": scope.includes("waste_oil"), "plantation_feedstock": scope.includes("plantation")}
    needed = [*(name for name, used in feedstocks.items() if used), "methanol", "catalyst", "blend"]
    if absent := [name for name in needed if not balance.where(material=name)]:
        labels = [Message(_MATERIALS[name]) for name in absent]
        cause = Message("The plant's mass balance lacks: {materials}.", materials=labels)
        scope.flag("warning", "mass-balance-incomplete", cause, balance.fix, subject=absent)
    if not glycerol:
        cause = Message("There is no record of glycerol. All of it must be shown to be sold, used or incinerated.")
        scope.flag("error", "glycerol-missing", cause, glycerol.fix)


def stocks_add_up(scope: Scope) -> None:
    for material in scope.log("mass_balance").by("material"):
        _close(scope, material, Message(_MATERIALS[material["material"]]), "received", ("used",))
    if glycerol := scope.log("glycerol"):
        _close(scope, glycerol, Message(GLYCEROL.label), "produced", ("sold", "incinerated", "discarded"))


def _close(scope: Scope, records: Log, material: Message, inflow: str, outflows: tuple[str, ...]) -> None:
    days = records.days()
    first, last = (records.within(Period(day, day)) for day in (days[0], days[-1]))
    came = first.sum("opening").value + records.sum(inflow).value
    went = last.sum("closing").value + sum(records.sum(name).value for name in outflows)
    if _differ(came, went):
        cause = Message(
            "{material} does not balance: opening stock and inflow are {came} t, outflow and closing stock {went} t.",
            material=material,
            came=came,
            went=went,
        )
        scope.flag("warning", "mass-balance-open", cause, records.fix)


def meters_agree_with_the_balance(scope: Scope) -> None:
    for material, table in (("methanol", "methanol"), ("blend", "blends")):
        books, metered = scope.log("mass_balance").where(material=material), scope.log(table).sum("mass").value
        if books and _differ(metered, used := books.sum("used").value):
            cause = Message(
                "{material}: the meters give {metered} t and the mass balance {used} t. "
                "Use the figure that gives fewer credits, or explain the difference.",
                material=Message(_MATERIALS[material]),
                metered=metered,
                used=used,
            )
            scope.flag("warning", "meter-against-balance", cause, books.fix)


def yields_are_possible(scope: Scope) -> None:
    biodiesel, methanol, glycerol = scope.log("biodiesel"), scope.log("methanol"), scope.log("glycerol")
    produced, consumed = biodiesel.sum("produced").value, biodiesel.sum("consumed").value
    methyl_ester = produced - biodiesel.sum("other_alcohol", skip_blanks=True).value
    alcohol, by_product = methanol.sum("mass").value, glycerol.sum("produced").value
    if consumed > produced and _differ(produced, consumed):
        cause = Message(
            "{consumed} t of biodiesel was consumed but only {produced} t produced. The lower figure is used.",
            consumed=consumed,
            produced=produced,
        )
        scope.flag("warning", "consumed-over-produced", cause, biodiesel.fix)
    if methanol and alcohol < _LEAST_METHANOL * methyl_ester:
        cause = Message(
            "{methanol} t of methanol cannot make {biodiesel} t of biodiesel: the reaction takes over a tenth.",
            methanol=alcohol,
            biodiesel=methyl_ester,
        )
        scope.flag("warning", "methanol-too-low", cause, methanol.fix)
    if glycerol and by_product < _LEAST_GLYCEROL * produced:
        cause = Message(
            "{glycerol} t of glycerol is little for {biodiesel} t of biodiesel: the reaction gives about a tenth.",
            glycerol=by_product,
            biodiesel=produced,
        )
        scope.flag("warning", "glycerol-too-low", cause, glycerol.fix)
    feedstock = scope.log("mass_balance").where(material=_FEEDSTOCKS)
    other_inputs = scope.log("mass_balance").where(material="catalyst").sum("used").value + alcohol
    came, went = feedstock.sum("used").value + other_inputs, produced + by_product
    if feedstock and went > came and _differ(came, went):
        cause = Message(
            "The plant made {went} t of biodiesel and glycerol from only {came} t of feedstock, methanol and catalyst.",
            went=went,
            came=came,
        )
        scope.flag("warning", "output-over-input", cause, feedstock.fix)


def _differ(reference: Decimal, other: Decimal) -> bool:
    return abs(other - reference) > _TOLERANCE * reference
