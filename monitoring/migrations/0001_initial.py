import django.contrib.postgres.constraints
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Batch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table", models.CharField(max_length=60)),
                ("name", models.CharField(max_length=255)),
                ("mapping", models.JSONField(default=dict)),
                ("above", models.BigIntegerField()),
                ("last", models.BigIntegerField()),
                ("added", models.PositiveIntegerField()),
                ("replaced", models.PositiveIntegerField(default=0)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "evidence",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="projects.evidence"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="batches", to="projects.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BatchWithdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "batch",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="withdrawal", to="monitoring.batch"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LogDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table", models.CharField(max_length=60)),
                ("day", models.DateField()),
                ("rows", models.IntegerField()),
                ("marker", models.BigIntegerField()),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "ordering": ("table", "day"),
            },
        ),
        migrations.CreateModel(
            name="MonitoringPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("start", models.DateField()),
                ("end", models.DateField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("submitted", "Submitted"),
                            ("returned", "Returned"),
                            ("verified", "Verified"),
                            ("sent", "Sent to TGO"),
                            ("issued", "Credits issued"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("implementation_status", models.TextField(blank=True)),
                ("changes", models.TextField(blank=True)),
                ("deviations", models.TextField(blank=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="periods", to="projects.project"
                    ),
                ),
            ],
            options={
                "ordering": ("start",),
            },
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=200)),
                ("request_digest", models.CharField(max_length=64)),
                ("revision_ids", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table", models.CharField(max_length=60)),
                ("values", models.JSONField()),
                ("units", models.JSONField()),
                ("original", models.BigIntegerField(null=True)),
                ("replaces", models.BigIntegerField(null=True)),
                ("withdrawn", models.BooleanField(default=False)),
                ("batch_id", models.BigIntegerField(null=True)),
                ("file", models.TextField(blank=True)),
                ("line", models.PositiveIntegerField(default=0)),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField()),
                ("day", models.DateField()),
                (
                    "author",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table", models.CharField(max_length=60)),
                ("name", models.CharField(max_length=255)),
                ("size", models.PositiveBigIntegerField()),
                ("path", models.CharField(max_length=200)),
                ("mapping", models.JSONField(null=True)),
                (
                    "on_conflict",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("keep", "Keep what Husk holds, and leave these rows out"),
                            ("replace", "Correct what Husk holds with the file's values"),
                            ("add", "They are different records: add them as well"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("checking", "Being checked"),
                            ("checked", "Waiting for you"),
                            ("storing", "Being imported"),
                            ("done", "Imported"),
                        ],
                        default="checking",
                        max_length=10,
                    ),
                ),
                ("step", models.PositiveIntegerField(default=0)),
                ("starts", models.PositiveSmallIntegerField(default=0)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("preview", models.JSONField(default=dict)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                (
                    "actor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "batch",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="monitoring.batch"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="uploads", to="projects.project"
                    ),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="batch",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="4db5f6ee8a98d7303b271cc04aab748b0e849caa",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a18ef",
                    table="monitoring_batch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="batch",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="1e4692e1fb346bcb9425c8bfc1b49715f1149274",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_74d95",
                    table="monitoring_batch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="batchwithdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="2438acf5a96973ef7f1933f06287c812f2a65269",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b92a2",
                    table="monitoring_batchwithdrawal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="batchwithdrawal",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="d14a298b6f9308fb3723e6e040297a6c35fb7282",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_93e8f",
                    table="monitoring_batchwithdrawal",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="logday",
            constraint=models.UniqueConstraint(fields=("project", "table", "day"), name="log_day_is_kept_once"),
        ),
        migrations.AddConstraint(
            model_name="monitoringperiod",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gte", models.F("start"))), name="period_ends_after_start"
            ),
        ),
        migrations.AddConstraint(
            model_name="monitoringperiod",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["open", "submitted", "returned", "verified", "sent", "issued"])),
                name="period_status_is_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="monitoringperiod",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            "project",
                            "project",
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            "start",
                            "end",
                            models.Value("[]"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="periods_do_not_overlap",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="monitoringperiod",
            trigger=pgtrigger.compiler.Trigger(
                name="locked_period_stays",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n    IF OLD.status = ANY(ARRAY['open', 'returned']) THEN\n        RETURN COALESCE(NEW, OLD);\n    END IF;\n    IF TG_OP = 'DELETE' OR to_jsonb(NEW) - 'status' <> to_jsonb(OLD) - 'status' THEN\n        RAISE EXCEPTION 'period % is locked: % is refused', OLD.id, TG_OP USING ERRCODE = 'restrict_violation';\n    END IF;\n    IF COALESCE(array_position(ARRAY['verified', 'sent', 'issued'], NEW.status::text), 0)\n            < array_position(ARRAY['verified', 'sent', 'issued'], OLD.status::text) THEN\n        RAISE EXCEPTION 'period % is verified and cannot go back', OLD.id USING ERRCODE = 'restrict_violation';\n    END IF;\n    RETURN NEW;\n",
                    hash="97aa6f3006e691a8f1b30778110f39ed90f81b8a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_locked_period_stays_ed32e",
                    table="monitoring_monitoringperiod",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="monitoringperiod",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="c4ce53e515261b88d098c08705fe58f99ee26a6c",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f959f",
                    table="monitoring_monitoringperiod",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="receipt",
            constraint=models.UniqueConstraint(fields=("project", "key"), name="idempotency_key_is_used_once"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("original__isnull", False)), fields=["original"], name="record_history"
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["project", "table", "day", "id"], name="record_by_day"),
        ),
        migrations.AddConstraint(
            model_name="record",
            constraint=models.UniqueConstraint(
                condition=models.Q(("replaces__isnull", False)), fields=("replaces",), name="record_is_replaced_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="record",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="9da97677721ab3b7cbf8941b9adb4f8767a6a1ed",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d5502",
                    table="monitoring_record",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="record",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="b1ede1f166bfe1d8aa2caf3104c717189fa9f3f8",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_69ea8",
                    table="monitoring_record",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="record",
            trigger=pgtrigger.compiler.Trigger(
                name="guard_periods_and_count",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE locked bigint;",
                    func='\n    WITH touched AS (\n        SELECT project_id, "table", day, count(*) FILTER (WHERE NOT withdrawn) AS gained, max(id) AS marker\n        FROM added GROUP BY 1, 2, 3\n        UNION ALL\n        SELECT earlier.project_id, earlier."table", earlier.day,\n               -count(*) FILTER (WHERE NOT earlier.withdrawn), max(added.id)\n        FROM added CROSS JOIN LATERAL (\n            SELECT project_id, "table", day, withdrawn FROM monitoring_record WHERE id = added.replaces LIMIT 1\n        ) earlier\n        WHERE added.replaces IS NOT NULL GROUP BY 1, 2, 3\n    ), counted AS (\n        INSERT INTO monitoring_logday AS known (project_id, "table", day, rows, marker)\n        SELECT project_id, "table", day, sum(gained), max(marker)\n        FROM touched GROUP BY 1, 2, 3\n        ON CONFLICT (project_id, "table", day)\n        DO UPDATE SET rows = known.rows + excluded.rows, marker = excluded.marker\n    ), met AS (\n        SELECT id, status FROM monitoring_monitoringperiod period\n        WHERE project_id = ANY(ARRAY(SELECT DISTINCT project_id FROM touched)) AND EXISTS (\n            SELECT FROM touched WHERE project_id = period.project_id AND day BETWEEN period.start AND period."end"\n        )\n        FOR SHARE\n    )\n    SELECT min(id) FILTER (WHERE status <> ALL(ARRAY[\'open\', \'returned\'])) INTO locked FROM met;\n    IF locked IS NOT NULL THEN\n        RAISE EXCEPTION \'period % is locked: its records cannot change\', locked USING ERRCODE = \'restrict_violation\';\n    END IF;\n    RETURN NULL;\n',
                    hash="6e961e23173f2428f21ba2f5e139a30e373c4afe",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_guard_periods_and_count_7219c",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="monitoring_record",
                    when="AFTER",
                ),
            ),
        ),
    ]
