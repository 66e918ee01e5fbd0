"""What a finding is about, in words and as a link."""

from typing import NamedTuple

from django.urls import reverse

from calculations.links import node_url
from calculations.models import PublishedFactor
from monitoring.cells import summary_of
from monitoring.models import Record
from projects import display
from projects.models import RegisterEntry, Revision
from verification.models import Version

_REVISIONS: dict[str, type[Revision]] = {"record": Record, "entry": RegisterEntry}


class About(NamedTuple):
    label: str
    url: str


def find_subject(version: Version, subject: str) -> About | None:
    """As the version had it. A row that was added later is given as it was first entered."""
    kind, _, key = subject.partition(":")
    if subject == version.period.subject:
        return About(str(version.period), version.get_absolute_url())
    if kind == "node" and (node := version.run.result.trace.get(key)):
        words = " · ".join(display.say(part) for part in (node.label, node.subject) if part)
        return About(f"{words} ({node.symbol})", node_url(version.project_id, key, version.run.pk))
    if not (key.isascii() and key.isdecimal() and len(key) < 19 and key == str(int(key))):
        return None
    if kind == "factor" and (factor := PublishedFactor.objects.filter(pk=key).first()):
        return About(str(factor), reverse("calculations:factor_published", args=[key]))
    if kind in _REVISIONS:
        history = _REVISIONS[kind].objects.filter(project=version.project_id).history_of(int(key))
        watermark = version.run.record_watermark if kind == "record" else version.run.entry_watermark
        row = history.filter(pk__lte=watermark).last() or history.first()
        if row and row.subject == subject:
            words = f"{display.say(row.declaration.label)}: {summary_of(row.declaration, row.as_row())}"
            return About(words, row.get_absolute_url())
    return None
