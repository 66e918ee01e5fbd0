"""What a calculation gives. The same inputs give the same bytes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from methodologies.engine.balances import Balance
from methodologies.engine.checks import Check
from methodologies.engine.errors import Problem
from methodologies.engine.factors import FactorValue
from methodologies.engine.methodology import Methodology
from methodologies.engine.numbers import plain
from methodologies.engine.periods import Period
from methodologies.engine.rollups import Correction
from methodologies.engine.text import Json
from methodologies.engine.trace import Trace

# Raise this whenever a change can alter the results of every methodology, so that open periods are recalculated and
# a recomputed pack can say why it differs. For a change to one methodology, raise its `revision`.
ENGINE_VERSION = "4"
# It gave a published value to every factor of that name, and keyed checks on their sentences.
FIRST_ENGINE = "1"


def engine_version_for(methodology: Methodology, engine: str = ENGINE_VERSION) -> str:
    """Names the code that calculates one version of a methodology: "3", or "3.1" after its first revision."""
    return f"{engine}.{methodology.revision}" if methodology.revision else engine


@dataclass(frozen=True)
class SliceResult:
    """The part of a monitoring period that lies in one calendar year. A figure is None if an input is missing.

    `deficit` is what later slices must still make good. `nodes` gives the trace node of each term, of "credits" and
    of "deficit". `carried` holds what the slice passes on, each as symbol, label, value and unit.
    """

    span: Period
    period: Period
    values: Mapping[str, Decimal | None]
    credits: int | None
    deficit: Decimal | None
    applicable: bool = True
    settled: bool = False
    nodes: Mapping[str, str] = field(default_factory=dict)
    carried: Mapping[str, Json] = field(default_factory=dict)

    def summary(self) -> Json:
        return {
            "start": self.span.start.isoformat(),
            "end": self.span.end.isoformat(),
            "values": {name: None if value is None else plain(value) for name, value in self.values.items()},
            "credits": self.credits,
        }

    def to_json(self) -> Json:
        return {
            **self.summary(),
            "period": [day.isoformat() for day in self.period],
            "deficit": None if self.deficit is None else plain(self.deficit),
            "applicable": self.applicable,
            "settled": self.settled,
            "nodes": dict(self.nodes),
            "carried": dict(self.carried),
        }

    @classmethod
    def from_json(cls, data: Json) -> SliceResult:
        return cls(
            Period(date.fromisoformat(data["start"]), date.fromisoformat(data["end"])),
            Period(*map(date.fromisoformat, data["period"])),
            {name: None if value is None else Decimal(value) for name, value in data["values"].items()},
            data["credits"],
            None if data["deficit"] is None else Decimal(data["deficit"]),
            data["applicable"],
            data["settled"],
            data["nodes"],
            data["carried"],
        )


@dataclass(frozen=True)
class Result:
    """`problems` are the missing or unusable inputs, with their files and rows; each is among `checks` too.

    They are not stored, so after `from_json` ask `complete` instead.
    """

    slices: Sequence[SliceResult]
    checks: Sequence[Check]
    trace: Trace
    inputs_digest: str
    included: Sequence[str] = ()
    corrections: Sequence[Correction] = ()
    engine_version: str = ENGINE_VERSION
    problems: Sequence[Problem] = ()
    balances: Sequence[Balance] = ()

    @property
    def complete(self) -> bool:
        return not any(check.code in STOPPING_CODES for check in self.checks)

    def last_dated(self, period: Period) -> dict[str, date]:
        """For each log with a bill that reaches back into a period, the date of the last such bill."""
        starts = {each.span.start.isoformat() for each in self.slices_of(period)}
        reaching = (
            node.details
            for node in self.trace.values()
            if "last_dated" in node.details and node.data["slice"] in starts
        )
        return dict(sorted((details["table"], date.fromisoformat(details["last_dated"])) for details in reaching))

    def slices_of(self, period: Period) -> list[SliceResult]:
        return [each for each in self.slices if each.period == period]

    def checks_of(self, period: Period) -> list[Check]:
        """The checks of one period, with those of the whole project."""
        return [check for check in self.checks if check.period in (None, period.start)]

    def factors_used(self, slices: Iterable[SliceResult] | None = None) -> list[FactorValue]:
        """Every factor value in the trace of some slices or of all, in a fixed order."""
        roots = [node for each in (self.slices if slices is None else slices) for node in each.nodes.values()]
        nodes = self.trace.under(roots, deciding_only=False)
        used = {FactorValue.from_json(node.details["used"]) for node in nodes if node.kind == "factor"}
        return sorted(used, key=lambda value: (value.factor, value.key, value.year or 0, value.unit))

    def summary(self) -> Json:
        """The public result that `husk calc --json` prints."""
        checks = [
            {
                "level": check.level,
                "code": check.code,
                "message": str(check.message),
                "period": check.period and check.period.isoformat(),
            }
            for check in self.checks
        ]
        balances = {"balances": [balance.summary() for balance in self.balances]} if self.balances else {}
        return {"results": [each.summary() for each in self.slices], "checks": checks, **balances}

    def to_json(self) -> Json:
        return {
            "engine_version": self.engine_version,
            "inputs_digest": self.inputs_digest,
            "included": list(self.included),
            "slices": [each.to_json() for each in self.slices],
            "checks": [check.to_json() for check in self.checks],
            "corrections": [each.to_json() for each in self.corrections],
            "balances": [balance.to_json() for balance in self.balances],
            "trace": self.trace.to_json(),
        }

    @classmethod
    def from_json(cls, data: Json) -> Result:
        return cls(
            [SliceResult.from_json(each) for each in data["slices"]],
            [Check.from_json(each) for each in data["checks"]],
            Trace(**data["trace"]),
            data["inputs_digest"],
            data["included"],
            [Correction.from_json(each) for each in data["corrections"]],
            data["engine_version"],
            balances=[Balance.from_json(balance) for balance in data.get("balances", ())],
        )


MISSING_VALUE, INVALID_INPUT = STOPPING_CODES = ("missing-value", "invalid-input")
