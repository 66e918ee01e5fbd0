"""Files on their way in, and the batches that they became."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api.base import TokenView, operation, validated
from api.parsing import read_json
from methodologies.engine.text import Json
from methodologies.reading.mapping import FileMapping
from monitoring.models import Batch, OnConflict, Upload
from monitoring.services import uploads
from monitoring.services.batches import withdraw_batch
from projects.display import say

_COUNTS = (
    "read",
    "added",
    "replaced",
    "equal",
    "conflicting",
    "repeated",
    "withdrawn",
    "skipped_count",
    "problem_count",
)
_LISTS = {"conflicting_rows": "conflicts", "repeated_rows": "twins", "withdrawn_rows": "withdrawals"}


def _paired(pair: Json) -> Json:
    row = pair["row"]
    other = {"held_revision": pair["held"], "other_row": pair.get("line") or None}
    return {"row": row["line"], "values": row["values"], "units": row["units"], **other}


class ImportSerializer(serializers.ModelSerializer[Upload]):
    ready = serializers.BooleanField(source="is_ready", help_text="Whether it can be committed.")
    preview = serializers.SerializerMethodField(
        help_text="Counts, totals, problems and questions. `conflicting_rows`, `repeated_rows` and `withdrawn_rows` "
        "list the first 50 rows of each kind."
    )

    class Meta:
        model = Upload
        fields = (
            "id",
            "table",
            "name",
            "state",
            "percent",
            "ready",
            "mapping",
            "on_conflict",
            "bring_back",
            "preview",
            "batch",
        )

    def get_preview(self, upload: Upload) -> Json:
        seen = upload.preview
        questions = {
            key: {
                "message": say(each["message"]),
                "choices": {value: say(label) for value, label in each["choices"]},
                "row": each.get("line") or None,
            }
            for key, each in seen.get("questions", {}).items()
        }
        return {
            **{name: seen.get(name, 0) for name in _COUNTS},
            "repeats_batch": seen.get("repeats"),
            **{name: list(map(_paired, seen.get(key, ()))) for name, key in _LISTS.items()},
            "totals": [
                {"label": say(label), "value": value, "unit": unit} for label, value, unit in seen.get("totals", ())
            ],
            "effects": upload.effects,
            "problems": [
                {
                    "message": say(each["message"]),
                    "column": each["column"],
                    "count": each["count"],
                    "rows": each["lines"],
                }
                for each in seen.get("causes", ())
            ],
            "skipped": [{"row": each["line"], "reason": say(each["reason"])} for each in seen.get("skipped", ())],
            "unknown_values": seen.get("unknown", {}),
            "unread_columns": seen.get("unread", []),
            "notes": list(map(say, seen.get("notes", ()))),
            "questions": questions,
        }


class NewImportSerializer(serializers.Serializer[Any]):
    table = serializers.CharField(max_length=60)
    file = serializers.FileField(allow_empty_file=True)
    mapping = serializers.CharField(
        default="", help_text="As JSON. Without one, a remembered or a suggested one is used."
    )


class RevisedImportSerializer(serializers.Serializer[Any]):
    mapping = serializers.DictField(default=dict, help_text="Settings that replace those of the present mapping.")
    on_conflict = serializers.ChoiceField(OnConflict.values, default="", allow_blank=True)
    bring_back = serializers.BooleanField(
        default=False, help_text="Adds the rows of the file that someone withdrew. Otherwise they are left out."
    )


class BatchSerializer(serializers.ModelSerializer[Batch]):
    withdrawn = serializers.SerializerMethodField()

    class Meta:
        model = Batch
        fields = ("id", "table", "name", "added", "replaced", "evidence", "created_at", "withdrawn")

    def get_withdrawn(self, batch: Batch) -> bool:
        return hasattr(batch, "withdrawal")


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class Imports(TokenView):
    parser_classes = (MultiPartParser,)

    @operation("list_imports", ImportSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.listed(self.project.uploads.order_by("id"), ImportSerializer)

    @operation("start_import", ImportSerializer, 201, request=NewImportSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Checks a file and stores no row yet. A long one goes to the worker: poll until `state` is `checked`."""
        given = validated(NewImportSerializer, request.data)
        mapping = FileMapping.from_json(read_json(given["mapping"])) if given["mapping"] else None
        upload = uploads.start_upload(self.actor, self.project, given["table"], given["file"], mapping)
        return Response(ImportSerializer(upload).data, 201)


class OneImport(TokenView):
    @operation("read_import", ImportSerializer)
    def get(self, request: Request, project_id: int, import_id: int) -> Response:
        return Response(ImportSerializer(get_object_or_404(self.project.uploads, pk=import_id)).data)

    @operation("revise_import", ImportSerializer, request=RevisedImportSerializer)
    def patch(self, request: Request, project_id: int, import_id: int) -> Response:
        """Checks the file again with another mapping, other answers, or another way to settle conflicts."""
        upload = get_object_or_404(self.project.uploads, pk=import_id)
        given = validated(RevisedImportSerializer, request.data)
        mapping = FileMapping.from_json((upload.mapping or {}) | given["mapping"])
        uploads.revise_upload(self.actor, upload, mapping, given["on_conflict"], bring_back=given["bring_back"])
        return Response(ImportSerializer(upload).data)

    @operation("discard_import", None, 204)
    def delete(self, request: Request, project_id: int, import_id: int) -> Response:
        uploads.discard_upload(self.actor, get_object_or_404(self.project.uploads, pk=import_id))
        return Response(status=204)


class ImportCommit(TokenView):
    @operation("commit_import", ImportSerializer)
    def post(self, request: Request, project_id: int, import_id: int) -> Response:
        """Stores what the preview showed, all or nothing. It is stored once `state` is `done`."""
        upload = get_object_or_404(self.project.uploads, pk=import_id)
        return Response(ImportSerializer(uploads.commit_upload(self.actor, upload)).data)


class Batches(TokenView):
    @operation("list_batches", BatchSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.listed(self.project.batches.select_related("withdrawal").order_by("id"), BatchSerializer)


class BatchWithdrawal(TokenView):
    @operation("withdraw_batch", BatchSerializer, request=ReasonSerializer)
    def post(self, request: Request, project_id: int, batch_id: int) -> Response:
        batch = get_object_or_404(self.project.batches, pk=batch_id)
        withdraw_batch(self.actor, batch, validated(ReasonSerializer, request.data)["reason"])
        return Response(BatchSerializer(self.project.batches.get(pk=batch_id)).data)
