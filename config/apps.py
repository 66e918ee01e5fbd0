from importlib import import_module

from django.apps import AppConfig


class HuskConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        # Not imported by the package itself, as `husk calc` should not pay for loading Celery.
        import_module("config.celery")
