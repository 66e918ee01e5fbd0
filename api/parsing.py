"""JSON in which a number keeps its digits."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any

from django.core.exceptions import RequestDataTooBig
from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

from methodologies.reading.limits import DEEPEST_NESTING, MEGABYTE

LARGEST_BODY = 2 * MEGABYTE


class ExactJSONParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(LARGEST_BODY + 1)
        if len(body) > LARGEST_BODY:
            raise RequestDataTooBig
        return read_json(body)


def read_json(text: str | bytes) -> Any:
    try:
        data = json.loads(text, parse_float=Decimal, parse_constant=str)
        _require_plain(data, 0)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise ParseError(_("This is not valid JSON: %(cause)s") % {"cause": error}) from None
    return data


def _require_plain(data: Any, depth: int) -> None:
    if depth > DEEPEST_NESTING:
        raise ValueError(f"nested more than {DEEPEST_NESTING} deep")
    if isinstance(data, str):
        data.encode()  # raises for half of a surrogate pair
    elif isinstance(data, dict | list):
        for item in (*data, *data.values()) if isinstance(data, dict) else data:
            _require_plain(item, depth + 1)
