"""No module imports itself by way of others, even inside a function or only for type checking."""

import grimp
import pytest

from tests.support.source import PACKAGES


def circles_in(*packages):
    """The shortest circle through each module that is in one, as "a -> b -> a"."""
    graph = grimp.build_graph(*packages, exclude_type_checking_imports=False, cache_dir=None)
    circles = {}
    for module in sorted(graph.modules):
        importers = graph.find_downstream_modules(module)
        ways_back = sorted(graph.find_modules_directly_imported_by(module) & importers)
        if chain := min((graph.find_shortest_chain(start, module) for start in ways_back), key=len, default=None):
            circles.setdefault(frozenset(chain), " -> ".join([module, *chain]))
    return list(circles.values())


def test_husk_has_no_import_circle():
    circles = circles_in(*PACKAGES)

    assert not circles, "\n".join(circles)


@pytest.mark.parametrize(
    ("closing", "expected"),
    [
        ("", []),
        ("import loop.a", ["loop.a -> loop.b -> loop.c -> loop.a"]),
        ("def late():\n    from loop import a", ["loop.a -> loop.b -> loop.c -> loop.a"]),
        ("from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from .b import x", ["loop.b -> loop.c -> loop.b"]),
    ],
)
def test_a_planted_circle_is_found(closing, expected, tmp_path, monkeypatch):
    (tmp_path / "loop").mkdir()
    for name, source in {"__init__": "", "a": "import loop.b", "b": "import loop.c", "c": closing}.items():
        (tmp_path / "loop" / f"{name}.py").write_text(source + "\n")
    monkeypatch.syspath_prepend(tmp_path)

    assert circles_in("loop") == expected
