"""Sample plots behind the biomass and root-shoot figures of a clearance."""

from decimal import Decimal

from methodologies.biomass.land import STRATUM
from methodologies.engine.columns import Number, Text
from methodologies.engine.logs import Log
from methodologies.engine.numbers import rounded
from methodologies.engine.scope import Scope
from methodologies.engine.tables import log
from methodologies.engine.text import Message, _
from methodologies.tools.statistics import margin, squared

CONFIDENCE, MOST_UNCERTAINTY = 90, 10
_MEASURED = ("biomass", "root_shoot")


PLOTS = log(
    "plots",
    _("Sample plots"),
    [
        STRATUM,
        Text("plot", _("Plot"), required=False, help=_("The plot's number in the field notes.")),
        Number(
            "biomass",
            _("Dry biomass above ground"),
            "t/rai",
            symbol="b",
            required=False,
            help=_("What was cut from the plot, dried and weighed."),
        ),
        Number(
            "root_shoot",
            _("Root-shoot ratio"),
            symbol="R",
            required=False,
            maximum=20,
            help=_("The dry mass below ground over that above it."),
        ),
    ],
    per_row=tuple(squared(name) for name in _MEASURED),
    help=_("Only if you measure instead of taking IPCC values: one record a plot, enough for 10% at 90% confidence."),
    planned="as_recorded",
)


def uncertainty(plots: Log, measure: str) -> Decimal | None:
    """Half the confidence interval as a percentage of the mean, or None for a single plot."""
    if plots.filled(measure) == 1:
        return None
    mean = plots.mean(measure)
    return mean.value and (margin(plots, measure, CONFIDENCE) / mean).to("%").value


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
                    share="∞" if share is None else rounded(share, 2),
                )
                scope.flag("error", "plots-imprecise", cause, plots.fix, subject=measure)
            cleared, mean = scope.log("clearance").where(stratum=stratum), plots.mean(measure).value
            if cleared and cleared.minimum(measure).value < round(mean, 2) - Decimal("0.005"):
                cause = Message(
                    "{label} in {stratum}: a clearance record gives less than the plots' mean of {mean}.",
                    label=label,
                    stratum=stratum,
                    mean=mean,
                )
                scope.flag("warning", "below-plot-mean", cause, cleared.fix, subject=measure)
