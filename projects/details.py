"""What a report says about a project beyond its calculation: the keys of `Project.details`, with their labels."""

from django.utils.translation import gettext_lazy as _

DETAILS = {
    "registration_number": _("Registration number"),
    "project_type": _("Project type"),
    "owner": _("Project owner"),
    "developer": _("Project developer"),
    "location": _("Location"),
    "coordinates": _("Coordinates"),
    "contact": _("Contact"),
    "description": _("Description"),
}
