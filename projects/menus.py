"""This app's own menu entries and kinds of subject."""

from django.utils.translation import gettext_lazy as _

from projects.navigation import Entry, project_menu, site_menu
from projects.subjects import Kind, kinds


def register() -> None:
    project_menu.add(Entry(_("Evidence"), "projects:evidence", 70, "paperclip", also=("projects:attachments",)))
    project_menu.add(Entry(_("Audit log"), "projects:audit", 80, "scroll-text"))
    project_menu.add(Entry(_("Members"), "projects:members", 90, "users", also=("projects:tokens",)))
    project_menu.add(Entry(_("Settings"), "projects:settings", 100, "settings"))
    site_menu.add(Entry(_("Site log"), "projects:site_audit", 40, shown=lambda user: user.is_administrator))
    kinds["project"] = Kind(_("Project"), exists=lambda project, key: key == project.pk)
    kinds["user"] = Kind(_("Person"))
    kinds["token"] = Kind(_("API token"))
    kinds["evidence"] = Kind(_("File"), "projects:evidence_file")
