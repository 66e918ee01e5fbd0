from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from methodologies.engine.periods import ALL_TIME, Period

FIRST = date(2024, 1, 1)
periods = st.builds(
    lambda start, days: Period(FIRST + timedelta(start), FIRST + timedelta(start + days)),
    st.integers(0, 30),
    st.integers(0, 12),
)


def days_of(*spans):
    return [span.start + timedelta(day) for span in spans for day in range(span.days)]


@given(periods, st.lists(periods, max_size=4))
def test_the_gaps_are_the_days_that_nothing_covers(whole, covered):
    assert days_of(*whole.without(covered)) == [day for day in days_of(whole) if day not in days_of(*covered)]


def test_all_time_has_a_gap_on_either_side():
    gaps = ALL_TIME.without([Period(FIRST, date(2024, 12, 31))])
    assert list(gaps) == [(date.min, date(2023, 12, 31)), (date(2025, 1, 1), date.max)]
