from decimal import Decimal

import pytest

from methodologies.engine.citations import Document
from methodologies.engine.equations import equation
from methodologies.engine.errors import InputError, Problem, UnitError
from methodologies.engine.functions import choose, maximum, missing, round_down, total
from methodologies.engine.numbers import plain, readable
from methodologies.engine.quantity import ratio
from methodologies.engine.text import Message
from methodologies.engine.units import conversion, unit
from tests.support.calculating import q

BOOK = Document("A test")


@pytest.mark.parametrize(
    ("left", "right"),
    [("1 t", "1 MWh"), ("1 tC", "1 tCO2e"), ("1 tN", "1 t"), ("1 tCH4", "1 tCO2e"), ("1 m3", "1 Nm3")],
)
def test_unlike_units_cannot_be_added_or_compared(left, right):
    with pytest.raises(UnitError):
        q(left) + q(right)
    with pytest.raises(UnitError):
        assert q(left) < q(right)


def test_like_units_are_converted():
    assert (q("1 t") + q("500 kg")).value == Decimal("1.5")
    assert (q("10 rai") * q("5 tC/ha")).to("tC").value == 8
    assert (1 - q("12.5 %")).value == Decimal("0.875")


def test_a_float_is_refused():
    with pytest.raises(UnitError):
        q("1 t") * 0.1


def test_a_ratio_loses_no_credit_at_the_floor():
    assert round_down(ratio(1, 3) * 3 * q("100 tCO2e")).value == 100
    assert ratio(1, 3) * 3 >= 1


def test_an_equation_with_the_wrong_unit_names_itself():
    @equation("PE_X", unit="tCO2e", source=BOOK.equation(7))
    def wrong(mass):
        """Wrong."""
        return mass

    with pytest.raises(UnitError, match=r"PE_X \(A test, Equation 7\)"):
        wrong(q("1 tC"))


def test_a_division_by_zero_names_its_equation():
    @equation("share", unit="", source=BOOK.equation(2))
    def share(part, whole):
        """Share."""
        return part / whole

    with pytest.raises(InputError, match=r"share \(A test, Equation 2\)"):
        assert share(q("1 t"), q("0 t")).value


def test_everything_missing_is_named_at_once():
    first, second = (missing("x", "x", "t", Problem(Message(text))) for text in ("first", "second"))
    with pytest.raises(InputError, match="first\nsecond"):
        assert maximum(total([first, q("1 t"), second]), 0).value


def test_only_the_branch_taken_must_be_known():
    absent = missing("x", "x", "t", Problem(Message("absent")))
    assert choose(q("2") > 1, q("5 t"), absent).value == 5
    assert choose(q("2") < 1, q("5 t"), absent).problems


@pytest.mark.parametrize(
    ("value", "entered", "declared", "expected"),
    [
        ("1", "rai", "ha", "0.16"),
        ("1000", "kcal/kg", "GJ/t", "4.1868"),
        ("6000", "mg/L", "tCOD/m3", "0.006"),
        ("74100", "kgCO2/TJ", "tCO2e/GJ", "0.0741"),
        ("25", "degC", "K", "298.15"),
        ("28", "", "tCO2e/tCH4", "28"),
        ("3600", "MJ", "MWh", "1"),
    ],
)
def test_entered_units_convert_exactly(value, entered, declared, expected):
    assert conversion(entered, declared)(Decimal(value)) == Decimal(expected)


@pytest.mark.parametrize(("entered", "declared"), [("", "t"), ("", "%"), ("MWh", "t"), ("tC", "tCO2e"), ("t", "")])
def test_a_unit_that_does_not_fit_is_refused(entered, declared):
    with pytest.raises(InputError):
        conversion(entered, declared)


@pytest.mark.parametrize("text", ["ton", "mt", "ts", "t/", "/t", "t**9", "t*" * 40 + "t"])
def test_units_outside_the_list_are_refused(text):
    with pytest.raises(InputError, match="not a unit"):
        unit(text)


@pytest.mark.parametrize(
    ("value", "full", "shown"),
    [
        ("1234567.891", "1234567.891", "1,234,567.89"),
        ("1E+3", "1000", "1,000"),
        ("0.000123456789", "0.000123456789", "0.0001234568"),
        ("-1E-40", "0", "0"),
    ],
)
def test_numbers_are_written_without_exponents(value, full, shown):
    assert (plain(Decimal(value)), readable(Decimal(value))) == (full, shown)
