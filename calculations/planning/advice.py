"""Where credits could be gained. The search takes several calculations, so a worker does it, and only when asked."""

import logging

from django.db import InterfaceError, OperationalError

from calculations.datasets import take_snapshot
from calculations.models import Advice
from methodologies.engine.calculation import calculate
from methodologies.planning.advice import gains

logger = logging.getLogger(__name__)


def find_advice(project_id: int) -> None:
    snapshot = take_snapshot(project_id)
    if Advice.objects.filter(project=project_id, version=snapshot.version).exists():
        return
    try:
        found = [each.to_json() for each in gains(snapshot.dataset, calculate(snapshot.dataset))]
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        logger.exception("The search for gains in project %s crashed", project_id)
        found = None
    Advice.objects.update_or_create(project_id=project_id, defaults={"version": snapshot.version, "gains": found})
