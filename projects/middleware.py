from collections.abc import Callable
from urllib.parse import urlsplit

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from methodologies.reading.limits import LARGEST_FILE, MEGABYTE

Handler = Callable[[HttpRequest], HttpResponse]

_ROOM_FOR_FIELDS = MEGABYTE


def chosen_language(get_response: Handler) -> Handler:
    """A language that the person has chosen wins over their browser's, on every device."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
            request.LANGUAGE_CODE = language
        return get_response(request)

    return middleware


def limit_request_size(get_response: Handler) -> Handler:
    """Refuse an upload past the limit before it is written to disk, which Django would do for anyone, at any size."""

    def middleware(request: HttpRequest) -> HttpResponse:
        stated = request.META.get("CONTENT_LENGTH") or ""
        if not (str(stated).isdecimal() and int(stated) > LARGEST_FILE + _ROOM_FOR_FIELDS):
            return get_response(request)
        cause = _("One request can carry at most %(most)s MB. Nothing was saved.") % {"most": LARGEST_FILE // MEGABYTE}
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": cause}, status=413)
        return render(request, "413.html", {"cause": cause}, status=413)

    return middleware


def whole_page_sign_in(get_response: Handler) -> Handler:
    """When a session ends under an open page, leave the page, lest htmx swap the sign-in form into a corner of it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if "HX-Request" in request.headers and response.get("Location", "").startswith(reverse("account_login")):
            page = urlsplit(request.headers.get("HX-Current-URL", "/")).path
            return HttpResponseClientRedirect(redirect_to_login(page).url)
        return response

    return middleware
