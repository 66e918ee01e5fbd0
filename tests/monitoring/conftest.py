import pytest

from tests.support.factories import owner_of
from tests.support.records import make_plant


@pytest.fixture
def plant(db):
    return make_plant()


@pytest.fixture
def owner(plant):
    return owner_of(plant)


@pytest.fixture
def signed_in(client, owner):
    client.force_login(owner)
    return client
