"""A tool as one thing that a methodology `uses`, with all that it declares."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from methodologies.engine.citations import Document, Ruling
from methodologies.engine.declarations import Condition, Opportunity, Option, Source, Step, Term
from methodologies.engine.errors import DeclarationError
from methodologies.engine.factors import Factor
from methodologies.engine.tables import Table

_Declared = TypeVar("_Declared")
_Changeable = Table | Term | Source | Factor | Option | Condition

_NAMED = ("tables", "terms", "sources", "factors", "options", "conditions")


@dataclass(frozen=True, eq=False, kw_only=True)
class Component:
    """What a methodology must declare to call a tool's functions. Its factors belong to its `document`.

    It brings the components that it `uses` with it. One that is reached in several ways counts once.
    """

    document: Document
    uses: tuple[Component, ...] = ()
    tables: tuple[Table, ...] = ()
    terms: tuple[Term, ...] = ()
    sources: tuple[Source, ...] = ()
    factors: tuple[Factor, ...] = ()
    defaults: tuple[Path, ...] = ()
    options: tuple[Option, ...] = ()
    conditions: tuple[Condition, ...] = ()
    checks: tuple[Step, ...] = ()
    rulings: tuple[Ruling, ...] = ()
    opportunities: tuple[Opportunity, ...] = ()

    def having(self, *declarations: _Changeable) -> Component:
        """The same, with each of these in place of the one of its kind and name."""
        return self._changed({(type(declared), declared.name): declared for declared in declarations})

    def without(self, *declarations: _Changeable) -> Component:
        """The same, less what the methodology never calls on."""
        return self._changed({(type(declared), declared.name): None for declared in declarations})

    def factor(self, name: str) -> Factor:
        return {factor.name: factor for factor in declared_by([self], "factors")}[name]  # type: ignore[no-any-return]

    def _changed(self, changes: dict[tuple[type, str], _Changeable | None]) -> Component:
        known = {(type(declared), declared.name) for kind in _NAMED for declared in declared_by([self], kind)}
        if unknown := [name for kind, name in changes if (kind, name) not in known]:
            raise DeclarationError(f"{self.document.name} does not declare {', '.join(unknown)}")
        return self._with(changes)

    def _with(self, changes: dict[tuple[type, str], _Changeable | None]) -> Component:
        lists: dict[str, Any] = {"uses": tuple(used._with(changes) for used in self.uses)}
        for kind in _NAMED:
            kept = (changes.get((type(declared), declared.name), declared) for declared in getattr(self, kind))
            lists[kind] = tuple(declared for declared in kept if declared is not None)
        untouched = all(listed == getattr(self, kind) for kind, listed in lists.items())
        return self if untouched else replace(self, **lists)


def components_in(uses: Iterable[Component]) -> list[Component]:
    """Each component once, followed by those that it uses."""
    return list(dict.fromkeys(found for used in uses for found in (used, *components_in(used.uses))))


def declared_by(uses: Iterable[Component], kind: str) -> list[Any]:
    """The tables, say, of these components and of those that they use."""
    return [declared for component in components_in(uses) for declared in getattr(component, kind)]


def defaults_of(uses: Iterable[Component]) -> list[Path]:
    """The factor files, a component's own after those of what it uses, as a later file wins."""
    return list(dict.fromkeys(path for used in uses for path in (*defaults_of(used.uses), *used.defaults)))


def by_name(declarations: Iterable[_Declared], owner: str) -> dict[Any, _Declared]:
    """Each once. A ruling goes by its code, and a check, which has no name, by itself."""
    found: dict[Any, _Declared] = {}
    for declared in declarations:
        name = declared.code if isinstance(declared, Ruling) else getattr(declared, "name", declared)
        if found.setdefault(name, declared) != declared:
            kind = type(declared).__name__.lower()
            raise DeclarationError(f"{owner} declares two different things as the {kind} '{name}'")
    return found
