import pytest

from tests.support.factories import make_project, make_user


@pytest.fixture
def owner(db):
    return make_user()


@pytest.fixture
def project(owner):
    return make_project(owner)


@pytest.fixture
def owners_client(client, owner):
    client.force_login(owner)
    return client


@pytest.fixture
def committed(django_capture_on_commit_callbacks):
    """Within `with committed():`, what waits for the commit runs at the end."""
    return lambda: django_capture_on_commit_callbacks(execute=True)
