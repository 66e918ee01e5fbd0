"""Where django-allauth is fitted to Husk."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.http import HttpRequest
from django.utils import translation

from projects import mail
from projects.display import moment
from projects.models import Invitation, Organisation, User
from projects.services.invitations import find_invitation

#: The session key under which the secret of an opened invitation waits for the sign-up.
OPENED_INVITATION = "opened_invitation"

_SILENT = {"account/messages/logged_in.txt", "account/messages/logged_out.txt"}


def opened_invitation(request: HttpRequest) -> Invitation | None:
    secret = request.session.get(OPENED_INVITATION)
    return find_invitation(secret) if secret else None


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        user.name = form.cleaned_data["name"]
        user.language = translation.get_language() or ""
        user.organisation = form.joins or Organisation.objects.create(name=form.cleaned_data["organisation"])
        if form.invitation and not settings.EMBEDDED:
            # The link reached them at this address. (An embedded site shows it to the inviter instead.)
            self.stash_verified_email(request, form.invitation.email)
        super().save_user(request, user, form, commit)
        return user

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        language = getattr(context.get("user"), "language", "") or translation.get_language()
        site = {"name": "Husk", "domain": settings.SITE_URL}
        with translation.override(language):
            if "timestamp" in context:
                context = {**context, "timestamp": moment(context["timestamp"])}
            message = self.render_mail(template_prefix, email, {**context, "email": email, "current_site": site})
        mail.queue(email, message.subject, message.body)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str | None = None, *args: Any, **kwargs: Any
    ) -> None:
        if message_template not in _SILENT:
            super().add_message(request, level, message_template, *args, **kwargs)
