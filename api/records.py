"""The rows of logs and registers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.base import TokenView, operation, validated
from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row, Table
from methodologies.reading.cells import parse_row
from methodologies.reading.context import Context
from monitoring.selectors.listing import Listing
from monitoring.services.receipts import add_once
from monitoring.services.records import ledger_of
from projects.models import Revision
from projects.revisions.ledger import Doubles
from projects.revisions.registers import registers_of

MOST_RECORDS = 5000

_KEY = OpenApiParameter(
    "Idempotency-Key",
    str,
    OpenApiParameter.HEADER,
    description="Up to 200 characters. A repeat adds nothing and gets the first answer, with status 200.",
)


@extend_schema_field({"oneOf": [{"type": "string"}, {"type": "number"}, {"type": "boolean"}]})
class CellField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> str:
        if isinstance(data, bool):
            return "yes" if data else "no"
        if isinstance(data, str | int | Decimal):
            return str(data)
        raise serializers.ValidationError(_("A cell holds a text, a number, or true or false."))

    def to_representation(self, value: Any) -> Any:
        return value


class RowSerializer(serializers.Serializer[Any]):
    values = serializers.DictField(child=CellField(allow_null=True), help_text="By column. `tables/` lists them.")
    units = serializers.DictField(
        child=serializers.CharField(allow_blank=True), default=dict, help_text="The unit of each number."
    )


class NewRecordsSerializer(serializers.Serializer[Any]):
    records = RowSerializer(many=True, allow_empty=False, max_length=MOST_RECORDS)  # type: ignore[call-arg]
    further_records = serializers.BooleanField(
        default=False,
        help_text="Confirms rows that repeat a month's total under another date, which otherwise get 409.",
    )


class WithdrawalSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(help_text="The one that you last read. If a later one exists, you get 409.")
    reason = serializers.CharField(max_length=2000)


class CorrectionSerializer(RowSerializer, WithdrawalSerializer):
    pass


class RecordSerializer(RowSerializer):
    id = serializers.IntegerField(source="original_id")
    revision = serializers.IntegerField(source="pk")
    subject = serializers.CharField(help_text="Names the record when you attach evidence.")
    withdrawn = serializers.BooleanField()
    batch = serializers.IntegerField(source="batch_id", allow_null=True)
    file = serializers.CharField(allow_blank=True)
    line = serializers.IntegerField()
    reason = serializers.CharField(allow_blank=True)
    created_at = serializers.DateTimeField()


class AddedSerializer(serializers.Serializer[Any]):
    records = RecordSerializer(many=True)


class FilterSerializer(serializers.Serializer[Any]):
    start = serializers.DateField(default=None)
    end = serializers.DateField(default=None)
    search = serializers.CharField(default="", max_length=200, help_text="Part of a ticket, a name or another text.")
    batch = serializers.IntegerField(default=None, min_value=1)
    withdrawn = serializers.BooleanField(default=False)


class _TableView(TokenView):
    @property
    def table(self) -> Table:
        if table := self.project.definition.tables.get(self.kwargs["table_name"]):
            return table
        raise Http404

    def parsed(self, given: Sequence[Mapping[str, Any]]) -> list[Row]:
        context = Context.of(
            self.project.setup([each.span for each in self.project.periods.all()]), registers_of(self.project)
        )
        rows, problems = [], []
        for line, each in enumerate(given, 1):
            texts = {name: text for name, text in each["values"].items() if text is not None}
            try:
                rows.append(parse_row(self.table, texts, each["units"], context)._replace(line=line))
            except InputError as error:
                problems += [replace(problem, line=line) for problem in error.problems]
        if problems:
            raise InputError(*problems)
        return rows

    def history(self) -> list[Any]:
        ours = ledger_of(self.table).model.objects.filter(project=self.project, table=self.table.name)
        found = list(ours.history_of(self.kwargs["record_id"]))
        if not found or found[0].original:
            raise Http404
        return found

    def seen(self, history: Sequence[Revision], revision_id: int) -> Any:
        for each in history:
            if each.pk == revision_id:
                return each
        raise serializers.ValidationError({"revision": _("This record has no such revision.")})


class Records(_TableView):
    @operation("list_records", RecordSerializer(many=True), parameters=[FilterSerializer])
    def get(self, request: Request, project_id: int, table_name: str) -> Response:
        """The current rows, a log's by date."""
        filters = validated(FilterSerializer, request.query_params)
        listing = Listing(self.project, self.table, sort="date" if self.table.is_log else "", **filters)
        return self.listed(listing.ordered(), RecordSerializer)

    @operation(
        "add_records",
        AddedSerializer,
        201,
        request=NewRecordsSerializer,
        parameters=[_KEY],
        responses={200: AddedSerializer},
    )
    def post(self, request: Request, project_id: int, table_name: str) -> Response:
        """Adds up to 5,000 rows, all or nothing."""
        table, key = self.table, request.headers.get(_KEY.name)
        given = validated(NewRecordsSerializer, request.data)
        # A program cannot be asked, and may rightly send a month's records one by one.
        rows, stop = self.parsed(given["records"]), Doubles.NONE if given["further_records"] else Doubles.COPIES
        if key is None:
            added, is_new = ledger_of(table).add(self.actor, self.project, table.name, rows, stop=stop), True
        else:
            added, is_new = add_once(self.actor, self.project, table, rows, _checked_key(key), stop=stop)  # type: ignore[assignment]
        return Response(AddedSerializer({"records": added}).data, 201 if is_new else 200)


def _checked_key(key: str) -> str:
    try:
        return str(serializers.CharField(max_length=200).run_validation(key))
    except serializers.ValidationError as error:
        raise serializers.ValidationError({_KEY.name: error.detail}) from None


class OneRecord(_TableView):
    @operation("read_record", RecordSerializer)
    def get(self, request: Request, project_id: int, table_name: str, record_id: int) -> Response:
        return Response(RecordSerializer(self.history()[-1]).data)

    @operation("correct_record", RecordSerializer, request=CorrectionSerializer)
    def put(self, request: Request, project_id: int, table_name: str, record_id: int) -> Response:
        """Adds a revision. Give every value, not only those that change."""
        history, given = self.history(), validated(CorrectionSerializer, request.data)
        seen, (row,) = self.seen(history, given["revision"]), self.parsed([given])
        return Response(RecordSerializer(ledger_of(self.table).correct(self.actor, seen, row, given["reason"])).data)


class Revisions(_TableView):
    @operation("list_revisions", RecordSerializer(many=True))
    def get(self, request: Request, project_id: int, table_name: str, record_id: int) -> Response:
        return self.listed(self.history(), RecordSerializer)


class RecordWithdrawal(_TableView):
    @operation("withdraw_record", RecordSerializer, request=WithdrawalSerializer)
    def post(self, request: Request, project_id: int, table_name: str, record_id: int) -> Response:
        history, given = self.history(), validated(WithdrawalSerializer, request.data)
        withdrawn = ledger_of(self.table).withdraw(self.actor, self.seen(history, given["revision"]), given["reason"])
        return Response(RecordSerializer(withdrawn).data)
