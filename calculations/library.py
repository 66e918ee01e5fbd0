"""The factor library: the defaults that ship with each methodology, and the values published on this site."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from calculations.models import PublishedFactor
from methodologies.catalogue import all_methodologies
from methodologies.engine.factors import STATUSES, Factor, FactorShelf, FactorValue
from methodologies.engine.methodology import Methodology

_LONG_AGO = 1


def library_values(as_of: int | None = None) -> list[FactorValue]:
    """The published values, oldest first: all of them, or those up to a watermark."""
    published = PublishedFactor.objects.all() if as_of is None else PublishedFactor.objects.filter(id__lte=as_of)
    return [each.as_value() for each in published]


def concerns(value: FactorValue, methodology: Methodology) -> bool:
    return value.methodology in ("", methodology.name) and any(f.name == value.factor for f in methodology.factors)


def watermark_for(methodology: Methodology, values: Iterable[FactorValue]) -> int:
    """The newest published value that a methodology can use. The others make none of its runs stale."""
    return max((int(value.reference) for value in values if concerns(value, methodology)), default=0)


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
    """The factors of one name, in every methodology that has one."""

    factor: Factor
    methodologies: list[Methodology]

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
    listed: dict[str, ListedFactor] = {}
    for methodology in all_methodologies():
        for factor in methodology.factors:
            listed.setdefault(factor.name, ListedFactor(factor, [])).methodologies.append(methodology)
    return listed
