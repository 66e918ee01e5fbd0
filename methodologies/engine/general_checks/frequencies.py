"""Monitoring frequencies, sample counts and gaps in continuous data."""

from methodologies.engine.periods import ONE_DAY, Period
from methodologies.engine.schedule import intervals
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _, verbatim

INTERVALS = {
    "minute": _("every minute"),
    "hour": _("every hour"),
    "day": _("every day"),
    "week": _("every week"),
    "month": _("every month"),
    "quarter": _("every three months"),
    "half-year": _("every six months"),
    "year": _("every year"),
}
_MOST_LISTED = 6


def records_are_frequent_enough(scope: Scope) -> None:
    for table in scope.methodology.tables.values():
        frequency = table.frequency
        if not (table.is_log and frequency):
            continue
        for series in scope.log(table.name).by(*frequency.per):
            short = _joined([due.records.span for due in intervals(series) if not due.met])
            if not short:
                continue
            spans = [Message("{start} to {end}", start=span.start, end=span.end) for span in short[:_MOST_LISTED]]
            if len(short) > _MOST_LISTED:
                spans.append(Message("and {count} more", count=len(short) - _MOST_LISTED))
            what = verbatim(Message(table.label), *series.subject)
            every, source = Message(INTERVALS[frequency.every]), frequency.source.message
            if frequency.continuous:
                cause = Message(
                    "{what}: a record is needed {every} ({source}), but there are gaps: {spans}.",
                    what=what,
                    every=every,
                    source=source,
                    spans=spans,
                )
            else:
                cause = Message(
                    "{what}: {source} asks for {count} or more {every}, but there are too few in: {spans}.",
                    what=what,
                    count=frequency.samples,
                    every=every,
                    source=source,
                    spans=spans,
                )
            scope.flag("warning", "data-gap" if frequency.continuous else "too-few-samples", cause, series.fix)


def _joined(spans: list[Period]) -> list[Period]:
    joined: list[Period] = []
    for span in spans:
        if joined and joined[-1].end + ONE_DAY == span.start:
            joined[-1] = Period(joined[-1].start, span.end)
        else:
            joined.append(span)
    return joined
