"""This app's part of `husk audit`: final documents are still those that were logged."""

from collections.abc import Iterator

from projects import store
from projects.models import Project
from reports.models import State


def documents_match_log(project: Project) -> Iterator[str]:
    logged = dict(project.events.filter(action="document.stored").values_list("subject", "after"))
    for document in project.documents.filter(basis="", state=State.READY).select_related("version").order_by("id"):
        if logged.pop(document.subject, None) != document.facts():
            yield f"{document.subject} ({document.kind}) is not what was logged"
        elif not store.is_intact(document.sha256, document.path_for):
            yield f"the file of {document.subject} ({document.kind}) is missing or altered"
    yield from (f"{subject} was logged, but is gone" for subject in logged)
