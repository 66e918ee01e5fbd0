"""What the API's views share."""

from collections.abc import Callable
from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer

from api.errors import ErrorSerializer
from projects.access import Permission, require
from projects.models import ApiToken, Project, User


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class TokenView(GenericAPIView[Any]):
    """Reading takes a member; any other method takes `write_permission`. Another project's address gives 404."""

    write_permission = Permission.ENTER_DATA
    pagination_class = Pages
    project: Project
    actor: User

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        assert isinstance(request.auth, ApiToken)
        self.project, self.actor = request.auth.project, request.auth.user
        if kwargs.get("project_id", self.project.pk) != self.project.pk:
            raise Http404
        reading = request.method in ("GET", "HEAD", "OPTIONS")
        require(self.actor, self.project, Permission.VIEW if reading else self.write_permission)

    def listed(self, items: Any, serializer: type[BaseSerializer[Any]]) -> Response:
        page = self.paginate_queryset(items)
        return self.get_paginated_response(serializer(page, many=True, context={"view": self}).data)


def validated(serializer: type[Serializer[Any]], data: Any, *, partial: bool = False) -> Any:
    checked = serializer(data=data, partial=partial)
    checked.is_valid(raise_exception=True)
    return checked.validated_data


def operation(name: str, answers: Any, status: int = 200, **details: Any) -> Callable[[Any], Any]:
    """Describes a view's method for OpenAPI. Its docstring becomes the description."""
    responses = {status: answers, "4XX": ErrorSerializer, **details.pop("responses", {})}
    return extend_schema(operation_id=name, responses=responses, **{"request": None, **details})
