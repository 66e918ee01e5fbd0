from django import template
from django.utils.safestring import SafeString, mark_safe

register = template.Library()

_LONG_TEXT, _MANY_LINES = 600, 8


@register.filter
def may_break(text: str) -> SafeString:
    """The attribute for a table row that holds this text: a long one may run on to the next page."""
    return mark_safe(' class="long"' if len(text) > _LONG_TEXT or text.count("\n") > _MANY_LINES else "")
