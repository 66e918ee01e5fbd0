import pytest

from tests.support.factories import owner_of
from tests.support.reviews import submit, verifier_of
from tests.verification.plant import make_period


@pytest.fixture
def period(db):
    return make_period()


@pytest.fixture
def project(period):
    return period.project


@pytest.fixture
def owner(project):
    return owner_of(project)


@pytest.fixture
def verifier(project):
    return verifier_of(project)


@pytest.fixture
def version(period):
    return submit(period)
