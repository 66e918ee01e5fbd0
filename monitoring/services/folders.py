"""A project's set-up, periods and rows from a folder."""

from django.db import transaction

from methodologies.engine.columns import Reference
from methodologies.engine.dataset import Dataset
from methodologies.engine.tables import Table
from monitoring.models import OnConflict
from monitoring.services.batches import storing_batch
from monitoring.services.periods import create_period
from projects.access import Permission
from projects.models import Project, User
from projects.services.projects import create_project
from projects.writes import change


@transaction.atomic
def create_project_with_data(actor: User, dataset: Dataset) -> Project:
    """A new project, owned by the actor, with the dataset's set-up and periods and a batch for each table."""
    setup = dataset.setup
    project = create_project(
        actor,
        name=setup.name,
        methodology=setup.methodology.name,
        version=setup.methodology.version,
        scale=setup.scale,
        crediting_start=setup.crediting_start,
        crediting_years=setup.crediting_years,
        options=setup.options,
        sources=setup.sources,
        details=setup.details,
    )
    with change(actor, project, Permission.ENTER_DATA) as write:
        for period in sorted(setup.periods):
            create_period(actor, project, *period)
        tables = setup.methodology.tables

        def depth(table: Table) -> int:
            cited = {each.register for each in table.columns if isinstance(each, Reference)} - {table.name}
            return max((depth(tables[name]) + 1 for name in cited), default=0)

        for table in sorted(tables.values(), key=depth):
            if first := next(iter(dataset.rows(table)), None):
                # A folder is loaded whole. The checks warn of a ticket that stands twice in it.
                with storing_batch(write, table, first.file[:200] or table.name, on_conflict=OnConflict.ADD) as opened:
                    opened.intake.take(dataset.rows(table))
    return project
