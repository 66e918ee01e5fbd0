import pytest

from tests.support.factories import owner_of
from tests.support.figures import make_generator


@pytest.fixture
def project(db):
    return make_generator()


@pytest.fixture
def owner(project, client):
    """Signed in on `client`."""
    client.force_login(owner_of(project))
    return owner_of(project)


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """`with committed():` runs what was queued in it, as a worker would."""
    return lambda: django_capture_on_commit_callbacks(execute=True)
