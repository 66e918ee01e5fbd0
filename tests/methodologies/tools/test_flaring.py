"""1,000 Nm3 at 50% holds 0.358 t of methane, which is 10.024 tCO2e."""

import pytest

from tests.methodologies.processing.mill import emitted, idle_meter, mill, record, stopped
from tests.support.calculating import codes, factor, near


def interval(flare, **cells):
    return record(date="2023-06-01T10:00", flare=flare, **{"volume": 1000, "methane": 50, **cells})


GOOD = {"flame": True, "in_specification": True}


@pytest.mark.parametrize(
    ("minute", "expected"),
    [
        (interval("open", flame=True), "5.012"),
        (interval("open", flame=False), "10.024"),
        (interval("open"), "10.024"),
        (interval("enclosed", **GOOD), "1.0024"),
        (interval("enclosed", flame=True, in_specification=False), "10.024"),
        (interval("enclosed", flame=True), "10.024"),
        (interval("enclosed", in_specification=True), "10.024"),
        (interval("low", **GOOD), "2.0048"),
        (interval("measured", methane_out=5, **GOOD), "0.14"),
        (interval("measured", methane_out=5, flame=True), "10.024"),
        (interval("low_measured", methane_out=5, **GOOD), "1.1424"),
        (interval("measured", methane_out=0, volume=0, **GOOD), "0"),
        (interval("enclosed", methane=None, **GOOD), "1.20288"),  # the default 60%
    ],
)
def test_by_the_minute(minute, expected):
    assert near(emitted(flare_minutes=[minute]), expected)


@pytest.mark.parametrize(
    ("hour", "expected"),
    [
        (interval("open", minutes_out=19), "5.012"),
        (interval("open", minutes_out=20), "5.012"),
        (interval("open", minutes_out=21), "10.024"),
        (interval("open"), "10.024"),
        (interval("enclosed", minutes_out=0, in_specification=True), "1.0024"),
        (interval("enclosed", minutes_out=0), "5.012"),
        (interval("enclosed", minutes_out=21, in_specification=True), "10.024"),
        (interval("measured", minutes_out=0, methane_out=5), "0.14"),
        (interval("measured", minutes_out=21, methane_out=5), "10.024"),
        (interval("open", minutes_out=0, methane=None), "6.0144"),
    ],
)
def test_by_the_hour(hour, expected):
    assert near(emitted(flare_hours=[hour]), expected)


def test_each_interval_keeps_its_own_efficiency():
    hours = [interval("open", minutes_out=0, volume=3000), interval("open", minutes_out=60), interval("open")]
    assert near(emitted(flare_hours=hours), "35.084")  # 10.024 x (1.5 + 1 + 1)


def test_a_project_may_override_an_efficiency():
    own = [factor("flare_efficiency", "0.8", "enclosed")]
    assert near(emitted(flare_minutes=[interval("enclosed", **GOOD)], factors=own), "2.0048")


def test_the_default_fraction_fills_no_blank_and_serves_no_large_project():
    blank = interval("open", methane=None)
    assert "give no Methane in the gas" in stopped(flare_minutes=[blank, interval("open")])
    assert "give no Methane in the gas" in stopped(flare_minutes=[blank], scale="large")


def test_a_day_in_both_logs_is_queried():
    hour = interval("open")
    assert "flare-logged-twice" in codes(mill(flare_minutes=[hour], flare_hours=[hour]))
    assert "flare-logged-twice" not in codes(
        mill(flare_minutes=[hour], flare_hours=[{**hour, "date": "2023-06-02T10:00"}])
    )


@pytest.mark.parametrize(("flared", "warned"), [(1049, False), (1050, False), (1051, True)])
def test_more_cannot_be_flared_than_was_collected(flared, warned):
    result = mill(flare_hours=[interval("open", volume=flared)], biogas=[record(volume=1000)], electricity=idle_meter())
    assert ("flared-exceeds-collected" in codes(result)) == warned
