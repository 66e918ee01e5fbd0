"""The decisions that `./run` makes. tests/deployment/test_fresh_checkout.py runs the whole of it."""

import os
import runpy
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from husk.paths import CODE_ROOT


@pytest.fixture
def script():
    return SimpleNamespace(**runpy.run_path(str(CODE_ROOT / "run")))


@pytest.fixture
def apt_get(tmp_path, monkeypatch):
    """The only package manager on the path, and one that does no more than note how it was called."""
    (tmp_path / "env").symlink_to("/usr/bin/env")
    (tmp_path / "apt-get").write_text(f'#!/bin/sh\necho "$*" >> "{tmp_path}/calls"\n')
    (tmp_path / "apt-get").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return tmp_path / "calls"


def test_a_user_who_may_not_install_a_library_is_told_what_to_run(script, apt_get, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)

    assert script.provide(script.PANGO._replace(is_met=lambda: False))

    output = capfd.readouterr()
    assert "sudo apt-get update && sudo apt-get install -y --no-install-recommends libpango-1.0-0 " in output.err
    assert output.out == ""
    assert not apt_get.exists()


def test_root_has_all_that_is_missing_installed_at_once(script, apt_get, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)

    assert script.provide(*(need._replace(is_met=apt_get.exists) for need in script.TEST_PROGRAMS)) == []

    installs = "install -y --no-install-recommends chromium libreoffice-calc poppler-utils"
    assert apt_get.read_text().splitlines() == ["update", installs]


def test_test_paths_are_relative_to_the_caller(script, monkeypatch):
    monkeypatch.chdir(CODE_ROOT / "tests")

    words = script.pytest_arguments(["-k", "config", "-x", "husk/test_keys.py::test_one"])

    assert words == ["-k", "config", "-x", f"{CODE_ROOT}/tests/husk/test_keys.py::test_one"]


def test_the_whole_suite_and_the_quick_one_run_in_parallel(script):
    everything = script.pytest_arguments([])

    assert [word.partition("=")[0] for word in everything] == ["--numprocesses", "--dist"]
    assert script.pytest_arguments(["--quick"]) == ["--quick", *everything]


def test_the_lock_pins_every_dependency_and_names_no_index():
    project = tomllib.loads((CODE_ROOT / "pyproject.toml").read_text())["project"]
    lines = [line for line in (CODE_ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    pins = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in map(Requirement, lines)}

    for wanted in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        pin = pins.get(canonicalize_name(wanted.name))
        assert pin and pin in wanted.specifier, f"{wanted} is not locked: run .ci/lock"
    assert not any("/" in line for line in lines)
