"""The two menus. Each app adds its own entries in `AppConfig.ready()`, so a menu never holds a dead link."""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse
from django_stubs_ext import StrOrPromise

from projects.models import User


@dataclass(frozen=True)
class Entry:
    label: StrOrPromise
    route: str
    order: int
    icon: str = ""
    #: Beginnings of other route names under which this entry is the current one.
    also: tuple[str, ...] = ()
    shown: Callable[[User], bool] = lambda user: True

    def likeness(self, route: str) -> int:
        return max((len(start) for start in (self.route, *self.also) if route.startswith(start)), default=0)


@dataclass(frozen=True)
class MenuLink:
    entry: Entry
    url: str
    current: bool


class Menu:
    def __init__(self) -> None:
        self._entries: dict[str, Entry] = {}

    def add(self, entry: Entry) -> None:
        self._entries[entry.route] = entry

    def links(self, user: User, route: str, *arguments: int) -> list[MenuLink]:
        entries = [entry for entry in self._entries.values() if entry.shown(user)]
        entries.sort(key=lambda entry: entry.order)
        closest = max((entry.likeness(route) for entry in entries), default=0)
        return [
            MenuLink(entry, reverse(entry.route, args=arguments), 0 < closest == entry.likeness(route))
            for entry in entries
        ]


site_menu = Menu()
project_menu = Menu()
