from calculations.datasets import dataset_of
from monitoring.selectors.applicability import Asked, questions_in
from projects.models import Project


def questions_of(project: Project) -> list[Asked]:
    """Which conditions apply can depend on the records and on the library's factors."""
    return questions_in(project, dataset_of(project))
