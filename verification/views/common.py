from django.shortcuts import get_object_or_404

from projects.models import Project
from verification.models import Version
from verification.selectors import versions_of


def version_or_404(project: Project, version_id: int) -> Version:
    version = get_object_or_404(versions_of(project), pk=version_id)
    version.project = version.period.project = project
    return version
