from django.shortcuts import get_object_or_404, redirect

from projects.access import Permission, project_view
from verification.models import Version


@project_view(Permission.VIEW)
def version(request, project, version_id):
    return redirect(get_object_or_404(Version, project=project, pk=version_id).period)
