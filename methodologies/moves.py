"""Keeps released import paths working after the code has moved. The moves are listed in moves.toml.

This is here because every other package may import `methodologies`, and each does, so the table is in force
whichever is imported first. Nothing that has moved is imported until someone asks for it by its old path.
"""

import sys
import tomllib
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any


def read_table() -> dict[str, str]:
    """Each old path, with where the thing is now."""
    return tomllib.loads(Path(__file__).with_name("moves.toml").read_text(encoding="utf-8"))


def install(table: Mapping[str, str]) -> None:
    """Answer imports of the table's old paths from now on."""
    finder = _Finder(table)
    # Ahead of Python's own finders, which would load a second copy of a moved package's submodule.
    sys.meta_path.insert(0, finder)
    for name in finder.moved_from.keys() & sys.modules.keys():
        finder.add_moved_names(sys.modules[name])


class _Finder:
    def __init__(self, table: Mapping[str, str]) -> None:
        for old, new in table.items():
            if not isinstance(new, str) or (":" in old) != (":" in new):
                raise ValueError(f'Write the move of {old} as "a.b" = "c.d", or as "a.b:NAME" = "c.d:NAME".')
        self._modules = {old: new for old, new in table.items() if ":" not in old}
        # The packages above each old path must stay importable, even those that have nothing left in them.
        self._packages = {package for old in table for package in _packages_above(old.partition(":")[0])}
        # By the present name of a module, the attributes that it has lost and where they are.
        self.moved_from: dict[str, dict[str, str]] = {}
        for old, new in table.items():
            module, _, name = old.rpartition(":" if ":" in old else ".")
            self.moved_from.setdefault(self.present_name(module), {})[name] = new

    def present_name(self, module: str) -> str:
        """Follows a module that has moved more than once. The longest old path that fits decides each step."""
        passed = set()
        while old := next((path for path in (module, *_packages_above(module)) if path in self._modules), None):
            if old in passed:
                raise ValueError(f"The move of {old} leads back to itself.")
            passed.add(old)
            module = self._modules[old] + module.removeprefix(old)
        return module

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if (present := self.present_name(name)) != name:
            return self._alias(name, present)
        if name not in self.moved_from and name not in self._packages:
            return None
        others = sys.meta_path[sys.meta_path.index(self) + 1 :]
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is None or spec.loader is None:  # gone, or a folder that holds only stale bytecode
            spec = ModuleSpec(name, None, is_package=name in self._packages)
        spec.loader = _LoaderWithMovedNames(self, spec.loader)  # type: ignore[assignment]
        return spec

    def _alias(self, old: str, present: str) -> ModuleSpec | None:
        if (real := find_spec(present)) is None:
            return None
        spec = ModuleSpec(old, _AliasLoader(self, real), origin=real.origin)  # type: ignore[arg-type]
        spec.submodule_search_locations = real.submodule_search_locations
        return spec

    def add_moved_names(self, module: ModuleType) -> None:
        moved = self.moved_from.get(module.__name__, {})
        own_getattr = vars(module).get("__getattr__")
        # `import *` and dir() give the moved names, but should not load a moved submodule.
        listed = [name for name, new in moved.items() if ":" in new]

        def find_moved(name: str) -> Any:
            if name in moved:
                home, _, attribute = moved[name].partition(":")
                return getattr(import_module(home), attribute) if attribute else import_module(home)
            if name == "__all__" and listed:
                return [public for public in dir(module) if not public.startswith("_")]
            if own_getattr:
                return own_getattr(name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}", name=name, obj=module)

        vars(module)["__getattr__"] = find_moved
        vars(module).setdefault("__dir__", lambda: list({*vars(module), *listed}))


class _AliasLoader:
    """Gives the module at its present path, so that there is one copy of its classes and its state."""

    def __init__(self, finder: _Finder, real: ModuleSpec) -> None:
        self._finder = finder
        self._real = real

    def create_module(self, spec: ModuleSpec) -> None:
        import_module(self._real.name)

    def exec_module(self, placeholder: ModuleType) -> None:
        old, present = placeholder.__name__, self._real.name
        # Loaded submodules too: importing one anew would overwrite a function of the same name in its package.
        for name, module in list(sys.modules.items()):
            alias = old + name.removeprefix(present)
            if f"{name}.".startswith(f"{present}.") and self._finder.present_name(alias) == name:
                sys.modules[alias] = module

    def get_code(self, _name: str) -> CodeType | None:
        """For `python -m`."""
        code: CodeType | None = self._real.loader.get_code(self._real.name)  # type: ignore[union-attr]
        return code


class _LoaderWithMovedNames:
    """Loads a module as usual, or makes an empty one if it is gone, and adds the names that it has lost."""

    def __init__(self, finder: _Finder, usual: Any) -> None:
        self._finder = finder
        self._usual = usual

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._usual:
            self._usual.exec_module(module)
        self._finder.add_moved_names(module)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)


def _packages_above(module: str) -> list[str]:
    """The nearest first."""
    return [module.rsplit(".", depth)[0] for depth in range(1, module.count(".") + 1)]
