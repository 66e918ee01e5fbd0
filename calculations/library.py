"""The factor library: the defaults that ship with each methodology, and the values published on this site."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from calculations.models import PublishedFactor
from calculations.models.runs import version_of
from methodologies.catalogue import all_methodologies
from methodologies.engine.citations import Document
from methodologies.engine.factors import STATUSES, Factor, FactorShelf, FactorValue
from methodologies.engine.methodology import Methodology
from methodologies.engine.result import engine_version_for
from projects.models import Project

_LONG_AGO = 1


def library_values(as_of: int | None = None) -> list[FactorValue]:
    """The published values, oldest first: all of them, or those up to a watermark."""
    published = PublishedFactor.objects.all() if as_of is None else PublishedFactor.objects.filter(id__lte=as_of)
    return [each.as_value() for each in published]


def concerns(value: FactorValue, methodology: Methodology) -> bool:
    return methodology.takes(value)


def watermark_for(methodology: Methodology, values: Iterable[FactorValue]) -> int:
    """The newest published value that a methodology can use. The others make none of its runs stale."""
    return max((int(value.reference) for value in values if concerns(value, methodology)), default=0)


def current_version(project: Project, values: Iterable[FactorValue]) -> str:
    """What a run's `version` must be for it to be current."""
    methodology = project.definition
    return version_of(project.revision, watermark_for(methodology, values), engine_version_for(methodology))


@dataclass(frozen=True)
class ListedValue:
    value: FactorValue
    key_label: str
    methodologies: list[Methodology]
    in_force: bool

    @property
    def status_label(self) -> str:
        return STATUSES[self.value.status]


@dataclass(frozen=True)
class ListedFactor:
    """One document's factor, with every methodology that has it.

    `belongs_to` is what a value must say to reach it and no other. `qualified` is set if its name is another's.
    """

    factor: Factor
    methodologies: list[Methodology]
    belongs_to: str = ""
    qualified: bool = False

    @property
    def name(self) -> str:
        """In the library, and so in its address."""
        return f"{self.belongs_to}-{self.factor.name}" if self.qualified else self.factor.name

    @property
    def document(self) -> Document:
        return self.methodologies[0].document_of(self.factor.name)

    def reached_by(self, value: FactorValue) -> list[Methodology]:
        """Those of its methodologies that take a published value for it."""
        return [user for user in self.methodologies if value.factor == self.factor.name and user.takes(value)]

    def values(self, published: Sequence[FactorValue]) -> list[ListedValue]:
        """Each once, by key and then by year, the latest first."""
        users: dict[FactorValue, list[Methodology]] = defaultdict(list)
        in_force: set[FactorValue] = set()
        for methodology in self.methodologies:
            held = [*methodology.default_values, *(value for value in published if concerns(value, methodology))]
            own = [value for value in held if value.factor == self.factor.name]
            for value in dict.fromkeys(own):
                users[value].append(methodology)
            in_force |= _in_force(own)
        ordered = sorted(users, key=lambda value: (value.key, -(value.year or 0), -int(value.reference or 0)))
        return [ListedValue(each, self.keys.get(each.key, ""), users[each], each in in_force) for each in ordered]

    @cached_property
    def keys(self) -> dict[str, str]:
        """Those of the shipped values and those that are declared, with their labels where they have any."""
        name = self.factor.name
        shipped = {
            value.key: "" for each in self.methodologies for value in each.default_values if value.factor == name
        }
        declared = {key: label for each in self.methodologies for key, label in each.factor(name).keys.items()}
        return {key: label for key, label in (shipped | declared).items() if key}


def _in_force(values: Sequence[FactorValue]) -> set[FactorValue]:
    """Those that win in some year. The winner can change only in a year in which one begins or has just ended."""
    shelf = FactorShelf(values)
    years = {value.year or _LONG_AGO for value in values} | {value.until + 1 for value in values if value.until}
    return {
        value
        for value in values
        if any(shelf.find(value.factor, value.key, year, (value.unit,)) == value for year in years)
    }


def listed_factors() -> dict[str, ListedFactor]:
    """By `ListedFactor.name`."""
    found = _distinct_factors()
    claims = Counter(listed.factor.name for listed in found if not listed.factor.namesake)
    named: dict[str, ListedFactor] = {}
    for listed in found:
        name = listed.factor.name
        qualified = listed.factor.namesake or name in named
        belongs_to = listed.document.series if qualified or claims[name] > 1 else ""
        placed = replace(listed, belongs_to=belongs_to, qualified=qualified)
        named[placed.name] = placed
    return named


def _distinct_factors() -> list[ListedFactor]:
    by_identity: dict[tuple[str, str], ListedFactor] = {}
    # A methodology may list a tool's factor as its own in place of using the component. It is still the tool's.
    identities: dict[Factor, tuple[str, str]] = {}
    for methodology in all_methodologies():
        for factor in methodology.factors:
            identity = methodology.document_of(factor.name).series, factor.name
            identity = identity if factor.namesake else identities.setdefault(factor, identity)
            by_identity.setdefault(identity, ListedFactor(factor, [])).methodologies.append(methodology)
    return list(by_identity.values())


def factors_named(name: str) -> list[ListedFactor]:
    """All that go by this name in a project's folder."""
    return [listed for listed in listed_factors().values() if listed.factor.name == name]


def library_name_of(value: FactorValue, methodology: Methodology | None = None) -> str:
    """Of the factor that a value is for, or that its name means in one methodology."""
    for listed in factors_named(value.factor):
        if methodology in listed.methodologies if methodology else listed.reached_by(value):
            return listed.name
    return value.factor
