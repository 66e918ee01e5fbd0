from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from config.tasks import forget_expired_sessions
from tests.support.factories import make_user


def test_a_real_worker_runs_a_task_on_the_tests_database(site):
    for name, days in (("expired", -1), ("live", 1)):
        Session.objects.create(session_key=name, expire_date=timezone.now() + timedelta(days=days))

    forget_expired_sessions.delay()
    site.wait_until_idle()

    assert list(Session.objects.values_list("session_key", flat=True)) == ["live"]


def test_a_browser_reaches_the_site_as_a_user(open_page):
    page = open_page(make_user())
    assert page.goto("/healthz").json()["status"] == "ok"
    assert Session.objects.count() == 1
