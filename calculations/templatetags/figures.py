"""Small filters for the pages of figures."""

from decimal import Decimal

from django import template

from monitoring.links import fix_url
from projects.display import number

register = template.Library()

register.simple_tag(fix_url)


@register.filter
def signed(value: Decimal | int | None, places: int = 0) -> str:
    """A change, with its sign."""
    written = number(value, places)
    return f"+{written}" if value and value > 0 else written.replace("-", "\N{MINUS SIGN}")
