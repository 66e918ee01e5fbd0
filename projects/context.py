from django.http import HttpRequest

from projects.models import User
from projects.models.people import LANGUAGES
from projects.navigation import project_menu, site_menu


def layout(request: HttpRequest) -> dict[str, object]:
    """What the page frame needs. The menus are callables, so a fragment that shows none pays for none."""
    context: dict[str, object] = {"language_names": LANGUAGES}
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return context
    route = request.resolver_match.view_name if request.resolver_match else ""
    context["site_menu"] = lambda: site_menu.links(user, route)
    if member := getattr(request, "member", None):
        permissions = request.permissions  # type: ignore[attr-defined]
        context |= {
            "project": member.project,
            "member": member,
            "can": dict.fromkeys(permissions, True),
            "project_menu": lambda: project_menu.links(user, route, member.project_id),
        }
    return context
