"""A whole project from a folder."""

from collections.abc import Callable

from django.db import transaction

from calculations.planning.services import take_from_folder
from methodologies.engine.dataset import Dataset
from monitoring.services.folders import create_project_with_data
from projects.models import Project, User

#: For programs outside Husk that take a part of a folder into the new project.
folder_takers: list[Callable[[User, Project, Dataset], None]] = []


@transaction.atomic
def create_project_from(actor: User, dataset: Dataset) -> Project:
    """A new project, owned by the actor, with the dataset's set-up, periods, rows, plan and estimate."""
    project = create_project_with_data(actor, dataset)
    take_from_folder(actor, project, dataset)
    for take in folder_takers:
        take(actor, project, dataset)
    return project
