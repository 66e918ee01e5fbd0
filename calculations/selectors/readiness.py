"""Whether a period may be submitted: its figures are current, no error remains and every warning is explained."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from calculations.models import Explanation, Run
from calculations.selectors.standing import PeriodFigures, standing_of
from methodologies.engine.checks import Check, Level
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod
from projects.models import Project


@dataclass(frozen=True)
class Readiness:
    figures: PeriodFigures
    explanations: Mapping[str, Explanation]

    @property
    def run(self) -> Run | None:
        return self.figures.run

    @property
    def ready(self) -> bool:
        return self.figures.current and self.figures.credits is not None and not self.errors and not self.unexplained

    @cached_property
    def errors(self) -> list[Check]:
        errors = self._of_level("error")
        if not errors and self.figures.slices and self.figures.credits is None:
            cause = Message(
                "An earlier period lacks data, so the deficit that it passes on is unknown. Complete it first."
            )
            return [Check("error", "earlier-period-incomplete", cause, self.figures.period.start)]
        return errors

    @property
    def warnings(self) -> list[Check]:
        return self._of_level("warning")

    @property
    def notes(self) -> list[Check]:
        return self._of_level("note")

    @cached_property
    def unexplained(self) -> list[Check]:
        return [check for check in self.warnings if check.key not in self.explanations]

    def _of_level(self, level: Level) -> list[Check]:
        return [check for check in self.figures.checks if check.level == level]


def explanations_of(project: Project, as_of: int | None = None, run: Run | None = None) -> dict[str, Explanation]:
    """The newest for each `Check.key` of a run, or of the newest run: now, or at a `Freeze.explanation_watermark`."""
    given = Explanation.objects.filter(project=project).select_related("author").order_by("id")
    stored = {each.key: each for each in (given if as_of is None else given.filter(id__lte=as_of))}
    if stored and run is None:
        run = Run.objects.summaries().filter(project=project).order_by("id").last()
    return under_keys_of(run, stored)


def under_keys_of(run: Run | None, stored: Mapping[str, Explanation]) -> dict[str, Explanation]:
    """Explanations by the key that they were stored under, and also by the run's key where that is another."""
    former_keys = run.former_keys if run and stored else {}
    return {key: stored[former] for key, former in former_keys.items() if former in stored} | dict(stored)


def readiness_from(project: Project, figures: PeriodFigures) -> Readiness:
    as_of = figures.freeze.explanation_watermark if figures.freeze else None
    return Readiness(figures, explanations_of(project, as_of, figures.run))


def readiness_of(project: Project, period: MonitoringPeriod) -> Readiness:
    figures = standing_of(project).figures_of(period.pk)
    return readiness_from(project, figures or PeriodFigures(period, None, current=False))
