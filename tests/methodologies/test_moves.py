"""The table of moves: Husk's own, and each kind of line in a made-up one."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from unittest import mock

import pytest

from husk.paths import CODE_ROOT
from methodologies import moves
from tests.support.source import PACKAGES

TABLE = moves.read_table()
SHOP = {
    "__init__.py": "",
    "till/__init__.py": "from shop.till.total import total",
    "till/total.py": "def total(): return 7",
    "till/drawer.py": "COINS = 3\ndef count(): return COINS",
    "shelf.py": "RICE = 'rice'",
    "cellar.py": "WINE = ['wine']\nBEER = ['beer']",
    "emptied/__pycache__/stale.pyc": "",
}
SHOP_MOVES = {
    "shop.counter": "shop.till",
    "shop.desk": "shop.counter",
    "shop.counter.safe": "shop.cellar",
    "shop.counter.drawer:WINE": "shop.cellar:WINE",
    "shop.shelf:WINE": "shop.cellar:WINE",
    "shop.store.room:ALE": "shop.cellar:BEER",
    "shop.store.room:RICE": "shop.shelf:RICE",
    "shop.emptied:RICE": "shop.shelf:RICE",
}


def python(*words, cwd=CODE_ROOT):
    done = subprocess.run([sys.executable, *words], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def shop(tmp_path, monkeypatch):
    for name, text in SHOP.items():
        (tmp_path / "shop" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "shop" / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    moves.install(SHOP_MOVES)
    yield
    for name in [name for name in sys.modules if name.partition(".")[0] == "shop"]:
        del sys.modules[name]


@pytest.mark.parametrize("old", ["shop.counter", "shop.desk"])
def test_a_moved_package_and_its_submodules_are_the_same_objects(shop, old):
    assert import_module(f"{old}.drawer") is import_module("shop.till.drawer")
    assert import_module(old) is import_module("shop.till")
    assert import_module(old).__spec__.name == "shop.till"
    assert import_module(f"{old}.safe") is import_module("shop.cellar")


def test_every_form_of_import_works(shop):
    import shop.counter.drawer
    from shop import desk
    from shop.counter.total import total

    assert shop.counter.drawer.count() == 3
    assert desk.total is total


def test_patching_the_old_path_reaches_the_moved_code(shop):
    with mock.patch("shop.counter.drawer.COINS", 9):
        assert import_module("shop.till.drawer").count() == 9


def test_a_name_that_left_its_module_is_loaded_only_when_asked_for(shop):
    shelf = import_module("shop.shelf")
    assert "shop.cellar" not in sys.modules

    assert shelf.WINE is import_module("shop.cellar").WINE
    assert import_module("shop.counter.drawer").WINE is shelf.WINE
    assert shelf.RICE == "rice"


def test_a_module_that_is_gone_gives_its_names_from_their_new_homes(shop):
    from shop.emptied import RICE
    from shop.store.room import ALE

    assert (ALE, RICE) == (["beer"], "rice")


@pytest.mark.parametrize(("module", "names"), [("shop.shelf", {"RICE", "WINE"}), ("shop.store.room", {"ALE", "RICE"})])
def test_a_star_import_includes_moved_names(shop, module, names):
    imported = {}

    exec(f"from {module} import *", imported)

    assert imported.keys() - {"__builtins__"} == names


def test_what_never_existed_is_still_missing(shop):
    assert find_spec("shop.counter.scales") is None
    assert find_spec("shop.store.attic") is None
    with pytest.raises(ImportError, match="cannot import name 'GIN'"):
        from shop.store.room import GIN  # noqa: F401


@pytest.mark.parametrize(
    "table", [{"a.b:NAME": "a.c"}, {"a": {"b": "a.c"}}, {"a.b": "a.c", "a.c": "a.b", "a.b:N": "a.d:N"}]
)
def test_a_faulty_line_is_refused(table):
    with pytest.raises(ValueError, match="move of a"):
        moves.install(table)


@pytest.mark.parametrize("old", TABLE)
def test_each_line_of_the_table_leads_to_its_new_home(old):
    if ":" in old:
        assert resolve_name(old) is resolve_name(TABLE[old])
    else:
        assert import_module(old) is import_module(TABLE[old])


@pytest.mark.parametrize("package", PACKAGES)
def test_the_table_is_in_force_whichever_package_comes_first(package):
    program = f"import sys, {package}; print('methodologies.moves' in sys.modules)"

    assert python("-c", program) == "True\n"


@pytest.mark.parametrize(
    ("words", "usage"),
    [
        (["-m", "config"], "usage: husk"),
        (["-m", "config.translations"], "usage: python -m husk.translations"),
        (["-c", "from config.cli import main; main()"], "usage: husk"),
    ],
)
def test_released_commands_still_start(words, usage):
    assert python(*words, "--help").startswith(usage)


def old_paths_in(source):
    """Those that the source imports, or names in a string as settings and mocks do."""
    used = set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names=names):
                used |= {alias.name for alias in names}
            case ast.ImportFrom(module=module, names=names):
                used |= {f"{module}.{alias.name}" for alias in names}
            case ast.Constant(value=str(text)) if re.fullmatch(r"\w+[.:][\w.:]+", text):
                used.add(text.replace(":", "."))
    old_paths = {old.replace(":", ".") for old in TABLE}
    return {old for path in used for old in old_paths if f"{path}.".startswith(f"{old}.")}


def test_husk_itself_uses_no_old_path():
    files = [path for folder in (*PACKAGES, "tests") for path in (CODE_ROOT / folder).rglob("*.py")]
    about_old_paths = {
        Path(__file__),
        *(CODE_ROOT / "tests/released" / name for name in ("surface.py", "test_hooks.py")),
    }
    ours = [path for path in files if path not in about_old_paths and "migrations" not in path.parts]

    assert {str(path): old for path in ours if (old := old_paths_in(path.read_text()))} == {}


def test_a_use_of_an_old_path_is_noticed():
    source = "import config.cli.calc\nfrom config import keys, urls\npatch('config.bootstrap.database')"

    assert old_paths_in(source) == {"config.cli", "config.keys", "config.bootstrap.database"}
