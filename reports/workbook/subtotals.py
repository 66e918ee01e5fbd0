"""Splits long sums that are written out, as Excel refuses a formula of over 8,192 characters."""

from collections.abc import Container

from methodologies.engine.formulas.subtotals import split_additions
from methodologies.engine.trace import Trace

MOST_TERMS = 40


def with_subtotals(trace: Trace, kept_whole: Container[str] = ()) -> Trace:
    return split_additions(trace, MOST_TERMS, kept_whole)
