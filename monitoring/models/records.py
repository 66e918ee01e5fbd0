import pgtrigger
from django.db import models

from monitoring.models.periods import UNLOCKED, sql_array
from projects.models import Project, Revision
from projects.triggers import append_only

# Once a statement, not once a row, so that COPY stays fast. A revision touches its own day and that of the revision
# which it replaces. FOR SHARE makes a submission wait until this transaction ends.
_GUARD_AND_COUNT = f"""
    WITH touched AS (
        SELECT project_id, "table", day, count(*) FILTER (WHERE NOT withdrawn) AS gained, max(id) AS marker
        FROM added GROUP BY 1, 2, 3
        UNION ALL
        SELECT earlier.project_id, earlier."table", earlier.day,
               -count(*) FILTER (WHERE NOT earlier.withdrawn), max(added.id)
        FROM added CROSS JOIN LATERAL (
            SELECT project_id, "table", day, withdrawn FROM monitoring_record WHERE id = added.replaces LIMIT 1
        ) earlier
        WHERE added.replaces IS NOT NULL GROUP BY 1, 2, 3
    ), counted AS (
        INSERT INTO monitoring_logday AS known (project_id, "table", day, rows, marker)
        SELECT project_id, "table", day, sum(gained), max(marker)
        FROM touched GROUP BY 1, 2, 3
        ON CONFLICT (project_id, "table", day)
        DO UPDATE SET rows = known.rows + excluded.rows, marker = excluded.marker
    ), met AS (
        SELECT id, status FROM monitoring_monitoringperiod period
        WHERE project_id = ANY(ARRAY(SELECT DISTINCT project_id FROM touched)) AND EXISTS (
            SELECT FROM touched WHERE project_id = period.project_id AND day BETWEEN period.start AND period."end"
        )
        FOR SHARE
    )
    SELECT min(id) FILTER (WHERE status <> ALL({sql_array(UNLOCKED)})) INTO locked FROM met;
    IF locked IS NOT NULL THEN
        RAISE EXCEPTION 'period % is locked: its records cannot change', locked USING ERRCODE = 'restrict_violation';
    END IF;
    RETURN NULL;
"""


class Record(Revision):
    """A revision of a row in a log."""

    kind = "record"

    day = models.DateField()

    class Meta(Revision.Meta):
        indexes = (*Revision.Meta.indexes, models.Index(fields=["project", "table", "day", "id"], name="record_by_day"))
        triggers = (
            *append_only(),
            pgtrigger.Trigger(
                name="guard_periods_and_count",
                level=pgtrigger.Statement,
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                referencing=pgtrigger.Referencing(new="added"),  # type: ignore[no-untyped-call]
                declare=[("locked", "bigint")],
                func=_GUARD_AND_COUNT,
            ),
        )


class LogDay(models.Model):
    """A day of a log, kept by the trigger on records.

    `marker` is the id of the last revision that touched it: while that stays, the day's rows are the same.
    """

    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    table = models.CharField(max_length=60)
    day = models.DateField()
    rows = models.IntegerField()
    marker = models.BigIntegerField()

    class Meta:
        ordering = ("table", "day")
        constraints = (models.UniqueConstraint(fields=["project", "table", "day"], name="log_day_is_kept_once"),)

    def __str__(self) -> str:
        return f"{self.table} {self.day}"
