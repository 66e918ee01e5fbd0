"""Figures held against their targets, as Markdown."""

import os
import platform
import sys
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import psutil

MEGABYTE = 10**6
_STARTED = time.monotonic()


class Line(NamedTuple):
    """`met` is None for a figure that could not be measured."""

    work: str
    target: str
    figure: str
    met: bool | None


def at_most(work: str, times: float, what: str, seconds: float, reference: float) -> Line:
    figure = f"{duration(seconds)} against {duration(reference)}: {seconds / reference:.2f} ×"
    return Line(work, f"At most {times} × {what}", figure, seconds <= times * reference)


def faster(work: str, times: float, what: str, seconds: float, reference: float) -> Line:
    figure = f"{duration(seconds)} against {duration(reference)}: {reference / seconds:.2f} × as fast"
    return Line(work, f"At least {times} × as fast as {what}", figure, seconds * times <= reference)


def memory_under(work: str, megabytes: int, peak: int) -> Line:
    return Line(work, f"Under {megabytes:,} MB", f"{peak / MEGABYTE:,.0f} MB", peak < megabytes * MEGABYTE)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.0f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.1f} µs"


def heading() -> str:
    return (
        f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB of memory, Python {platform.python_version()}. "
        f"Load average before the run: {os.getloadavg()[0]:.1f}."
    )


def markdown(lines: Iterable[Line]) -> Iterator[str]:
    measured = list(lines)
    yield "| Work | Target | Measured | |"
    yield "|---|---|---|---|"
    for work, target, figure, met in measured:
        yield f"| {work} | {target} | {figure} | {'skipped' if met is None else 'met' if met else '**missed**'} |"


def report_progress(step: str) -> None:
    print(f"{time.monotonic() - _STARTED:4.0f} s: measuring {step}", file=sys.stderr, flush=True)
