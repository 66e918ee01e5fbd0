"""The answer to an unhandled error. A failed database or file store gives 503, so that a sender knows to repeat."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults

from projects.errors import StoreUnavailable

_RETRY_SECONDS = "5"


def server_error(request: HttpRequest) -> HttpResponse:
    match sys.exception():
        case OperationalError() | InterfaceError():
            cause = _("The database is not answering. A change is saved either whole or not at all. Try again shortly.")
        case StoreUnavailable() as error:
            cause = str(error)
        case _:
            return defaults.server_error(request)
    headers = {"Retry-After": _RETRY_SECONDS}
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": cause}, status=503, headers=headers)
    # Without the request, whose user would have to be read from the database.
    return HttpResponse(render_to_string("503.html", {"cause": cause}), status=503, headers=headers)
