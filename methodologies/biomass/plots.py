"""Sample plots behind the biomass and root-shoot figures of a clearance."""

from decimal import Decimal

from methodologies.biomass.documents import TVER
from methodologies.biomass.land import STRATUM
from methodologies.engine.columns import Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import PerRow, log
from methodologies.engine.text import Message, _
from methodologies.tools.statistics import student_t

CONFIDENCE, MOST_UNCERTAINTY = Decimal("0.90"), 10
_MEASURED = ("biomass", "root_shoot")


@equation("x²", unit=None, source=TVER.section("6.2.1"))
def squared(value: Quantity) -> Quantity:
    """Square of a plot's value."""
    return value**2


PLOTS = log(
    "plots",
    _("Sample plots"),
    [
        STRATUM,
        Text("plot", _("Plot"), required=False),
        Number("biomass", _("Dry biomass above ground"), "t/rai", symbol="b", required=False),
        Number("root_shoot", _("Root-shoot ratio"), symbol="R", required=False, maximum=20),
    ],
    per_row=tuple(PerRow(f"{name}_squared", squared, (name,)) for name in _MEASURED),
    help=_("Only if you measure instead of taking IPCC values: one record a plot, enough for 10% at 90% confidence."),
)


def uncertainty(plots: Log, measure: str) -> Decimal | None:
    """Half the confidence interval as a percentage of the mean, or None for a single plot."""
    count, mean = plots.filled(measure), plots.mean(measure).value
    if count == 1:
        return None
    squares = plots.sum(f"{measure}_squared", skip_blanks=True).value
    variance = max(squares - count * mean**2, Decimal(0)) / (count - 1)
    return mean and 100 * student_t((1 + CONFIDENCE) / 2, count - 1) * (variance / count).sqrt() / mean


def plots_are_precise_enough(scope: Scope) -> None:
    for plots in scope.log(PLOTS.name).by("stratum"):
        for measure in (name for name in _MEASURED if plots.filled(name)):
            label, stratum = Message(PLOTS.by_name[measure].label), plots["stratum"]
            share = uncertainty(plots, measure)
            if share is None or share > MOST_UNCERTAINTY:
                cause = Message(
                    "{label} in {stratum}: {count} plots give an uncertainty of {share}% at 90% confidence. Sample "
                    "more, to get within 10%.",
                    label=label,
                    stratum=stratum,
                    count=plots.filled(measure),
                    share="∞" if share is None else round(share, 2),
                )
                scope.flag("error", "plots-imprecise", cause, plots.fix)
            cleared, mean = scope.log("clearance").where(stratum=stratum), plots.mean(measure).value
            if cleared and cleared.minimum(measure).value < round(mean, 2) - Decimal("0.005"):
                cause = Message(
                    "{label} in {stratum}: a clearance record gives less than the plots' mean of {mean}.",
                    label=label,
                    stratum=stratum,
                    mean=mean,
                )
                scope.flag("warning", "below-plot-mean", cause, cleared.fix)
