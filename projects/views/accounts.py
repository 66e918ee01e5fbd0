from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from projects.access import SignedInRequest
from projects.accounts import OPENED_INVITATION
from projects.errors import Conflict
from projects.forms.accounts import ProfileForm
from projects.models import User
from projects.models.people import LANGUAGES
from projects.services.invitations import accept_invitation, find_invitation
from projects.views.common import posted


@require_POST
def switch_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if isinstance(request.user, User) and language in LANGUAGES:
        request.user.language = language
        request.user.save(update_fields=["language"])
    return set_language(request)


@login_required
def profile(request: SignedInRequest) -> HttpResponse:
    form = ProfileForm(posted(request), instance=User.objects.get(pk=request.user.pk))
    if form.is_valid():
        form.instance.save(update_fields=form.fields)
        with translation.override(form.instance.language or translation.get_language()):
            messages.success(request, _("Saved."))
        response = redirect("projects:profile")
        if not form.instance.language:
            response.delete_cookie(settings.LANGUAGE_COOKIE_NAME)
        return response
    return render(request, "projects/profile.html", {"form": form})


def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    found = find_invitation(secret)
    if found is None:
        return render(request, "projects/invitation_closed.html", status=404)
    if not isinstance(request.user, User):
        request.session[OPENED_INVITATION] = secret
    elif request.method == "POST":
        try:
            accept_invitation(request.user, found)
        except Conflict as conflict:
            messages.error(request, str(conflict))
        else:
            messages.success(request, _("You have joined %(project)s.") % {"project": found.project})
            return redirect(found.project)
    return render(request, "projects/invitation.html", {"invitation": found})
