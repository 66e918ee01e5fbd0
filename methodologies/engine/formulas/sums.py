"""Reads a node's indexed sums: its formula with one Σ for each, and the members that each adds up."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from methodologies.engine.operators import OPERATORS, Expression, compile_expression, references
from methodologies.engine.text import Json, Message, verbatim
from methodologies.engine.trace import Node, Trace

_MOST_FORMS = 4
_ANY_MEMBER = "x"
_PER_CENT = Fraction(1, 100)


class Member(NamedTuple):
    """One term of a sum. `expression` gives `value`, in the sum's unit; `form` is the same in symbols."""

    subject: Message | None
    inputs: list[Node]
    expression: Expression
    form: Expression
    value: Decimal | None


@dataclass(frozen=True)
class Sum:
    """`name` stands for it in the node's formula. `meanings` has an input for each symbol in the members' forms."""

    name: str
    letter: str
    label: Message
    unit: str
    members: list[Member]
    forms: list[Expression]
    meanings: dict[str, Node]

    @cached_property
    def value(self) -> Decimal | None:
        return value_of(self.members)

    @property
    def is_mixed(self) -> bool:
        """Whether the members differ in their formulas, so that each must show its own."""
        return len(self.forms) > 1

    @property
    def in_symbols(self) -> Expression:
        """`["sum", letter, *forms]`, whose references are symbols. Too many forms to list become one, x."""
        forms = self.forms if len(self.forms) <= _MOST_FORMS else [["ref", f"{_ANY_MEMBER}_{self.letter}"]]
        return ["sum", self.letter, *forms]


class Collapsed(NamedTuple):
    """A node's formula in which each indexed sum, with the conversions around it, is a reference to its `name`."""

    expression: Expression
    sums: dict[str, Sum]

    @property
    def inputs(self) -> list[str]:
        """Those that stand outside the sums."""
        return [name for name in dict.fromkeys(references(self.expression)) if name not in self.sums]

    @property
    def is_one_sum(self) -> bool:
        return self.expression[0] == "ref" and self.expression[1] in self.sums

    @property
    def in_symbols(self) -> Expression:
        """With each Σ written out. Its references are node ids outside the sums, and symbols inside them."""
        return _replaced(self.expression, lambda name: self.sums[name].in_symbols if name in self.sums else None)


def collapse(node: Node, trace: Trace) -> Collapsed:
    """The node must have an expression. One stored before sums were marked comes back as it is."""
    marks = {tuple(mark["path"]): mark for mark in node.sums}
    sums: dict[str, Sum] = {}

    def visit(part: Expression, path: tuple[int, ...]) -> Expression:
        scales, inner = _unconverted(part)
        if mark := marks.get((*path, *[3] * len(scales))):
            name = f"{node.id}-sum-{len(sums) + 1}"
            sums[name] = _read(name, mark, [_converted(term, scales) for term in inner[1:]], node, trace)
            return ["ref", name]
        return [visit(item, (*path, place)) if isinstance(item, list) else item for place, item in enumerate(part)]

    assert node.expression
    return Collapsed(visit(node.expression, ()) if marks else node.expression, sums)


def value_of(members: Sequence[Member]) -> Decimal | None:
    """What some members add up to. None if any of them is missing."""
    values = [member.value for member in members]
    return None if any(value is None for value in values) else OPERATORS["add"](Decimal(0), *values)


def _read(name: str, mark: Json, terms: list[Expression], node: Node, trace: Trace) -> Sum:
    inputs = [[trace[node_id] for node_id in dict.fromkeys(references(term))] for term in terms]
    symbols = _symbols(inputs, mark["letter"])
    forms: dict[str, Expression] = {}
    meanings: dict[str, Node] = {}
    members = []
    for term, own, written, subject in zip(terms, inputs, symbols, _subjects(inputs, node), strict=True):
        form = _in_symbols(term, written)
        members.append(Member(subject, own, term, forms.setdefault(repr(form), form), _value(term, own)))
        for used in own:
            meanings.setdefault(written[used.id], used)
    ordered = [forms[key] for key in sorted(forms)]
    return Sum(name, mark["letter"], Message(mark["label"]), mark["unit"], members, ordered, meanings)


def _value(term: Expression, inputs: list[Node]) -> Decimal | None:
    try:
        return compile_expression(term)({used.id: used.value for used in inputs if used.value is not None})
    except (KeyError, ArithmeticError):
        return None


def _symbols(inputs: list[list[Node]], letter: str) -> list[dict[str, str]]:
    """For each member, its inputs' symbols by id. One that can differ between members takes the index's letter."""
    primed = []
    filling: dict[tuple[str, int], set[str]] = {}
    for own in inputs:
        # Two inputs of one member may share a symbol. The later ones are told apart by primes.
        seen: Counter[str] = Counter()
        primes = {}
        for used in own:
            primes[used.id] = seen[used.symbol]
            filling.setdefault((used.symbol, seen[used.symbol]), set()).add(used.id)
            seen[used.symbol] += 1
        primed.append(primes)

    def written(used: Node, primes: int) -> str:
        base, mark, indices = used.symbol.partition("_")
        varies = "subject" in used.data or len(filling[used.symbol, primes]) > 1
        lettered = letter in indices.replace("_", ",").split(",")
        return base + "\N{PRIME}" * primes + mark + indices + f"_{letter}" * (varies and not lettered)

    return [
        {used.id: written(used, primes[used.id]) for used in own} for own, primes in zip(inputs, primed, strict=True)
    ]


def _subjects(inputs: list[list[Node]], node: Node) -> list[Message | None]:
    """Of each member's inputs, the subject that the fewest members share: a route's name, not its vehicle."""
    named = [[(repr(used.data["subject"]), used) for used in own if "subject" in used.data] for own in inputs]
    sharing = Counter(key for own in named for key in {key for key, _used in own})
    known = _parts(node.subject)
    subjects: list[Message | None] = []
    for own in named:
        best = min(own, key=lambda pair: (pair[1].kind == "factor", sharing[pair[0]]), default=None)
        parts = _parts(best[1].subject) if best else []
        subjects.append(verbatim(*([part for part in parts if part not in known] or parts)) if parts else None)
    return subjects


def _parts(subject: Message | None) -> list[Message | str]:
    parts = subject.params.get("parts") if subject else []
    return parts if isinstance(parts, list) else [subject] if subject else []


def _in_symbols(part: Expression, symbols: Mapping[str, str]) -> Expression:
    """Without conversions, which no formula in symbols shows."""
    part = _unconverted(part)[1]
    if part[0] == "ref":
        return ["ref", symbols[part[1]]]
    if part[0] == "number" and part[2] != "%":
        return ["number", part[1], ""]
    return [_in_symbols(item, symbols) if isinstance(item, list) else item for item in part]


def _replaced(part: Expression, replacement: Callable[[str], Expression | None]) -> Expression:
    if part[0] == "ref":
        return replacement(part[1]) or part
    return [_replaced(item, replacement) if isinstance(item, list) else item for item in part]


def _unconverted(part: Expression) -> tuple[list[Fraction], Expression]:
    """The scales of the conversions that stand right around something, outermost first, and the thing itself."""
    scales = []
    while part[0] == "convert":
        scales.append(Fraction(part[1], part[2]))
        part = part[3]
    return scales, part


def _converted(term: Expression, scales: list[Fraction]) -> Expression:
    for scale in reversed(scales):
        if term[0] == "convert":
            own = Fraction(term[1], term[2])
            # One factor reads better than two, but "/ 100" is drawn as a per cent sign and must stay apart.
            if _PER_CENT not in (own, scale, own * scale):
                scale, term = own * scale, term[3]
        term = term if scale == 1 else ["convert", scale.numerator, scale.denominator, term]
    return term
