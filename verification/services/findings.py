"""Raising, discussing and closing findings."""

from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod
from monitoring.models.periods import FINAL
from projects.access import Permission, permissions_of
from projects.errors import Conflict
from projects.models import User
from projects.services.evidence import store_evidence
from projects.writes import change
from verification.models import Comment, Finding, FindingClass
from verification.selectors import findings_of
from verification.selectors.subjects import find_subject
from verification.services.steps import clean_text, log_step, notify


def raise_finding(actor: User, period: MonitoringPeriod, kind: str, title: str, text: str, about: str = "") -> Finding:
    """On the period's newest version. `about` is a record, entry, factor or node, or else the period as a whole."""
    with change(actor, period.project, Permission.VERIFY) as write:
        period.refresh_from_db()
        version = period.versions.last()
        if version is None or period.status in FINAL:
            raise Conflict(_("Findings can be raised only between a period's submission and its verification."))
        if kind not in FindingClass.values:
            raise InputError(Problem(Message("Choose a class of finding."), column="kind"))
        about = about or period.subject
        if find_subject(version, about) is None:
            raise Conflict(_("What this finding is about is not part of the project, or not of this version."))
        finding = Finding.objects.create(
            project=write.project,
            author=actor,
            version=version,
            number=Finding.objects.filter(project=write.project).count() + 1,
            kind=kind,
            about=about,
            title=" ".join(clean_text(title, "title", 200).split()),
            text=clean_text(text, "text"),
        )
        log_step(write, "finding.raised", finding, finding.subject, finding.text, finding=str(finding), about=about)
        notify(write, "finding.raised", version, finding.get_absolute_url(), finding=finding, text=finding.text)
    return finding


def answer_finding(actor: User, finding: Finding, text: str, file: File[Any] | None = None) -> Comment:
    return _comment(actor, finding, "answered", text, file)


def close_finding(actor: User, finding: Finding, text: str, file: File[Any] | None = None) -> Comment:
    return _comment(actor, finding, "closed", text, file)


def reopen_finding(actor: User, finding: Finding, text: str, file: File[Any] | None = None) -> Comment:
    return _comment(actor, finding, "reopened", text, file)


def is_settled(finding: Finding) -> bool:
    """Whether its discussion is over for good. A forward-looking finding outlives its period."""
    return not finding.looks_forward and finding.version.period.status in FINAL


def _comment(actor: User, finding: Finding, action: str, text: str, file: File[Any] | None) -> Comment:
    permission = Permission.DISCUSS if action == "answered" else Permission.VERIFY
    text = clean_text(text, "text")
    with transaction.atomic():
        evidence = store_evidence(actor, finding.project, file, subject=finding.subject) if file else None
        with change(actor, finding.project, permission) as write:
            finding = findings_of(write.project).get(pk=finding.pk)
            if is_settled(finding):
                raise Conflict(_("This finding's period has been verified, so its discussion is over."))
            if finding.is_open == (action == "reopened"):
                raise Conflict(_("This finding is open.") if finding.is_open else _("This finding has been closed."))
            comment = Comment.objects.create(
                project=write.project,
                author=actor,
                finding=finding,
                action=action,
                leaves_open=action != "closed",
                by_verifier=Permission.VERIFY in permissions_of(actor, write.project),
                text=text,
                evidence=evidence,
            )
            log_step(write, f"finding.{action}", comment, finding.subject, text, finding=str(finding))
            notify(write, f"finding.{action}", finding.version, finding.get_absolute_url(), finding=finding, text=text)
    return comment
