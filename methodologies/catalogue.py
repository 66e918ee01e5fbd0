"""Finds the methodologies: each package here that defines METHODOLOGY is one."""

import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module

import methodologies
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.methodology import STATUS_LABELS, Methodology
from methodologies.engine.text import Message

_added: list[Methodology] = []


@cache
def _shipped() -> tuple[Methodology, ...]:
    packages = (each.name for each in pkgutil.iter_modules(methodologies.__path__) if each.ispkg)
    modules = (import_module(f"methodologies.{name}") for name in packages)
    found = (module.METHODOLOGY for module in modules if hasattr(module, "METHODOLOGY"))
    return tuple(sorted(found, key=lambda each: (list(STATUS_LABELS).index(each.status), each.name)))


def all_methodologies() -> list[Methodology]:
    """Current ones first."""
    return [*_shipped(), *_added]


def find_methodology(name: str, version: str) -> Methodology:
    """Raises InputError, listing those that exist, if there is none."""
    for methodology in all_methodologies():
        if (methodology.name, methodology.version) == (name, version):
            return methodology
    cause = Message(
        "Husk has no methodology '{name}' in version '{version}'. It has: {known}.",
        name=name,
        version=version,
        known=[f"{each.name} {each.version}" for each in all_methodologies()],
    )
    raise InputError(Problem(cause, column="methodology"))


@contextmanager
def including(methodology: Methodology) -> Iterator[None]:
    """Try out a methodology that is not a package here yet."""
    _added.append(methodology)
    try:
        yield
    finally:
        _added.remove(methodology)
