"""What a version holds besides its figures."""

from django.utils.translation import gettext as _

from methodologies.engine.dataset import Setup
from methodologies.engine.factors import STATUSES, FactorValue
from methodologies.engine.tables import Table
from methodologies.engine.trace import Node
from monitoring.models import LogDay
from projects import display
from projects.models import RegisterEntry
from projects.models.project import Scale
from verification.models import Version


def tables_of(version: Version, setup: Setup) -> list[Table]:
    """Those that its set-up needs, and any other that has had rows."""
    logs = LogDay.objects.filter(project=version.project_id, day__range=version.span).order_by()
    entries = RegisterEntry.objects.filter(project=version.project_id, id__lte=version.run.entry_watermark)
    held = {*logs.values_list("table", flat=True).distinct(), *entries.values_list("table", flat=True).distinct()}
    needed = setup.methodology.tables_for(setup)
    return [table for name, table in setup.methodology.tables.items() if table in needed or name in held]


def factors_of(version: Version) -> list[tuple[Node, FactorValue, str]]:
    """Each value once, with the first node that uses it and the label of its status."""
    roots = (root for each in version.slices for root in each.nodes.values())
    used: dict[FactorValue, Node] = {}
    for node in version.run.result.trace.under(roots, deciding_only=False):
        if node.kind == "factor":
            used.setdefault(FactorValue.from_json(node.details["used"]), node)
    ordered = sorted(used, key=lambda value: (value.factor, value.key, value.year or 0))
    return [(used[value], value, STATUSES[value.status]) for value in ordered]


def settings_of(setup: Setup) -> list[tuple[str, str]]:
    start, end = setup.crediting_period()
    listed = [
        (_("Name"), setup.name),
        (_("Methodology"), f"{setup.methodology.name.upper()} {setup.methodology.version}"),
        (_("Project scale"), str(Scale(setup.scale).label)),
        (_("Crediting period"), f"{display.day(start)} \N{EN DASH} {display.day(end)}"),
    ]
    for option in setup.methodology.options:
        value = setup.option(option.name)
        said = display.say(option.choices[str(value)]) if option.choices else _("Yes") if value else _("No")
        listed.append((display.say(option.label), said))
    if setup.sources is not None:
        labels = (display.say(source.label) for source in setup.methodology.sources if source.name in setup.sources)
        listed.append((_("Emission sources"), ", ".join(labels) or display.ABSENT))
    return listed
