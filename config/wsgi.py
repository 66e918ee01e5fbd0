from django.core.handlers.wsgi import WSGIHandler
from django.urls import get_resolver

from config.bootstrap import setup_service

setup_service()
get_resolver().url_patterns  # noqa: B018 (imports every view now, not during the first request)
application = WSGIHandler()
