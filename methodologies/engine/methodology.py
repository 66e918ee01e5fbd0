"""How a methodology declares itself. Forms, imports, checks, trace and report are all made from this."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from methodologies.engine.citations import Citation, Document, Ruling
from methodologies.engine.factors import Factor, FactorValue, read_defaults
from methodologies.engine.rollups import GroupValue
from methodologies.engine.standard_tables import standard_tables
from methodologies.engine.tables import Table
from methodologies.engine.text import _

if TYPE_CHECKING:
    from methodologies.engine.dataset import Dataset, Setup
    from methodologies.engine.scope import Scope
    from methodologies.engine.text import Message

Test: TypeAlias = Callable[["Scope"], bool]

STATUS_LABELS = {"current": _("Current"), "draft": _("Draft"), "superseded": _("Superseded")}


@dataclass(frozen=True)
class Option:
    """A choice that the methodology leaves to the project; yes or no if it has no `choices`.

    `scales` limits some choices to some project scales. It is asked only of projects with one of `sources`, if any.
    A `fact` describes the plant rather than how to calculate, so another answer is never suggested for its credits.
    """

    name: str
    label: str
    default: str | bool
    choices: Mapping[str, str] = field(default_factory=dict)
    _: KW_ONLY
    help: str = ""
    scales: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sources: tuple[str, ...] = ()
    fact: bool = False


@dataclass(frozen=True)
class Source:
    """A source of emissions or of reductions that a project includes or omits.

    `question` asks in plain words whether the project has it, and `tables` are those that it then needs.
    `has_records` looks within a scope's span. A source of `events` may have none; a `required` one is never omitted.
    One that `follows` others is asked about only once the project has said yes to one of them.
    """

    name: str
    label: str
    question: str
    tables: tuple[str, ...]
    has_records: Test
    _: KW_ONLY
    events: bool = False
    required: bool = False
    follows: tuple[str, ...] = ()


def recorded(*tables: str, **where: GroupValue | Collection[GroupValue]) -> Test:
    """Whether any of these tables has a row; of logs, one that matches `where`."""

    def has_records(scope: Scope) -> bool:
        return any(
            scope.log(name).where(**where) if scope.methodology.table(name).is_log else scope.register(name)
            for name in tables
        )

    return has_records


@dataclass(frozen=True)
class Condition:
    """An applicability condition, asked so that "yes" means it is met.

    It is asked of projects with one of `sources` (if any) for which `applies` holds (if given).
    One that is `renewed` must be answered again for each later crediting period.
    """

    name: str
    question: str
    source: Citation
    _: KW_ONLY
    help: str = ""
    sources: tuple[str, ...] = ()
    applies: Test | None = None
    renewed: bool = False


@dataclass(frozen=True)
class Term:
    """A figure in tCO2e that each slice reports. The terms that are `part_of` BE, PE or LE make up the waterfall."""

    name: str
    label: str
    part_of: str = ""


TOTALS = (
    Term("BE", _("Baseline emissions")),
    Term("PE", _("Project emissions")),
    Term("LE", _("Leakage emissions")),
    Term("ER", _("Emission reductions")),
)


@dataclass(frozen=True)
class Opportunity:
    """Where a default or a missing study may be costing credits.

    `suggest` returns, for each chance that it sees, what to do and the dataset as it would then be at best.
    """

    name: str
    suggest: Callable[[Dataset], list[tuple[Message, Dataset]]]


@dataclass(frozen=True, eq=False, kw_only=True)
class Methodology:
    """`calculate` reports each of `terms`, and BE, PE, LE and ER, for one slice. Each of `checks` sees one period.

    `question` asks in plain words whether this is the project's kind. `defaults` are factor files, of which a
    later one wins. `called_documents` are the tools that the calculation borrows from.
    """

    name: str
    version: str
    title: str
    question: str
    document: Document
    status: Literal["current", "draft", "superseded"]
    own_tables: tuple[Table, ...]
    own_terms: tuple[Term, ...]
    sources: tuple[Source, ...]
    calculate: Callable[[Scope], None]
    factors: tuple[Factor, ...] = ()
    defaults: tuple[Path, ...] = ()
    options: tuple[Option, ...] = ()
    conditions: tuple[Condition, ...] = ()
    checks: tuple[Callable[[Scope], None], ...] = ()
    rulings: tuple[Ruling, ...] = ()
    called_documents: tuple[Document, ...] = ()
    opportunities: tuple[Opportunity, ...] = ()
    programme: str = "CDM"

    @cached_property
    def tables(self) -> Mapping[str, Table]:
        """Its own tables and those that every methodology has, by name, registers first."""
        tables = (*self.own_tables, *standard_tables(self))
        return {table.name: table for table in sorted(tables, key=lambda table: table.is_log)}

    @cached_property
    def terms(self) -> Mapping[str, Term]:
        return {term.name: term for term in (*self.own_terms, *TOTALS)}

    @cached_property
    def default_values(self) -> tuple[FactorValue, ...]:
        names = {factor.name for factor in self.factors}
        return tuple(value for path in self.defaults for value in read_defaults(path) if value.factor in names)

    def table(self, name: str) -> Table:
        return self.tables[name]

    def option(self, name: str) -> Option:
        return {option.name: option for option in self.options}[name]

    def source(self, name: str) -> Source:
        return {source.name: source for source in self.sources}[name]

    def factor(self, name: str) -> Factor:
        return {factor.name: factor for factor in self.factors}[name]

    def options_for(self, sources: Collection[str]) -> list[Option]:
        """The options that concern a project with these sources."""
        return [each for each in self.options if not each.sources or set(each.sources) & set(sources)]

    def with_parts(self, term: Term, depth: int = 0) -> Iterator[tuple[Term, int]]:
        """A term, then its parts and theirs, each with how deep it lies."""
        yield term, depth
        for part in self.own_terms:
            if part.part_of == term.name:
                yield from self.with_parts(part, depth + 1)

    def tables_for(self, setup: Setup) -> list[Table]:
        """The tables that a project needs, given its sources and options."""
        chosen = [each for each in self.sources if setup.sources is None or each.required or each.name in setup.sources]
        unneeded = {name for each in self.sources for name in each.tables} - {
            name for each in chosen for name in each.tables
        }
        return [
            table
            for table in self.tables.values()
            if table.name not in unneeded
            and all(setup.option(name) in wanted for name, wanted in table.options.items())
        ]
