"""What a release offers to other programs: written down from a checkout, and held against a later one.

    python -P tests/released/surface.py CHECKOUT              prints the checkout's surface
    python -P tests/released/surface.py CHECKOUT FILE...      prints what it has lost of those surfaces

It runs as a process of its own, and by paths that every release has, so that it can look at any checkout.
"""

import argparse
import ast
import contextlib
import dis
import enum
import inspect
import io
import os
import re
import sys
import tempfile
import tomllib
from importlib import import_module
from inspect import Parameter
from itertools import pairwise
from pathlib import Path
from pkgutil import resolve_name

HEADER = """\
# The public surface of a release, written by tests/released/surface.py. Never edit it.
# Under a module are the names that it defines; under a class, its bases and members. "name=" is optional."""
# Enough for the production settings to load. Nothing connects to these.
PRODUCTION = {
    "HUSK_SECRET_KEY": "0123456789abcdef" * 4,
    "HUSK_SITE_URL": "https://husk.example",
    "HUSK_DATABASE_URL": "postgresql:///husk",
    "HUSK_REDIS_URL": "redis://redis.example",
    "HUSK_EMAIL_URL": "smtp://mail.example",
}
_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_REST = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


# Writing a surface down


def describe_code(root, packages):
    for path in sorted(path for package in packages for path in (root / package).rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        module = import_module(".".join(parts).removesuffix(".__init__"))
        yield f"module {module.__name__}"
        defined = dict(_definitions(ast.parse(path.read_text("utf-8")).body))
        if module.__name__ == "config.settings":  # which gathers its names with `import *`
            defined |= dict.fromkeys(filter(str.isupper, vars(module)))
        public = _public([*defined, *vars(module).get("__all__", ())])
        found = {name: getattr(module, name) for name in public if hasattr(module, name)}
        if plain := [name for name in found if not defined.get(name)]:
            yield f"  names {' '.join(plain)}"
        for name, value in found.items():
            if defined.get(name) is ast.ClassDef:
                yield from _describe_class(name, value, packages)
            elif defined.get(name):
                yield f"  def {name}{_written(_signature(value))}"


def _definitions(statements):
    """Each name that these statements define, with the kind of statement if it is a function or a class."""
    for statement in statements:
        match statement:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) | ast.ClassDef(name=name):
                yield name, type(statement)
            case ast.Assign() | ast.AnnAssign():
                targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
                nodes = (node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
                yield from ((node.id, None) for node in nodes if isinstance(node.ctx, ast.Store))
            case ast.If() | ast.Try():
                yield from _definitions(statement.body + statement.orelse)


def _describe_class(name, cls, packages):
    def is_ours(base):
        return base.__module__.partition(".")[0] in packages

    constructed = any(is_ours(base) and {"__init__", "__new__"} & vars(base).keys() for base in cls.__mro__)
    yield f"  class {name}{_written(_signature(cls)) if constructed and not issubclass(cls, enum.Enum) else ''}"
    bases = [base for base in cls.__mro__[1:] if not base.__name__.startswith("_")]
    if named := [base for base in bases if is_ours(base) or (base in cls.__bases__ and issubclass(base, Exception))]:
        yield f"    bases {' '.join(f'{base.__module__}:{base.__qualname__}' for base in named)}"
    # What it inherits from a public class of ours is listed there.
    own = [cls, *(base for base in cls.__mro__[1:] if is_ours(base) and base not in bases)]
    members = _public(sorted({member for base in own for member in _members(base)}))
    methods = [member for member in members if _is_method(cls, member)]
    if others := [member for member in members if member not in methods]:
        yield f"    members {' '.join(others)}"
    for method in methods:
        yield f"    def {method}{_written(_signature(getattr(cls, method)))}"


def _members(cls):
    """A class's own attributes, its fields, and what its methods assign to `self`."""
    own = vars(cls)
    for listing in ("__annotations__", "declared_fields", "_declared_fields", "_member_map_"):
        yield from own[listing] if isinstance(own.get(listing), dict) else ()
    for name, value in own.items():
        yield name
        steps = list(dis.get_instructions(value)) if inspect.isfunction(value) else []
        for before, step in pairwise(steps):
            loaded = before.argval[-1] if isinstance(before.argval, tuple) and before.argval else before.argval
            if step.opname == "STORE_ATTR" and loaded == "self":
                yield step.argval


def _is_method(cls, name):
    """Not those that a framework adds, whose parameters are not ours to keep."""
    value = inspect.getattr_static(cls, name, None)
    function = getattr(value, "__func__", value)
    return inspect.isfunction(function) and function.__module__.partition(".")[0] == cls.__module__.partition(".")[0]


def _public(names):
    operators = ("__call__", "__iter__", "__len__", "__getitem__", "__contains__", "__enter__", "__exit__")
    return [name for name in dict.fromkeys(names) if not name.startswith("_") or name in operators]


def _signature(value):
    if not inspect.isclass(value):
        value = getattr(value, "function", None) or getattr(value, "run", value)  # an equation, or a Celery task
    return inspect.signature(value)


def _is_optional(parameter):
    return parameter.default is not Parameter.empty


def _written(signature):
    bare = [
        parameter.replace(annotation=Parameter.empty, default=0 if _is_optional(parameter) else Parameter.empty)
        for parameter in signature.parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("=0", "=")


def routes(patterns, path="/", namespace=""):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from routes(pattern.url_patterns, f"{path}{pattern.pattern}", inner)
        else:
            yield f"route {namespace}{pattern.name} {path}{pattern.pattern}"


def arguments_of(parser):
    """Positional arguments in order, then flags. A flag that takes a value ends in ":", and an optional one in "="."""
    actions = [action for action in parser._actions if action.dest != "help"]
    for action in sorted(actions, key=lambda action: bool(action.option_strings)):
        takes_value = bool(action.option_strings) and action.nargs != 0
        optional = not action.required or action.nargs == "*"
        for name in action.option_strings or [action.dest]:
            yield name + ":" * takes_value + "=" * optional


def commands():
    cli = import_module("config.cli")
    for name in cli.COMMANDS:
        parser = argparse.ArgumentParser()
        getattr(import_module(f"config.cli.{name.replace('-', '_')}"), "add_arguments", id)(parser)
        yield " ".join(["command", name, *arguments_of(parser)])
    with contextlib.redirect_stdout(io.StringIO()) as usage, contextlib.suppress(SystemExit):
        import_module("config.translations.__main__").main(["--help"])
    flags = re.findall(r"^  (--[\w-]+)", usage.getvalue(), re.MULTILINE)
    yield " ".join(["command config.translations", *(f"{flag}=" for flag in flags)])


def describe_site(packages):
    yield from routes(import_module("config.urls").urlpatterns)
    yield from commands()
    app = import_module("config.celery").app
    app.loader.import_default_modules()
    for name, task in sorted(app.tasks.items()):
        if name.partition(".")[0] in packages:
            yield f"task {name}{_written(_signature(task))}"


# Holding a checkout against one


def lost(surface, site):
    """Say what is missing of a written surface. `site` is the lines of `describe_site` as they would be now."""
    module = cls = None
    for line in surface:
        kind, _, rest = line.strip().partition(" ")
        if kind == "module":
            place = rest
            try:
                module = import_module(rest)
            except ImportError as error:
                module = None
                yield f"module {rest}: {error}"
        elif line.startswith("    "):
            faults = _lost_of_class(cls, kind, rest) if module and cls else ()
            yield from (f"{place}:{cls.__name__}{fault}" for fault in faults)
        elif line.startswith("  "):
            cls = getattr(module, rest.partition("(")[0], None) if kind == "class" else None
            yield from (f"{place}:{fault}" for fault in (_lost_of(module, rest, kind) if module else ()))
        elif kind in ("route", "command", "task"):
            yield from _lost_of_site(kind, rest, site)


def _lost_of(holder, written, kind):
    for item in written.split() if kind == "names" else [written]:
        name, bracket, parameters = item.partition("(")
        if not hasattr(holder, name):
            yield f"{name} is gone"
        elif bracket and not callable(getattr(holder, name)):
            yield f"{name} can no longer be called"
        elif bracket and not _accepts(now := _signature(getattr(holder, name)), _read(bracket + parameters)):
            yield f"{item} is now {_written(now)}"


def _lost_of_class(cls, kind, rest):
    if kind == "def":
        yield from (f".{fault}" for fault in _lost_of(cls, rest, kind))
    elif not inspect.isclass(cls):
        yield " is no longer a class"
    elif kind == "members":
        present = {member for base in cls.__mro__ for member in _members(base)}
        yield from (f".{member} is gone" for member in rest.split() if member not in present)
    else:
        for base in rest.split():
            with contextlib.suppress(ImportError, AttributeError):  # a base that is gone is reported in its own place
                if not issubclass(cls, resolve_name(base)):
                    yield f" is no longer a {base}"


def _lost_of_site(kind, rest, site):
    name = re.match(r"[^ (]+", rest)[0]
    now = [line.removeprefix(f"{kind} {name}") for line in site if re.match(rf"{kind} {re.escape(name)}($|[ (])", line)]
    then = rest.removeprefix(name)
    if not now:
        yield f"{kind} {name} is gone"
    elif not any({"route": str.__eq__, "command": _takes, "task": _runs}[kind](present, then) for present in now):
        yield f"{kind} {rest} is now {now[0].strip()}"


def _takes(now, then):
    """Whether a command still takes every command line that it did."""
    now, then = now.split(), then.split()
    places, old_places = ([word.rstrip("=") for word in words if word[0] != "-"] for words in (now, then))
    kept = all(word in now or f"{word}=" in now for word in then)
    return kept and places[: len(old_places)] == old_places and all(word in then or word[-1] == "=" for word in now)


def _runs(now, then):
    return _accepts(_read(now), _read(then))


def _read(written):
    return inspect.signature(eval(f"lambda {written[1:-1].replace('=', '=0')}: 0"))


def _accepts(now, then):
    """Whether every call that `then` allowed is allowed still, with each argument reaching the same parameter."""
    old, new = list(then.parameters.values()), list(now.parameters.values())
    kinds = {parameter.kind for parameter in new}
    in_order = [parameter for parameter in old if parameter.kind in _POSITIONAL]
    new_order = [parameter for parameter in new if parameter.kind in _POSITIONAL]
    if any(parameter.kind in _REST and parameter.kind not in kinds for parameter in old):
        return False
    if any(parameter.kind is Parameter.VAR_POSITIONAL for parameter in old) and len(new_order) > len(in_order):
        return False
    pairs = zip(in_order, new_order, strict=False)
    if any(was.name != present.name and was.kind is not Parameter.POSITIONAL_ONLY for was, present in pairs):
        return False
    named = [parameter for parameter in old if parameter.kind not in _REST]
    required = [parameter for parameter in named if not _is_optional(parameter)]
    try:
        for given in (named, required):
            for by_position in (_POSITIONAL, (Parameter.POSITIONAL_ONLY,)):
                keywords = {parameter.name: 0 for parameter in given if parameter.kind not in by_position}
                now.bind(*[0] * (len(given) - len(keywords)), **keywords)
    except TypeError:
        return False
    return True


def main(root, *surfaces):
    sys.path.insert(0, str(root))
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    with tempfile.TemporaryDirectory() as data:
        import_module("config.scratch").use_scratch_installation(Path(data))
        import_module("config.bootstrap").setup_django()
        os.environ.update(PRODUCTION)
        site = list(describe_site(packages))
        if not surfaces:
            print(HEADER, *describe_code(root, packages), *site, sep="\n")
        for surface in surfaces:
            for fault in lost(surface.read_text("utf-8").splitlines(), site):
                print(fault)


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
