"""Publishing a factor: a draft, a preview of its effect on every open period, and then the value for good."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.library import ListedFactor, concerns, factors_named
from calculations.models import FactorDraft, FactorTrial, PublishedFactor
from calculations.services.trials import factor_effects
from calculations.signals import factor_published, trials_wanted
from methodologies.catalogue import all_methodologies
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.factors import STATUSES, FactorValue
from methodologies.engine.text import Message
from methodologies.reading.limits import check_size, refusal
from monitoring.models.periods import UNLOCKED
from projects import store
from projects.access import require_administrator
from projects.errors import Conflict
from projects.models import Project, User
from projects.services.evidence import clean_name
from projects.writes import site_change

logger = logging.getLogger(__name__)

PUBLISHED_STATUSES = {name: label for name, label in STATUSES.items() if name != "own"}
DRAFTS_KEPT_FOR = timedelta(days=7)

_YEARS = range(1900, 2200)


def draft_factor(actor: User, value: FactorValue, document: File[Any]) -> FactorDraft:
    """Check a value, keep its source document and start the preview. No project's figures change yet."""
    require_administrator(actor)
    if problems := list(_problems(value)):
        raise InputError(*problems)
    name = clean_name(document.name or "")
    if not document.size:
        raise refusal(Message("This file is empty."), name)
    check_size(document.size, name)
    sha256 = store.keep(document)
    with site_change(actor):
        draft = FactorDraft.objects.create(
            value=replace(value, reference="").to_json(),
            document_name=name,
            document_sha256=sha256,
            library_watermark=_newest_published(),
            author=actor,
        )
        _start_trials(draft)
    return draft


def preview_again(actor: User, draft: FactorDraft) -> None:
    with site_change(actor):
        _reread(draft)
        draft.library_watermark = _newest_published()
        draft.save(update_fields=["library_watermark"])
        draft.trials.all().delete()
        _start_trials(draft)


def discard_draft(actor: User, draft: FactorDraft) -> None:
    with site_change(actor):
        draft.delete()


def run_trial(trial_id: int) -> None:
    waiting = FactorTrial.objects.filter(pk=trial_id, effects__isnull=True)
    if trial := waiting.select_related("draft").first():
        try:
            effects = factor_effects(trial.project_id, trial.draft.as_value())
        except Exception:
            logger.exception("The preview of a factor crashed on project %s", trial.project_id)
            waiting.update(effects=[], failed=True)
        else:
            waiting.update(effects=[effect.to_json() for effect in effects])


def publish_factor(actor: User, draft: FactorDraft) -> PublishedFactor:
    """From this commit on, the run of every project that can use the value is stale. Frozen runs stay as they are."""
    with site_change(actor) as write:
        _reread(draft)
        if is_outdated(draft):
            raise Conflict(_("Another value was published after this preview. Work the preview out again."))
        if draft.trials.filter(effects__isnull=True).exists():
            raise Conflict(_("The preview is not finished yet."))
        fields = {name: held for name, held in draft.value.items() if name != "reference"}
        published = PublishedFactor.objects.create(
            **fields, document_name=draft.document_name, document_sha256=draft.document_sha256, published_by=actor
        )
        write.log("factor.published", subject=published.subject, after=published.facts())
        project_ids = list(_projects_using(draft.as_value()).values_list("id", flat=True))
        draft.delete()
        transaction.on_commit(partial(factor_published.send_robust, PublishedFactor, project_ids=project_ids))
    return published


def is_outdated(draft: FactorDraft) -> bool:
    return draft.library_watermark != _newest_published()


def prune_drafts() -> None:
    FactorDraft.objects.filter(created_at__lt=timezone.now() - DRAFTS_KEPT_FOR).delete()


def _reread(draft: FactorDraft) -> None:
    try:
        draft.refresh_from_db()
    except FactorDraft.DoesNotExist:
        raise Conflict(_("This value has been published already.")) from None


def _newest_published() -> int:
    return PublishedFactor.objects.aggregate(newest=Max("id"))["newest"] or 0


def _projects_using(value: FactorValue) -> QuerySet[Project]:
    using = Q(pk=0)
    for each in all_methodologies():
        if concerns(value, each):
            using |= Q(methodology=each.name, version=each.version)
    return Project.objects.filter(using)


def _start_trials(draft: FactorDraft) -> None:
    projects = _projects_using(draft.as_value()).filter(periods__status__in=UNLOCKED).distinct()
    trials = FactorTrial.objects.bulk_create(FactorTrial(draft=draft, project=project) for project in projects)
    transaction.on_commit(partial(trials_wanted.send_robust, FactorDraft, trial_ids=[trial.pk for trial in trials]))


def _problems(value: FactorValue) -> Iterator[Problem]:
    declared = [each.factor(value.factor) for each in all_methodologies() if concerns(value, each)]
    if not declared:
        yield Problem(Message("No such methodology has a factor '{name}'.", name=value.factor), column="methodology")
    faults = (factor.fault(value.value, value.unit) for factor in declared)
    yield from (Problem(fault, column="value") for fault in dict.fromkeys(faults) if fault)
    faults = (_key_fault(value, listed) for listed in factors_named(value.factor) if listed.reached_by(value))
    yield from (Problem(fault, column="key") for fault in dict.fromkeys(faults) if fault)
    if value.version and not value.methodology:
        yield Problem(Message("Say which methodology this is a version of."), column="methodology")
    for column, year in (("year", value.year), ("until", value.until)):
        if year is not None and year not in _YEARS:
            yield Problem(Message("Give a year such as 2024."), column=column)
    if value.year and value.until and value.until < value.year:
        yield Problem(Message("The last year cannot come before the first."), column="until")
    if value.status not in PUBLISHED_STATUSES:
        yield Problem(Message("Say how well the value is sourced."), column="status")
    if not value.source.strip():
        yield Problem(Message("Name the announcement or report that gives the value."), column="source")


def _key_fault(value: FactorValue, listed: ListedFactor) -> Message | None:
    """A value under a key that nothing looks up would be published and never used."""
    if not listed.keys:
        return Message("This factor has no kinds. Leave this empty.") if value.key else None
    if value.key or any(not each.value.key for each in listed.values(())):
        return None
    return Message("This factor has kinds. Say which one the value is for.")
