"""Every refusal has one shape: a sentence, and the problems behind it with their places."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers, status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from methodologies.engine.errors import InputError, Problem
from methodologies.reading.limits import MOST_PROBLEMS
from projects.display import say
from projects.errors import Conflict, SeemsHeld, StoreUnavailable


class ProblemSerializer(serializers.Serializer[Any]):
    message = serializers.CharField()
    row = serializers.IntegerField(allow_null=True, help_text="Counted from 1, in the file or the list of records.")
    column = serializers.CharField(allow_blank=True)


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    problems = ProblemSerializer(many=True, required=False)


def answer_to(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case InputError():
            problems = _placed(error.problems)
        case exceptions.ValidationError():
            problems = list(_flattened(error.detail))[:MOST_PROBLEMS]
        case SeemsHeld():
            advice = _("If they are further records, send them again with further_records set to true.")
            answer = {"detail": f"{error} {advice}", "problems": _placed(error.problems)}
            return Response(answer, status.HTTP_409_CONFLICT)
        case Conflict():
            away = isinstance(error, StoreUnavailable)
            return Response(
                {"detail": str(error)}, status.HTTP_503_SERVICE_UNAVAILABLE if away else status.HTTP_409_CONFLICT
            )
        case SuspiciousOperation():
            return Response(
                {"detail": _("This request is too large, or has too many parts.")},
                status.HTTP_413_REQUEST_ENTITY_TOO_LARGE,
            )
        case PermissionDenied():
            return Response({"detail": str(error)}, status.HTTP_403_FORBIDDEN)
        case _:
            return exception_handler(error, context)
    return Response(
        {"detail": _("The request was refused, and nothing was saved."), "problems": problems},
        status.HTTP_400_BAD_REQUEST,
    )


def _placed(problems: Sequence[Problem]) -> list[dict[str, Any]]:
    return [_problem(say(problem.message), problem.line, problem.column) for problem in problems[:MOST_PROBLEMS]]


def _problem(message: str, row: int, column: str) -> dict[str, Any]:
    return {"message": message, "row": row or None, "column": column}


def _flattened(detail: Any, row: int = 0, column: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(detail, Mapping):
        for name, inner in detail.items():
            yield from _flattened(inner, name + 1, column) if isinstance(name, int) else _flattened(inner, row, name)
    elif isinstance(detail, list):
        for index, inner in enumerate(detail, 1):
            yield from _flattened(inner, index if isinstance(inner, Mapping) else row, column)
    else:
        yield _problem(str(detail), row, "" if column == "non_field_errors" else column)
