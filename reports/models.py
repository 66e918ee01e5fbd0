from typing import IO

import pgtrigger
from django.core.files.storage import default_storage
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from monitoring.models import MonitoringPeriod
from projects import store
from projects.models import Project
from projects.triggers import no_truncate
from verification.models import Version


class Kind(models.TextChoices):
    REPORT_TH = "report_th", _("Report in Thai (PDF)")
    REPORT_EN = "report_en", _("Report in English (PDF)")
    WORKBOOK = "workbook", _("Calculation workbook (Excel)")
    PACK = "pack", _("Submission pack (zip)")
    OPINION_TH = "opinion_th", _("Findings and opinion in Thai (PDF)")
    OPINION_EN = "opinion_en", _("Findings and opinion in English (PDF)")


CLAIM_KINDS = (Kind.REPORT_TH, Kind.REPORT_EN, Kind.WORKBOOK, Kind.PACK)
OPINION_KINDS = (Kind.OPINION_TH, Kind.OPINION_EN)
FILE_NAMES: dict[str, str] = {
    Kind.REPORT_TH: "report-th.pdf",
    Kind.REPORT_EN: "report-en.pdf",
    Kind.WORKBOOK: "calculation.xlsx",
    Kind.PACK: "pack.zip",
    Kind.OPINION_TH: "opinion-th.pdf",
    Kind.OPINION_EN: "opinion-en.pdf",
}


class State(models.TextChoices):
    WAITING = "waiting", _("Waiting for its turn")
    WORKING = "working", _("Being prepared")
    READY = "ready", _("Ready to download")
    FAILED = "failed", _("Could not be prepared")


UNFINISHED = (State.WAITING, State.WORKING)


class Failure(models.TextChoices):
    NO_FIGURES = "no_figures", _("The period cannot be calculated yet. The checks page says what is missing.")
    STORE = "store", _("The file store is not answering, or a file in it is damaged. Try again shortly.")
    CRASHED = "crashed", _("Husk could not finish it. Try again, and tell the administrator if it fails again.")


class Document(models.Model):
    """A file that the worker makes. One with no `basis` is final: it is stored once, and then cannot change.

    A draft's `basis` names the state of the project at which it was asked for, so that it is reused only until then.
    """

    project = models.ForeignKey(Project, models.PROTECT, related_name="documents")
    period = models.ForeignKey(MonitoringPeriod, models.CASCADE, related_name="documents", db_index=False)
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="documents")
    kind = models.CharField(max_length=20, choices=Kind)
    basis = models.CharField(max_length=120, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    # Counted before the work, so that a document that kills its worker is given up.
    starts = models.PositiveSmallIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)
    size = models.PositiveBigIntegerField(default=0)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=["period", "version", "kind", "basis"], nulls_distinct=False, name="document_is_made_once"
            ),
        )
        indexes = (models.Index(fields=["state", "updated_at"]),)
        triggers = (
            pgtrigger.Protect(
                name="final_is_kept",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__basis="", old__state="ready"),
            ),
            no_truncate(),
        )

    def __str__(self) -> str:
        return f"{self.kind} of period {self.period_id}"

    def get_absolute_url(self) -> str:
        return reverse("reports:download", args=[self.project_id, self.pk])

    @property
    def is_final(self) -> bool:
        return not self.basis

    @property
    def is_ready(self) -> bool:
        return self.state == State.READY

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED

    @property
    def subject(self) -> str:
        return f"document:{self.pk}"

    @property
    def folder(self) -> str:
        return f"reports/{self.pk}"

    @property
    def path(self) -> str:
        return self.path_for(self.sha256)

    def path_for(self, sha256: str) -> str:
        """By digest, so that a worker that has lost its lock cannot write over the file of the one that finished."""
        return f"{self.folder}/{sha256}"

    def facts(self) -> dict[str, object]:
        """What the audit log records of a final one."""
        number = self.version.number if self.version else None
        return {"file": FILE_NAMES[self.kind], "version": number, "sha256": self.sha256, "size": self.size}

    def open(self) -> IO[bytes]:
        with store.reading(self.path, str(Failure.STORE.label)):
            return default_storage.open(self.path, "rb")
