"""A number with a unit that remembers how it was made."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple, Protocol, Self, TypeAlias, runtime_checkable

from methodologies.engine.citations import Citation, Ruling
from methodologies.engine.errors import InputError, Problem, UnitError
from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.operators import OPERATORS, Expression, rescale
from methodologies.engine.tape import TAPE
from methodologies.engine.text import Json, Message, Parameter
from methodologies.engine.units import Unit, unit

Operand: TypeAlias = "Quantity | Decimal | int"

PURE_NUMBER = Unit()
IMPOSSIBLE = Problem(Message("A value is zero or out of range where the formula cannot take it."))


class Quantity:
    """A node of the calculation's graph.

    One that rests on a missing value is still built, with no number and with `problems` saying why. So a single
    run names everything that is missing, and shows everything that is not.
    """

    def __init__(
        self,
        operator: str,
        operands: tuple[Quantity, ...],
        number: Decimal | None,
        unit: Unit,
        *,
        literals: tuple[str | int, ...] = (),
        problems: tuple[Problem, ...] = (),
    ) -> None:
        self.operator = operator
        self.operands = operands
        self.number = number
        self.unit = unit
        self.literals = literals
        self.problems = problems
        if tape := TAPE.get():
            tape.made.append(self)

    @property
    def value(self) -> Decimal:
        """The number in this quantity's unit. Raises InputError if it rests on something missing."""
        if tape := TAPE.get():
            tape.read.append(self)
        return self._known_number()

    def _known_number(self) -> Decimal:
        if self.number is None:
            raise InputError(*self.problems)
        return self.number

    @property
    def deciding_operands(self) -> tuple[Quantity, ...]:
        """The operands that made the number: of a choice, the test and the branch taken."""
        if self.operator != "if":
            return self.operands
        test, then, otherwise = self.operands
        return (test,) if test.number is None else (test, then if test.number else otherwise)

    def expression(self, name_of: Callable[[Quantity], str | None]) -> Expression:
        """This quantity as nested lists, down to the nodes that `name_of` names."""
        if (name := name_of(self)) is not None:
            return ["ref", name]
        if isinstance(self, Named):
            return self.operands[0].expression(name_of)
        return [self.operator, *self.literals, *(operand.expression(name_of) for operand in self.operands)]

    def to(self, target: str | Unit) -> Quantity:
        wanted = unit(target) if isinstance(target, str) else target
        if wanted is self.unit or wanted == self.unit:
            return self
        if self._is_bare_zero():
            return Quantity("number", (), Decimal(0), wanted, literals=("0", ""))
        scale = self.unit.scale_to(wanted)
        above, below = scale.numerator, scale.denominator
        number = None if self.number is None else rescale(self.number, above, below)
        return Quantity("convert", (self,), number, wanted, literals=(above, below), problems=self.problems)

    def _is_bare_zero(self) -> bool:
        return self.operator == "number" and self.number == 0 and self.unit == PURE_NUMBER

    def __add__(self, other: Operand) -> Quantity:
        return combine("add", self, other)

    def __radd__(self, other: Operand) -> Quantity:
        return combine("add", other, self)

    def __sub__(self, other: Operand) -> Quantity:
        return combine("subtract", self, other)

    def __rsub__(self, other: Operand) -> Quantity:
        return combine("subtract", other, self)

    def __mul__(self, other: Operand) -> Quantity:
        right = lift(other)
        return apply("multiply", (self, right), self.unit * right.unit)

    def __rmul__(self, other: Operand) -> Quantity:
        return lift(other) * self

    def __truediv__(self, other: Operand) -> Quantity:
        right = lift(other)
        return apply("divide", (self, right), self.unit / right.unit)

    def __rtruediv__(self, other: Operand) -> Quantity:
        return lift(other) / self

    def __pow__(self, exponent: Operand) -> Quantity:
        if isinstance(exponent, int):
            return apply("power", (self, lift(exponent)), self.unit**exponent)
        return apply("power", (self.to(PURE_NUMBER), lift(exponent).to(PURE_NUMBER)), PURE_NUMBER)

    def __neg__(self) -> Quantity:
        return apply("negate", (self,), self.unit)

    def __abs__(self) -> Quantity:
        return apply("abs", (self,), self.unit)

    # A comparison is a quantity too (1 or 0): `choose` keeps it in the trace, and a plain `if` can test it.
    def __lt__(self, other: Operand) -> Quantity:
        return apply("<", aligned((self, other)), PURE_NUMBER)

    def __le__(self, other: Operand) -> Quantity:
        return apply("<=", aligned((self, other)), PURE_NUMBER)

    def __gt__(self, other: Operand) -> Quantity:
        return apply(">", aligned((self, other)), PURE_NUMBER)

    def __ge__(self, other: Operand) -> Quantity:
        return apply(">=", aligned((self, other)), PURE_NUMBER)

    def __and__(self, other: Quantity) -> Quantity:
        return apply("and", (self, other), PURE_NUMBER)

    def __or__(self, other: Quantity) -> Quantity:
        return apply("or", (self, other), PURE_NUMBER)

    def __bool__(self) -> bool:
        return bool(self._known_number())

    def __repr__(self) -> str:
        return f"<{self.number} {self.unit}>"


class Index(NamedTuple):
    """What a sum runs over: the letter under its Σ, and a label for one member, such as "Route"."""

    letter: str
    label: str


class Summed(Quantity):
    """An addition whose operands are the members of an index. Make one with `functions.sum_over`."""

    def __init__(self, index: Index, added: Quantity) -> None:
        super().__init__(added.operator, added.operands, added.number, added.unit, problems=added.problems)
        self.index = index


@runtime_checkable
class Subject(Protocol):
    """Something that a quantity can be about, such as a register entry or a part of a log."""

    @property
    def subject(self) -> tuple[Parameter, ...]: ...


class Named(Quantity):
    """A node with a symbol and a page of its own in the trace: a step of an equation, or a leaf.

    `kind` is step, aggregate, cell, factor, given or missing; `details` is what the trace stores for that kind.
    """

    def __init__(
        self,
        kind: str,
        symbol: str,
        label: str,
        number: Decimal | None,
        unit: Unit,
        *,
        formula: Quantity | None = None,
        citation: Citation | None = None,
        subject: tuple[Parameter, ...] = (),
        rulings: tuple[Ruling, ...] = (),
        details: Json | None = None,
        problems: tuple[Problem, ...] = (),
    ) -> None:
        super().__init__(kind, () if formula is None else (formula,), number, unit, problems=problems)
        self.symbol = symbol
        self.label = label
        self.citation = citation
        self.subject = subject
        self.rulings = rulings
        self.details = details or {}
        self.note: Message | None = None

    def about(self, *subjects: Subject | Parameter) -> Self:
        """Say which stratum, route or fuel this is for."""
        changed = self._copy()
        # Not `isinstance(subject, Subject)`, which inspects the protocol anew each time.
        parts: Iterable[Any] = (getattr(subject, "subject", (subject,)) for subject in subjects)
        changed.subject = tuple(chain.from_iterable(parts))
        return changed

    def under(self, *rulings: Ruling) -> Self:
        """Record that a ruling shaped this number."""
        changed = self._copy()
        changed.rulings = (*self.rulings, *rulings)
        return changed

    def noting(self, note: Message) -> Self:
        changed = self._copy()
        changed.note = note
        return changed

    def _copy(self) -> Self:
        changed = object.__new__(type(self))
        changed.__dict__.update(self.__dict__)
        if tape := TAPE.get():
            tape.made.append(changed)
            tape.copies[changed] = self
        return changed


def lift(operand: Operand) -> Quantity:
    if isinstance(operand, Quantity):
        return operand
    return constant(operand)


def constant(value: Decimal | int | str, in_unit: str = "") -> Quantity:
    """A number that is printed in an equation. Anything that could be revised is a factor instead."""
    if not isinstance(value, (Decimal, int, str)):
        raise UnitError(f"{value!r} is not exact: write it as a string")
    return _constant(value if isinstance(value, str) else str(Decimal(value)), in_unit)


@lru_cache(maxsize=1000)
def _constant(text: str, in_unit: str) -> Quantity:
    number = Decimal(text)
    return Quantity("number", (), number, unit(in_unit), literals=(format(number, "f"), in_unit))


def ratio(above: int | str, below: int | str, in_unit: str = "") -> Quantity:
    """A printed ratio such as 44/12, which stays a ratio in every formula."""
    number = ARITHMETIC.divide(Decimal(above), Decimal(below))
    return Quantity("ratio", (), number, unit(in_unit), literals=(str(above), str(below), in_unit))


def aligned(operands: Iterable[Operand]) -> tuple[Quantity, ...]:
    """The operands in the unit of the first. A bare 0 fits any unit."""
    quantities = tuple(map(lift, operands))
    for first in quantities:
        if not first._is_bare_zero():
            return tuple([quantity.to(first.unit) for quantity in quantities])
    return quantities


def combine(operator: str, *operands: Operand) -> Quantity:
    quantities = aligned(operands)
    return apply(operator, quantities, quantities[0].unit)


def apply(operator: str, operands: tuple[Quantity, ...], result_unit: Unit) -> Quantity:
    numbers = [operand.number for operand in operands if operand.number is not None]
    if len(numbers) < len(operands):
        problems = tuple(dict.fromkeys(problem for operand in operands for problem in operand.problems))
        return Quantity(operator, operands, None, result_unit, problems=problems)
    try:
        return Quantity(operator, operands, OPERATORS[operator](*numbers), result_unit)
    except ArithmeticError:
        return Quantity(operator, operands, None, result_unit, problems=(IMPOSSIBLE,))
