"""A submission queues its PDFs, which would cost every test of a review many seconds. Tests must ask for that."""

import pytest


@pytest.fixture(autouse=True)
def _no_documents_unasked(request, monkeypatch):
    if "documents_follow_submission" not in request.fixturenames:
        monkeypatch.setattr("reports.services.want_next_final", lambda: None)


@pytest.fixture
def documents_follow_submission():
    """Leaves submissions and opinions to queue their documents, as they do on a site."""
