"""Confidence bounds on the mean of samples, by Student's t."""

from methodologies.engine.citations import RULINGS
from methodologies.engine.equations import equation
from methodologies.engine.functions import given, maximum, sqrt
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import refuse
from methodologies.engine.tables import PerRow
from methodologies.engine.text import Message, _
from methodologies.tools.student import two_sided_quantile

_STUDENT = RULINGS.part(_("Student's t interval"))
_FEWEST_SAMPLES = 2


@equation("x²", unit=None, source=_STUDENT)
def square(value: Quantity) -> Quantity:
    """Square of a sample."""
    return value**2


@equation("SE", unit=None, source=_STUDENT)
def standard_error(count: Quantity, values: Quantity, squares: Quantity) -> Quantity:
    """Standard error of the mean."""
    return sqrt(maximum(squares - values**2 / count, 0) / (count * (count - 1)))


@equation("e", unit=None, source=_STUDENT)
def margin_of_error(quantile: Quantity, error: Quantity) -> Quantity:
    """Half the width of the confidence interval."""
    return quantile * error


def squared(measure: str) -> PerRow:
    """A table declares this for each measure whose `margin` is wanted."""
    return PerRow(f"{measure}_squared", square, (measure,))


def margin(samples: Log, measure: str, confidence: int) -> Named:
    """Half the width of the two-sided interval around `samples.mean(measure)`, at `confidence` per cent."""
    count = samples.filled(measure)
    if count < _FEWEST_SAMPLES:
        cause = Message("A confidence interval needs at least two samples ({subject}).", subject=samples.subject)
        raise refuse(cause, samples.fix)
    values, squares = (samples.sum(name, skip_blanks=True) for name in (measure, f"{measure}_squared"))
    error = standard_error(samples.count(measure), values, squares).about(samples)
    return margin_of_error(student_t(count, confidence), error).about(samples)


def student_t(count: int, confidence: int) -> Named:
    quantile = two_sided_quantile(count - 1, confidence)
    subject = Message("{count} samples, {confidence}% confidence", count=count, confidence=confidence)
    return given("t", _("Student's t"), quantile, source=_STUDENT).about(subject)
