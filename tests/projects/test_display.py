from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.template import Context, Template, loader
from django.utils import translation

from methodologies.engine.text import Message


@pytest.mark.parametrize(
    ("expression", "value", "english", "thai"),
    [
        ("day", date(2024, 2, 29), "29 Feb 2024", "29 ก.พ. 2567"),
        ("day", "2027-09-01", "1 Sep 2027", "1 ก.ย. 2570"),
        ("long_day", date(2027, 1, 1), "1 January 2027", "1 มกราคม พ.ศ. 2570"),
        ("month", "2024-05", "May 2024", "พ.ค. 2567"),
        ("year", 2024, "2024", "2567"),
        ("moment", datetime(2023, 12, 31, 17, 5, tzinfo=UTC), "1 Jan 2024 00:05", "1 ม.ค. 2567 00:05"),
        ("area", Decimal("160"), "160 ha", "1,000 ไร่"),
        ("number:2", Decimal("1234.565"), "1,234.57", "1,234.57"),
        ("number:1", "-0.04", "0.0", "0.0"),
        ("number", 0, "0", "0"),
        ("number", None, "–", "–"),
    ],
)
def test_values_read_as_each_language_writes_them(expression, value, english, thai):
    assert [shown(expression, value, language) for language in ("en", "th")] == [english, thai]


def test_a_message_is_translated_but_the_users_text_in_it_is_not():
    message = Message("{a}, {b}, {c}", a=Message("Members"), b="Members<", c=date(2024, 1, 15))

    assert shown("say", message, "th") == shown("say", message.to_json(), "th") == "สมาชิก, Members&lt;, 15 ม.ค. 2567"


def test_the_page_for_a_server_error_needs_no_request_and_no_database():
    assert "Something went wrong" in loader.render_to_string("500.html")


def shown(expression, value, language):
    with translation.override(language):
        return Template(f"{{% load husk %}}{{{{ value|{expression} }}}}").render(Context({"value": value}))
