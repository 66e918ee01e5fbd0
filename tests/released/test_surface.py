"""A program written against any release keeps working."""

import sys
from types import ModuleType

import pytest

from husk.paths import CODE_ROOT
from tests.released import RELEASES, surface
from tests.support.commands import husk

MILL = """
from dataclasses import dataclass

RATE = 3

def grind(grain, fineness=1, *, wet=False): ...

class Machine: ...

@dataclass
class Stone(Machine):
    weight: int
    worn: bool = False

    def dress(self, depth):
        self.grooves = depth
"""
SITE = ["route mill:stones /stones/", "command grind grain --wet= --out:", "task mill.tasks.sweep(floor, hard=)"]


def test_nothing_that_a_release_offered_is_lost():
    surfaces = [folder / "surface.txt" for folder in sorted(RELEASES.glob("*/"))]

    checked = husk(CODE_ROOT, *surfaces, program=(sys.executable, "-P", surface.__file__))

    assert surfaces
    assert checked.stdout.splitlines() == [], "Keep each of these, or add a line to methodologies/moves.toml."


@pytest.fixture
def lost_by(tmp_path, monkeypatch):
    """What is reported once a text has been replaced in a small release."""

    def load(source):
        monkeypatch.setitem(sys.modules, "mill", ModuleType("mill"))
        exec(source, vars(sys.modules["mill"]))

    (tmp_path / "mill").mkdir()
    (tmp_path / "mill" / "__init__.py").write_text(MILL)
    load(MILL)
    released = [*surface.describe_code(tmp_path, ["mill"]), *SITE]

    def replace(old, new):
        assert old in MILL + "".join(SITE)
        load(MILL.replace(old, new))
        return list(surface.lost(released, [line.replace(old, new) for line in SITE]))

    return replace


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("RATE", "_RATE", "mill:RATE is gone"),
        ("def grind", "def crush", "mill:grind is gone"),
        ("(grain, ", "(corn, ", "is now (corn, fineness=, *, wet=)"),
        ("grain, fineness=1", "grain, speed=1, fineness=1", "is now (grain, speed=, fineness=, *, wet=)"),
        ("fineness=1, *", "*, fineness=1", "is now (grain, *, fineness=, wet=)"),
        ("grain, fineness", "grain, /, fineness", "is now (grain, /, fineness=, *, wet=)"),
        ("fineness=1", "fineness", "is now (grain, fineness, *, wet=)"),
        ("wet=False", "wet=False, sieve", "is now (grain, fineness=, *, wet=, sieve)"),
        (", *, wet=False", "", "is now (grain, fineness=)"),
        ("    worn: bool = False\n", "", "mill:Stone.worn is gone"),
        ("    worn:", "    age: int\n    worn:", "Stone(weight, worn=) is now (weight, age, worn=)"),
        ("self.grooves", "self._grooves", "mill:Stone.grooves is gone"),
        ("self, depth", "self, depth, tool", "mill:Stone.dress(self, depth) is now"),
        ("Stone(Machine)", "Stone", "mill:Stone is no longer a mill:Machine"),
        ("mill:stones", "mill:stone", "route mill:stones is gone"),
        ("/stones/", "/stone/", "is now /stone/"),
        ("command grind", "command crush", "command grind is gone"),
        (" --wet=", "", "is now grain --out:"),
        ("--wet=", "--wet:=", "is now grain --wet:= --out:"),
        ("--out:", "--out: --for:", "is now grain --wet= --out: --for:"),
        ("tasks.sweep", "tasks.clean", "task mill.tasks.sweep is gone"),
        ("hard=", "hard", "is now (floor, hard)"),
    ],
)
def test_each_kind_of_loss_is_reported(lost_by, old, new, fault):
    assert fault in "\n".join(lost_by(old, new))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("fineness=1, *,", "fineness=1, speed=2,"),
        ("self, depth", "self, depth=1, **tools"),
        ("= False\n", "= False\n    age: int = 0\n"),
        ("--out:", "--out:= --quiet="),
    ],
)
def test_an_addition_is_no_loss(lost_by, old, new):
    assert lost_by(old, new) == []


def test_a_lost_module_is_reported_once():
    faults = surface.lost(["module husk.windmill", "  class Sail", "    members cloth"], [])

    assert list(faults) == ["module husk.windmill: No module named 'husk.windmill'"]
