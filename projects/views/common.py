"""Small things that any app's views can use."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, QueryDict

from methodologies.engine.errors import InputError
from projects.display import say
from projects.errors import Conflict


def posted(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to. Unlike `request.POST or None`, it binds an empty POST too."""
    return request.POST if request.method == "POST" else None


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page[Any]:
    """For components/pagination.html."""
    return Paginator(rows, size).get_page(request.GET.get("page"))


@contextmanager
def outcome_shown(request: HttpRequest, success: str) -> Iterator[None]:
    """For a button with no form to show errors in: say on the next page that it worked, or why not."""
    try:
        yield
    except Conflict as conflict:
        messages.error(request, str(conflict))
    except InputError as error:
        messages.error(request, " ".join(map(say, error.problems)))
    else:
        messages.success(request, success)
