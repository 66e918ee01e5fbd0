"""A log's cells with an index by each grouping column, so that picking out one route of a thousand scans nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from methodologies.engine.rollups import Cell, GroupValue


class Cells(list[Cell]):
    """In order of day. They must not be changed once they have been asked anything, as the answers are kept."""

    __slots__ = ("_kept", "_places")

    def __init__(self, cells: Iterable[Cell] = ()) -> None:
        super().__init__(cells)
        self._places: dict[int, Mapping[GroupValue, list[int]]] = {}
        self._kept: dict[tuple[int, tuple[GroupValue, ...]], Cells] = {}

    def values_of(self, position: int) -> Iterable[GroupValue]:
        """What occurs in the grouping column at this position."""
        return self._index(position).keys()

    def matching(self, position: int, allowed: tuple[GroupValue, ...]) -> Cells:
        """Those that have one of these values in the grouping column at this position."""
        if (position, allowed) not in self._kept:
            index = self._index(position)
            places = sorted(chain.from_iterable(index.get(value, ()) for value in set(allowed)))
            self._kept[position, allowed] = Cells(map(self.__getitem__, places))
        return self._kept[position, allowed]

    def _index(self, position: int) -> Mapping[GroupValue, list[int]]:
        if position not in self._places:
            places: dict[GroupValue, list[int]] = defaultdict(list)
            for place, cell in enumerate(self):
                places[cell.group[position]].append(place)
            self._places[position] = places
        return self._places[position]


def indexed(cells: Sequence[Cell]) -> Cells:
    return cells if isinstance(cells, Cells) else Cells(cells)
