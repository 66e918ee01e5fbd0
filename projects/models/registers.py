from collections.abc import Iterator
from functools import cache, cached_property
from typing import ClassVar, Self, TypeVar

import orjson
from django.db import models
from django.db.models.functions import Cast
from django.urls import reverse

from methodologies.engine.tables import Row, Table
from projects.models.people import User
from projects.models.project import Project
from projects.revisions.encoding import decode
from projects.triggers import append_only

_Model = TypeVar("_Model", bound="Revision")


class RevisionQuerySet(models.QuerySet[_Model]):
    def newest(self, as_of: int | None = None) -> Self:
        """The last revision of each row: now, or when `as_of` was the newest id."""
        later = self.model._default_manager.filter(replaces=models.OuterRef("id"), replaces__isnull=False)
        if as_of is None:
            return self.filter(~models.Exists(later))
        return self.filter(~models.Exists(later.filter(pk__lte=as_of)), pk__lte=as_of)

    def current(self, as_of: int | None = None) -> Self:
        """The rows that count: `newest`, less those withdrawn."""
        return self.filter(withdrawn=False).newest(as_of)

    def history_of(self, original_id: int) -> Self:
        return self.filter(models.Q(id=original_id) | models.Q(original=original_id)).order_by("id")

    def rows(self, table: Table) -> Iterator[Row]:
        """As the engine's rows, without the cost of model instances."""
        as_text = (Cast(name, models.TextField()) for name in ("values", "units"))
        read_units = cache(orjson.loads)
        for values, units, file, line in self.values_list(*as_text, "file", "line").iterator(chunk_size=10_000):
            yield Row(decode(table, orjson.loads(values)), read_units(units), file, line)


class Revision(models.Model):
    """One state of a row of a declared table, with its values and units as entered.

    The first revision gives the row its lasting id. A correction or a withdrawal is a later one that `replaces` the
    one before. Only `projects.revisions.appending` writes these.
    """

    #: The first part of a subject such as `record:12`, and of audit actions.
    kind: ClassVar[str]

    # PostgreSQL checks a foreign key row by row, which would take longer than the rest of a large import.
    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False, db_constraint=False)
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False, db_constraint=False)
    table = models.CharField(max_length=60)
    values = models.JSONField()
    units = models.JSONField()
    original = models.BigIntegerField(null=True)
    replaces = models.BigIntegerField(null=True)
    withdrawn = models.BooleanField(default=False)
    batch_id = models.BigIntegerField(null=True)
    file = models.TextField(blank=True)
    line = models.PositiveIntegerField(default=0)
    reason = models.TextField(blank=True)
    created_at = models.DateTimeField()

    objects = RevisionQuerySet.as_manager()

    class Meta:
        abstract = True
        constraints = (
            models.UniqueConstraint(
                fields=["replaces"], condition=models.Q(replaces__isnull=False), name="%(class)s_is_replaced_once"
            ),
        )
        indexes: ClassVar[tuple[models.Index, ...]] = (
            models.Index(fields=["original"], condition=models.Q(original__isnull=False), name="%(class)s_history"),
        )

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse(f"monitoring:{self.kind}", args=[self.project_id, self.original_id])

    @property
    def original_id(self) -> int:
        return self.original or self.pk

    @property
    def subject(self) -> str:
        return f"{self.kind}:{self.original_id}"

    @cached_property
    def declaration(self) -> Table:
        """Reads `project`: where there are many rows, use `as_row` with the table at hand."""
        return self.project.definition.table(self.table)

    def as_row(self, table: Table | None = None) -> Row:
        return Row(decode(table or self.declaration, dict(self.values)), self.units, self.file, self.line)


class RegisterEntry(Revision):
    kind = "entry"

    class Meta(Revision.Meta):
        indexes = (*Revision.Meta.indexes, models.Index(fields=["project", "table", "id"], name="entry_by_table"))
        triggers = append_only()
