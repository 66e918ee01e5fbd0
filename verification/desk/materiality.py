"""The CDM's materiality thresholds. They were seen only second-hand, and TGO's own were not found."""

from collections.abc import Sequence
from decimal import Decimal

from methodologies.engine.result import SliceResult

_BY_SCALE = {"micro": Decimal(10), "small": Decimal(5)}


def default_threshold(scale: str, slices: Sequence[SliceResult]) -> Decimal:
    """In per cent. A large project's depends on its reductions in a year, to which the period's are scaled."""
    if scale in _BY_SCALE:
        return _BY_SCALE[scale]
    years = sum(
        Decimal(each.span.days) / each.span.start.replace(month=12, day=31).timetuple().tm_yday for each in slices
    )
    yearly = sum((each.values["ER"] or 0 for each in slices), Decimal(0)) / years
    return Decimal("0.5") if yearly >= 500_000 else Decimal(1) if yearly > 300_000 else Decimal(2)
