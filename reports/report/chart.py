"""The geometry of the chart of baseline, project and leakage emissions and credits by year."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext_noop

from methodologies.engine.declarations import TOTALS
from projects import display
from reports.report.figures import Year

_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 676, 18, 222
_EMISSIONS = TOTALS[:3]
_COLOURS = ("#8a9a93", "#c9822b", "#7a4a8c", "#1f6b4a")
_WIDEST_BAR = 56
_NARROWEST_LABELLED = 30


class Bar(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    colour: str
    label: str

    @property
    def middle(self) -> int:
        return self.x + self.width // 2


class Chart(NamedTuple):
    bars: list[Bar]
    levels: list[tuple[int, str]]
    names: list[tuple[int, str]]
    zero: int
    key: list[tuple[str, str]]


def bar_chart(years: Sequence[Year]) -> Chart | None:
    groups = [[*(year.values[term.name] for term in _EMISSIONS), year.credits] for year in years]
    known = [float(value) for group in groups for value in group if value is not None]
    if not any(known):
        return None
    step = _round_step(max(*known, 0) - min(*known, 0))
    lowest, highest = math.floor(min(*known, 0) / step), math.ceil(max(*known, 0) / step)

    def level(value: float) -> int:
        return round(_BOTTOM - (value / step - lowest) / (highest - lowest) * (_BOTTOM - _TOP))

    room = (_RIGHT - _LEFT) / len(groups)
    width = max(min(int(room / 4.6), _WIDEST_BAR), 3)
    middles = [round(_LEFT + room * (index + 0.5)) for index in range(len(groups))]
    bars = []
    for middle, group in zip(middles, groups, strict=True):
        for position, (value, colour) in enumerate(zip(group, _COLOURS, strict=True)):
            if value is not None:
                top, bottom = sorted((level(float(value)), level(0)))
                label = display.number(value, 0) if width >= _NARROWEST_LABELLED else ""
                bars.append(Bar(middle + (position - 2) * width + 1, top, width - 2, bottom - top, colour, label))
    levels = [(level(count * step), display.number(count * step)) for count in range(lowest, highest + 1)]
    names = [(middle, display.year(year.result.span.start)) for middle, year in zip(middles, years, strict=True)]
    labels = [*(term.label for term in _EMISSIONS), gettext_noop("Credits")]
    return Chart(bars, levels, names, level(0), list(zip(_COLOURS, labels, strict=True)))


def _round_step(extent: float) -> float:
    """1, 2 or 5 times a power of ten, giving about five grid lines."""
    power = 10.0 ** math.floor(math.log10(extent / 5))
    return next(multiple * power for multiple in (1, 2, 5, 10) if multiple * power >= extent / 5)
