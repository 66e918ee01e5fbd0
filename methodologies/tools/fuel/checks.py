"""The quality checks that the fuel tool's parameter tables ask for."""

from collections.abc import Iterator

from methodologies.engine.errors import Fix
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message
from methodologies.engine.units import unit
from methodologies.tools.fuel.tables import FUELS, INVOICES
from methodologies.tools.own_values import has_own


def invoices_are_complete(scope: Scope) -> None:
    if INVOICES.name not in scope.methodology.tables:
        return
    for deliveries in scope.log(INVOICES.name).by("fuel"):
        for column in ("carbon", "density", "ncv", "ef"):
            if 0 < deliveries.filled(column) < deliveries.rows:
                cause = Message(
                    "{fuel}: only {count} of {total} invoices state '{value}'. "
                    "A slice uses it only if all of its invoices do.",
                    fuel=deliveries.subject,
                    count=deliveries.filled(column),
                    total=deliveries.rows,
                    value=Message(INVOICES.by_name[column].label),
                )
                scope.flag("warning", "fuel-invoices-incomplete", cause, deliveries.fix, subject=column)


def values_are_within_the_ipcc_range(scope: Scope) -> None:
    for each in scope.slices:
        for name, column in (("fuel_ncv", "ncv"), ("fuel_ef", "ef")):
            for fuel, label in FUELS.items():
                lowest = each.factor(f"{name}_lower", fuel)
                for value, fix in _stated_values(each, name, column, fuel):
                    if lowest.number is not None and value < lowest:
                        cause = Message(
                            "{fuel}: '{value}' is below the IPCC range, which starts at {lowest} {unit}. "
                            "Justify it, or measure again.",
                            fuel=Message(label),
                            value=Message(value.label),
                            lowest=lowest.value,
                            unit=str(lowest.unit),
                        )
                        scope.flag("warning", "fuel-below-ipcc-range", cause, fix, subject=name)


def _stated_values(scope: Scope, name: str, column: str, fuel: str) -> Iterator[tuple[Named, Fix]]:
    declared = scope.methodology.factor(name).unit
    if has_own(scope, name, fuel, unit=declared):
        yield scope.factor(name, fuel, unit=declared), Fix("factors", (("factor", name), ("key", fuel)))
    if INVOICES.name in scope.methodology.tables:
        invoices = scope.log(INVOICES.name).where(fuel=fuel)
        for part in invoices.by("ncv_unit"):
            if part.filled(column) and (lowest := part.minimum(column)).unit.fits(unit(declared)):
                yield lowest, invoices.fix


CHECKS = (invoices_are_complete, values_are_within_the_ipcc_range)
