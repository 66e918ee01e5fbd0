"""Keeps explanations attached that engine 1 stored under a hash of the warning's sentence.

They cannot be rewritten: the audit log holds their keys, and checkpoints sign them. So each run notes which present
key stands for which former one, and hands that on to the next.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from calculations.datasets import dataset_of_run
from calculations.models import Explanation, Run
from methodologies.engine.calculation import calculate
from methodologies.engine.checks import Check
from methodologies.engine.result import FIRST_ENGINE
from methodologies.engine.text import Message


def former_keys_after(previous: Run | None, checks: Iterable[Check]) -> dict[str, str]:
    """What the run that follows `previous` and raises `checks` must note."""
    if previous is None:
        return {}
    explained = set(Explanation.objects.filter(project=previous.project_id).values_list("key", flat=True))
    if not explained:
        return {}
    pairs = [(check.key, check.wording_key) for check in checks if check.level == "warning"]
    pairs += previous.former_keys.items()
    if previous.engine_version == FIRST_ENGINE:
        # A frozen period's warnings come back if it is returned, and only its own run has them.
        frozen = Run.objects.summaries().filter(project=previous.project_id, freezes__isnull=False)
        for run in {run.pk: run for run in (*frozen.order_by("id"), previous)}.values():
            pairs += _raised_again(run, explained)
    return {key: former for key, former in pairs if former in explained and key != former}


def _raised_again(run: Run, explained: set[str]) -> Iterator[tuple[str, str]]:
    """Pairs the run's warnings with those that its own data raises now, however they are worded by now."""
    then = [check for check in run.checks if check.level == "warning" and check.subject is None]
    if not any(check.key in explained for check in then):
        return
    now = [check for check in calculate(dataset_of_run(run)).checks if check.level == "warning"]
    for trait in (_facts, _facts_and_labels, lambda check: check.wording_key):
        present = _told_apart(now, trait)
        for shared, check in _told_apart(then, trait).items():
            if shared in present:
                yield present[shared].key, check.key


def _told_apart(checks: Sequence[Check], trait: Callable[[Check], Hashable]) -> dict[Hashable, Check]:
    """Those that are alone in their trait. An explanation is better lost than given to the wrong warning."""
    groups = defaultdict(list)
    for check in checks:
        groups[trait(check)].append(check)
    return {shared: group[0] for shared, group in groups.items() if len(group) == 1}


def _facts(check: Check) -> str:
    return replace(check, subject=()).key


def _facts_and_labels(check: Check) -> str:
    return replace(check, message=Message("", **check.message.params)).wording_key
