"""How a form or an address names a methodology ("cdm-am0025"), or one version of it ("cdm-am0025@11")."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from methodologies.engine.methodology import Methodology


def write_scope(name: str, version: str = "") -> str:
    return f"{name}@{version}" if version else name


def parse_scope(scope: str) -> tuple[str, str]:
    """The name, and the version or "" for all."""
    name, _at, version = scope.partition("@")
    return name, version


def covers(scope: str, methodologies: Iterable[Methodology]) -> bool:
    """Whether it names any of these."""
    return any(scope in (listed.name, write_scope(listed.name, listed.version)) for listed in methodologies)


def scope_label(name: str, version: str = "") -> str:
    return (
        f"{name.upper()} v{version}" if version else _("%(methodology)s, every version") % {"methodology": name.upper()}
    )


def scope_choices(methodologies: Iterable[Methodology]) -> dict[str, str]:
    """Each name, followed by its versions."""
    versions: dict[str, list[str]] = {}
    for methodology in methodologies:
        versions.setdefault(methodology.name, [""]).append(methodology.version)
    return {write_scope(name, version): scope_label(name, version) for name in versions for version in versions[name]}
