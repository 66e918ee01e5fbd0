"""Finds the methodologies: each package here that defines METHODOLOGY is one."""

import pkgutil
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module

import methodologies
from methodologies.engine.errors import DeclarationError, InputError, Problem
from methodologies.engine.methodology import STATUS_LABELS, Methodology
from methodologies.engine.text import Message

_added: list[Methodology] = []


@cache
def _shipped() -> tuple[Methodology, ...]:
    packages = (each.name for each in pkgutil.iter_modules(methodologies.__path__) if each.ispkg)
    modules = (import_module(f"methodologies.{name}") for name in packages)
    return tuple(_in_order(module.METHODOLOGY for module in modules if hasattr(module, "METHODOLOGY")))


def _in_order(found: Iterable[Methodology]) -> list[Methodology]:
    """Raises DeclarationError if two have one name and version, as a project could not say which it follows."""
    known: dict[tuple[str, str], Methodology] = {}
    for methodology in found:
        if known.setdefault((methodology.name, methodology.version), methodology) is not methodology:
            raise DeclarationError(f"Two methodologies are declared as {methodology.name} {methodology.version}")
    newest_first = sorted(known.values(), key=_age, reverse=True)
    return sorted(newest_first, key=lambda listed: (list(STATUS_LABELS).index(listed.status), listed.name))


def _age(methodology: Methodology) -> tuple[list[int], bool]:
    """Version 10 follows 9, and "02" follows "02-draft"."""
    return [int(number) for number in re.findall(r"\d+", methodology.version)], not methodology.version[-1:].isalpha()


def all_methodologies() -> list[Methodology]:
    """Current ones first, and of one name the newest version. A name that is only being tried out comes last."""
    if not _added:
        return list(_shipped())
    names = {methodology.name for methodology in _shipped()}
    return sorted(_in_order([*_shipped(), *_added]), key=lambda listed: listed.name not in names)


def versions_named(name: str) -> list[Methodology]:
    """The oldest first."""
    return sorted((methodology for methodology in all_methodologies() if methodology.name == name), key=_age)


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
    """Try out a methodology that is not a package here yet. Raises DeclarationError if its version is taken."""
    _in_order([*all_methodologies(), methodology])
    _added.append(methodology)
    try:
        yield
    finally:
        _added.remove(methodology)
