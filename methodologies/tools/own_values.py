"""Choosing between a project's own value and a default that is kept under another name."""

from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope


def has_own(scope: Scope, name: str, key: str = "", *, unit: str | None = None) -> bool:
    found = scope.find_factor(name, key, unit=unit)
    return found is not None and found.status == "own"


def general_or_keyed(scope: Scope, name: str, key: str) -> Named:
    """The value given without a key, if there is one, and otherwise that of the class `key`."""
    return scope.factor(name) if scope.find_factor(name) else scope.factor(name, key)
