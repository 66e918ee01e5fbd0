"""How a measure of a log grows when one of its columns is multiplied."""

from functools import lru_cache

from methodologies.engine.operators import Expression, references
from methodologies.engine.rollups import weighted_names
from methodologies.engine.tables import Table


@lru_cache(maxsize=1000)
def degree_of(table: Table, measure: str, column: str) -> int | None:
    """The power of the multiplier by which the measure grows in every row, or None if there is no such power."""
    for weighed in (number for number in table.numbers if number.weight):
        product, weight = weighted_names(weighed.name)
        if measure in (product, weight):
            return (weighed.weight == column) + (measure == product and weighed.name == column)
    expression = table.measures[measure].expression if measure in table.measures else None
    return int(measure == column) if expression is None else _degree(expression, table, column)


def _degree(expression: Expression, table: Table, column: str) -> int | None:
    if all(degree_of(table, name, column) == 0 for name in references(expression)):
        return 0
    operator, operands = expression[0], [operand for operand in expression[1:] if isinstance(operand, list)]
    if operator == "ref":
        return degree_of(table, expression[1], column)
    if operator == "if":
        if _degree(operands[0], table, column) != 0:
            return None
        operands = operands[1:]
    if operator in ("add", "subtract", "max", "min", "if"):
        # 0 stays 0 at any power.
        operands = [operand for operand in operands if operand[:2] != ["number", "0"]]
    degrees = [degree for operand in operands if (degree := _degree(operand, table, column)) is not None]
    if len(degrees) < len(operands):
        return None
    if operator in ("multiply", "divide"):
        return sum(degrees) if operator == "multiply" else degrees[0] - degrees[1]
    alike = operator in ("add", "subtract", "max", "min", "if", "convert", "negate", "abs") and len(set(degrees)) == 1
    return degrees[0] if alike else None
