import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

from config import health

logger = logging.getLogger("husk.request")

View = Callable[[HttpRequest], HttpResponse]

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",  # data: is for the two-factor QR code and icons in style sheets
        "font-src 'self'",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)


def content_security_policy(get_response: View) -> View:
    """Allow nothing inline and nothing from another host. A view may set a policy of its own."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def health_check(get_response: View) -> View:
    """Answer /healthz ahead of the host and HTTPS checks, as probes call a container by its address, in plain HTTP."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in ("/healthz", "/healthz/"):
            return get_response(request)
        report = health.report()
        response = JsonResponse(report, status=200 if report["status"] == "ok" else 503)
        response.headers["Cache-Control"] = "no-store"
        response._has_been_logged = True  # type: ignore[attr-defined]  # or Django logs each 503 as an error
        return response

    return middleware


def request_log(get_response: View) -> View:
    """Log each request by its route, not its path, which may hold an invitation or a reset token."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        if (match := request.resolver_match) and logger.isEnabledFor(logging.INFO):
            fields = {
                "method": request.method,
                "route": match.view_name,
                "project": match.kwargs.get("project_id"),
                "status": response.status_code,
                "milliseconds": round((time.monotonic() - started) * 1000),
            }
            logger.info("%s %s %s", request.method, match.view_name, response.status_code, extra={"fields": fields})
        return response

    return middleware
