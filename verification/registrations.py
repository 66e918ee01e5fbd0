"""What this app adds to the ones below it."""

from django.utils.translation import gettext_lazy as _

from monitoring.views.periods import period_panels
from monitoring.views.rows import row_panels
from projects.access import Permission
from projects.audit import inspection, wording
from projects.models import Project
from projects.navigation import Entry, project_menu, site_menu
from projects.subjects import Kind, kinds
from verification.inspection import checkpoints_hold, periods_match_reviews, steps_match_log
from verification.models import Finding
from verification.selectors.inbox import verifies


def register() -> None:
    kinds["finding"] = Kind(_("Finding"), "verification:finding", _has_finding, Permission.DISCUSS)
    site_menu.add(Entry(_("Inbox"), "verification:inbox", order=5, shown=verifies))
    project_menu.add(Entry(_("Review"), "verification:review", order=55, icon="shield-check", also=("verification:",)))
    period_panels.append((20, "verification/period_panel.html"))
    row_panels.append("verification/row_findings.html")
    inspection.project_checks.extend([steps_match_log, checkpoints_hold, periods_match_reviews])
    wording.actions.update(
        {
            "version.submitted": _("Version submitted"),
            "version.returned": _("Version returned for correction"),
            "version.withdrawn": _("Version withdrawn"),
            "finding.raised": _("Finding raised"),
            "finding.answered": _("Comment on a finding"),
            "finding.closed": _("Finding closed"),
            "finding.reopened": _("Finding reopened"),
            "opinion.positive": _("Positive opinion given"),
            "opinion.negative": _("Negative opinion given"),
            "dispatch.recorded": _("Submission to TGO recorded"),
            "issuance.recorded": _("Issued credits recorded"),
            "dispatch.corrected": _("Submission to TGO corrected"),
            "issuance.corrected": _("Issued credits corrected"),
            "materiality.set": _("Materiality threshold set"),
            "sample.drawn": _("Sample drawn"),
            "sample.ticked": _("Sampled record ticked"),
            "sample.flagged": _("Sampled record flagged"),
        }
    )
    wording.fields.update(
        {
            "version": _("Version"),
            "credits": _("Credits"),
            "finding": _("Finding"),
            "about": _("About"),
            "day": _("Date"),
            "reference": _("Reference"),
            "percent": _("Threshold (%)"),
            "seed": _("Seed"),
        }
    )


def _has_finding(project: Project, finding_id: int) -> bool:
    return Finding.objects.filter(project=project, pk=finding_id).exists()
