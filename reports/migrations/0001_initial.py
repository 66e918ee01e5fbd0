import django.db.models.deletion
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("monitoring", "0001_initial"),
        ("projects", "0001_initial"),
        ("verification", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("report_th", "Report in Thai (PDF)"),
                            ("report_en", "Report in English (PDF)"),
                            ("workbook", "Calculation workbook (Excel)"),
                            ("pack", "Submission pack (zip)"),
                            ("opinion_th", "Findings and opinion in Thai (PDF)"),
                            ("opinion_en", "Findings and opinion in English (PDF)"),
                        ],
                        max_length=20,
                    ),
                ),
                ("basis", models.CharField(blank=True, max_length=120)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for its turn"),
                            ("working", "Being prepared"),
                            ("ready", "Ready to download"),
                            ("failed", "Could not be prepared"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                (
                    "failure",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "no_figures",
                                "The period cannot be calculated yet. The checks page says what is missing.",
                            ),
                            (
                                "store",
                                "The file store is not answering, or a file in it is damaged. Try again shortly.",
                            ),
                            (
                                "crashed",
                                "Husk could not finish it. Try again, and tell the administrator if it fails again.",
                            ),
                        ],
                        max_length=20,
                    ),
                ),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("starts", models.PositiveSmallIntegerField(default=0)),
                ("sha256", models.CharField(blank=True, max_length=64)),
                ("size", models.PositiveBigIntegerField(default=0)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "period",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="documents",
                        to="monitoring.monitoringperiod",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="projects.project"
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="verification.version",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["state", "updated_at"], name="reports_doc_state_50706d_idx")],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("period", "version", "kind", "basis"),
                        name="document_is_made_once",
                        nulls_distinct=False,
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="document",
            trigger=pgtrigger.compiler.Trigger(
                name="final_is_kept",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.\"basis\" = '' AND OLD.\"state\" = 'ready')",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="67c67b6395dccacc274da48473db5ddb0e40982d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_final_is_kept_a7de1",
                    table="reports_document",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="document",
            trigger=pgtrigger.compiler.Trigger(
                name="no_truncate",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';",
                    hash="44457184fa0b3fea61e6cab27f592980c783dc9b",
                    level="STATEMENT",
                    operation="TRUNCATE",
                    pgid="pgtrigger_no_truncate_f4a74",
                    table="reports_document",
                    when="BEFORE",
                ),
            ),
        ),
    ]
