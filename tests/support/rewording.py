"""A later release that words its checks differently."""

from dataclasses import replace

from methodologies.engine import calculation
from methodologies.engine.checks import distinct
from methodologies.engine.text import Message


def reworded(part, *, labels=True):
    if isinstance(part, Message):
        inner = {name: reworded(held) if labels else held for name, held in part.params.items()}
        return Message(f"Note that {part.text.rstrip('.')}", **inner)
    return [reworded(held) for held in part] if isinstance(part, (list, tuple)) else part


def reword_checks(monkeypatch, *, labels=True):
    def distinct_reworded(checks):
        return distinct(replace(check, message=reworded(check.message, labels=labels)) for check in checks)

    monkeypatch.setattr(calculation, "distinct", distinct_reworded)
