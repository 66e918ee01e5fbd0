"""Factors that are old, overridden, poorly sourced or not used at all."""

from collections.abc import Iterable, Sequence

from methodologies.engine.errors import Fix
from methodologies.engine.factors import FactorValue
from methodologies.engine.rulings import FACTOR_YEAR
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message
from methodologies.engine.trace import Node


def own_factors_are_known(scope: Scope) -> None:
    declared = {factor.name for factor in scope.methodology.factors}
    for entry in scope.register("factors"):
        if entry.key not in declared:
            cause = Message(
                "This methodology has no factor '{name}', so the project's value is not used.", name=entry.key
            )
            scope.flag("warning", "factor-unknown", cause, entry.fix)


def _own_keys_are_known(scope: Scope, used: Sequence[FactorValue]) -> None:
    """A value under the wrong key would lose to the library's without a word."""
    from_library = {value.factor for value in used if value.status != "own"}
    for entry in scope.register("factors"):
        name, key = entry.key, entry["key"]
        if name not in from_library or key in (kinds := scope.methodology.factor(name).keys):
            continue
        known = any(value.factor == name and value.key == key for value in (*used, *scope.methodology.default_values))
        # Where a factor has kinds, the project may name its own.
        if not known and not (kinds and _is_named(scope, key)):
            cause = Message(
                "The project's value of {name} has the key '{key}', which nothing here asks for. The library's value "
                "is used.",
                name=name,
                key=key,
            )
            scope.flag("warning", "factor-key-unknown", cause, entry.fix)


def _is_named(scope: Scope, key: str) -> bool:
    """Whether a record of any day, or an entry of a register, names this kind."""
    for table in scope.methodology.own_tables:
        if table.is_log:
            named = any(key in cell.group for cell in scope.log(table.name).all_cells)
        else:
            named = any(key in entry.row.values.values() for entry in scope.inputs.entries(table.name))
        if named:
            return True
    return False


def describe_factors_used(scope: Scope, nodes: Iterable[Node]) -> None:
    values = [(node, FactorValue.from_json(node.details["used"])) for node in nodes if node.kind == "factor"]
    _own_keys_are_known(scope, [used for _node, used in values])
    for node, used in values:
        name = Message("{label} ({subject})", label=node.label, subject=node.subject) if node.subject else node.label
        fix = Fix("factors", (("factor", used.factor), ("key", used.key)) if used.key else (("factor", used.factor),))
        if FACTOR_YEAR.code in node.rulings and used.year:
            cause = Message(
                "{factor}: there is no value for {year}, so that of {used} is used.",
                factor=name,
                year=scope.year,
                used=used.year,
            )
            scope.flag("note", "factor-earlier-year", cause, fix)
        if node.details["overrides"]:
            cause = Message("{factor}: the project's own value replaces the library's.", factor=name)
            scope.flag("note", "factor-override", cause, fix)
        if used.status in ("unconfirmed", "example"):
            cause = Message(
                "{factor}: the library's value is not confirmed. Give the project's own, with its source.", factor=name
            )
            scope.flag("warning", "factor-unconfirmed", cause, fix)
        elif used.status == "second_hand":
            cause = Message("{factor}: the library's value was seen only second-hand.", factor=name)
            scope.flag("note", "factor-second-hand", cause, fix)
