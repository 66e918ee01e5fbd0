"""Biomass that decays without air while it is stored or after it is dumped (section 4.3.5)."""

from collections.abc import Sequence
from dataclasses import replace

from methodologies.biomass.documents import TVER
from methodologies.engine.columns import Key, Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.functions import total
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import log
from methodologies.engine.text import _
from methodologies.tools import decay, warming
from methodologies.tools.activities import ACTIVITY, subject
from methodologies.tools.own_values import has_own

SITE = Option(
    "storage_site",
    _("Where biomass decays"),
    "unmanaged_shallow",
    decay.SITES,
    help=_("It decides how much of the decay happens without air."),
    fact=True,
)
_MODEL_OPTIONS = tuple(replace(option, sources=("storage",)) for option in decay.OPTIONS)
OPTIONS = (replace(SITE, sources=("storage",)), *_MODEL_OPTIONS)

TABLE = log(
    "storage",
    _("Biomass left to decay"),
    [
        ACTIVITY,
        Key(
            "waste_type",
            _("Type of waste"),
            decay.WASTE_TYPES,
            help=_("Each type needs its measured methane potential, as the factor bmp."),
        ),
        Number(
            "mass",
            _("Mass stored"),
            "t",
            symbol="W",
            metered=True,
            aliases=("น้ำหนักสุทธิ",),
            help=_("The wet mass, as weighed."),
            amount=True,
        ),
    ],
    help=_("What goes to a disposal site, or to a moist, dense pile with at least 1.5 m³ for each m² of its surface."),
)


@equation("PE_CH4", unit="tCO2e", source=TVER.section("4.3.5"))
def anaerobic_decay(parts: Sequence[Quantity]) -> Quantity:
    """Decay without air."""
    return total(parts)


def storage_emissions(scope: Scope, activity: str) -> list[Named]:
    """One figure, or none if the activity has never stored anything."""
    records = scope.log(TABLE.name).where(activity=activity)
    decay.require_periods_for(scope, records)

    def deposits(span: Period) -> dict[str, Quantity]:
        return {part["waste_type"]: part.sum("mass") for part in records.within(span).by("waste_type")}

    mcf = decay.site_mcf(scope, str(scope.option(SITE.name)))
    methane = [
        decay.site_methane(
            scope, [carbon], correction=decay.no_correction(), mcf=mcf, decomposing=_decomposing(scope, kind)
        ).about(subject(activity), carbon)
        for kind, carbon in decay.decaying_carbon(scope, activity, deposits).items()
    ]
    return [decay.site_emissions(methane, scope.factor("gwp_ch4")).about(subject(activity))] if methane else []


def _decomposing(scope: Scope, kind: str) -> Named:
    """The tool's default is for municipal waste only. A residue needs its own value, or its methane potential."""
    for key in (kind, ""):
        if has_own(scope, "swds_docf", key) and (key or not scope.find_factor("bmp", kind)):
            return scope.factor("swds_docf", key)
    potential = scope.factor("bmp", kind)
    return decay.decomposing_fraction(potential, scope.factor("swds_f"), scope.factor("doc", kind)).about(potential)


STORED = Component(
    document=TVER,
    uses=(decay.MODEL.having(*_MODEL_OPTIONS), warming.POTENTIALS),
    tables=(TABLE,),
    sources=(
        Source(
            "storage",
            _("Decay without air"),
            _("Is any biomass dumped, or kept in piles so large and moist that it rots without air?"),
            (TABLE.name,),
            recorded(TABLE.name),
            events=True,
        ),
    ),
    options=OPTIONS,
)
