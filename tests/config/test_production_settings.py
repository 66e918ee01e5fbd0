"""These only load settings. None connects to anything."""

import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

from tests.support.commands import husk


@pytest.fixture
def variables(tmp_path):
    return {
        "HUSK_ENV": "production",
        "HUSK_DATA": str(tmp_path),
        "HUSK_SECRET_KEY": "$0123456789abcdef" * 4,
        "HUSK_SITE_URL": "https://husk.example",
        "HUSK_DATABASE_URL": f"postgresql:///husk?host={tmp_path}",
        "HUSK_REDIS_URL": "redis://redis.example",
        "HUSK_EMAIL_URL": "smtp+tls://user:p%40ss@mail.example",
    }


@pytest.fixture
def load(variables, monkeypatch):
    def load_with(**changes):
        for name, value in (variables | changes).items():
            monkeypatch.setenv(name, value)
        return runpy.run_module("config.settings.production")

    return load_with


@pytest.mark.parametrize(
    ("name", "value", "named"),
    [
        *((f"HUSK_{name}", "", f"HUSK_{name}") for name in ("SECRET_KEY", "SITE_URL", "DATABASE_URL", "REDIS_URL")),
        ("HUSK_EMAIL_URL", "", "HUSK_EMAIL_URL"),
        ("HUSK_EMAIL_URL", "mail.example", "smtp://"),
        ("HUSK_SECRET_KEY", "change-me", "at least 50"),
        ("HUSK_SECRET_KEY", "a" * 60, "random"),
        ("HUSK_SITE_URL", "http://husk.example", "https"),
        ("HUSK_DATABASE_URL", "sqlite:///husk", "postgresql://"),
        ("HUSK_REDIS_URL", "redis.example", "redis://"),
        ("HUSK_S3_BUCKET", "evidence", "HUSK_S3_ACCESS_KEY, HUSK_S3_SECRET_KEY"),
    ],
)
def test_a_missing_or_unsafe_setting_is_named(load, name, value, named):
    with pytest.raises(ImproperlyConfigured, match=named):
        load(**{name: value})


def test_secrets_are_taken_as_written(load):
    loaded = load()

    assert loaded["SECRET_KEY"] == "$0123456789abcdef" * 4
    assert (loaded["EMAIL_HOST_PASSWORD"], loaded["EMAIL_PORT"], loaded["EMAIL_USE_TLS"]) == ("p@ss", 587, True)


def test_djangos_deployment_checks_find_nothing(variables):
    assert "no issues (0 silenced)" in husk("manage", "check", "--deploy", "--fail-level=WARNING", **variables).stdout


def test_a_service_will_not_start_without_the_signing_key(variables):
    assert "husk keys create" in husk("web", "--port", 0, expect=1, **variables).stderr
