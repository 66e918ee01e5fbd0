"""The `@equation` decorator: a plain function over quantities, next to its citation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, ParamSpec

from methodologies.engine.citations import Citation, Document, Ruling
from methodologies.engine.errors import Problem, UnitError
from methodologies.engine.quantity import IMPOSSIBLE, Named, Quantity
from methodologies.engine.text import Message

P = ParamSpec("P")

_DECLARED: list[Equation[Any]] = []


@dataclass(frozen=True, eq=False)
class Equation(Generic[P]):
    function: Callable[P, Quantity]
    symbol: str
    label: str
    unit: str | None
    source: Citation
    rulings: tuple[Ruling, ...] = ()

    def __post_init__(self) -> None:
        _DECLARED.append(self)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Named:
        try:
            formula = self.function(*args, **kwargs)
            formula = formula if self.unit is None else formula.to(self.unit)
        except UnitError as error:
            raise UnitError(f"{self.symbol} ({self.source}): {error}") from error
        return Named(
            "step",
            self.symbol,
            self.label,
            formula.number,
            formula.unit,
            formula=formula,
            citation=self.source,
            rulings=self.rulings,
            problems=tuple(self._impossible() if each is IMPOSSIBLE else each for each in formula.problems),
        )

    def cited(
        self, source: Citation, symbol: str = "", label: str = "", rulings: tuple[Ruling, ...] | None = None
    ) -> Equation[P]:
        """The same formula where another passage prints it again, under that passage's number and symbol."""
        kept = self.rulings if rulings is None else rulings
        return replace(self, source=source, symbol=symbol or self.symbol, label=label or self.label, rulings=kept)

    def _impossible(self) -> Problem:
        return Problem(
            Message(
                "{symbol} ({source}) cannot be calculated: one of its inputs is zero or out of range.",
                symbol=self.symbol,
                source=self.source.message,
            )
        )


def equation(
    symbol: str, *, unit: str | None, source: Citation, rulings: tuple[Ruling, ...] = ()
) -> Callable[[Callable[P, Quantity]], Equation[P]]:
    """Declare an equation. Its docstring's first line, less the full stop, is its label; `unit=None` keeps the unit."""

    def declare(function: Callable[P, Quantity]) -> Equation[P]:
        if not function.__doc__:
            raise ValueError(f"{function.__name__} needs a one-line docstring, which becomes its label")
        label = function.__doc__.strip().splitlines()[0].removesuffix(".")
        return Equation(function, symbol, label, unit, source, rulings)

    return declare


def equations_of(document: Document) -> list[Equation[Any]]:
    """Every imported equation that cites a document."""
    return [each for each in _DECLARED if each.source.document == document]
