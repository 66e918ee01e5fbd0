"""The expected figures are those that came with the example export."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from django.core.files.base import ContentFile

from calculations.services.folders import create_project_from
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from methodologies.reading.mapping import FileMapping
from monitoring.links import leaf_url
from monitoring.selectors.datasets import stored_dataset
from monitoring.services.uploads import commit_upload, revise_upload, start_upload
from tests.support.factories import make_user

TESTS = Path(__file__).parents[1]
SELLERS = ["โรงสีตัวอย่าง ก", "โรงสีตัวอย่าง ข", "กลุ่มเกษตรกรตัวอย่าง", "ลานไม้ตัวอย่าง"]


def first_half_of_2024(project):
    return next(each for each in calculate(stored_dataset(project)).slices if each.span.start == date(2024, 1, 1))


def test_a_weighbridge_export_moves_the_figures_as_its_preview_said(db):
    owner = make_user()
    project = create_project_from(owner, read_folder(TESTS / "cases/tver-power"))
    before = first_half_of_2024(project)
    export = ContentFile((TESTS / "inputs/weighbridge-2567-02.csv").read_bytes(), "weighbridge.csv")
    upload = start_upload(owner, project, "deliveries", export)
    mapping = FileMapping.from_json(upload.mapping)
    mapping.columns |= {"category": "ผู้ขาย", "route": "ผู้ขาย"}
    mapping.values = {
        "category": dict(zip(SELLERS, ["husk-mills", "husk-mills", "straw", "chips"], strict=True)),
        "route": dict(zip(SELLERS, ["mills", "mills", "farms", "retailer"], strict=True)),
    }
    preview = revise_upload(owner, upload, mapping).preview
    assert (preview["added"], preview["skipped_count"], Decimal(preview["totals"][0][1])) == (60, 5, Decimal("1012.81"))

    commit_upload(owner, upload)
    after = first_half_of_2024(project)
    assert round(after.values["PE_BRT"] - before.values["PE_BRT"], 6) == Decimal("16.819020")
    assert preview["effects"][0]["change"] == after.credits - before.credits
    assert start_upload(owner, project, "deliveries", export).preview["repeats"] == upload.batch_id


def test_each_kind_of_leaf_opens_the_rows_behind_it(db, client):
    owner = make_user()
    client.force_login(owner)
    project = create_project_from(owner, read_folder(TESTS / "cases/tver-power"))
    nodes = calculate(stored_dataset(project)).trace.values()
    leaves = {(node.kind, node.details.get("table")): node for node in nodes if leaf_url(project.pk, node)}
    assert {kind for kind, _table in leaves} == {"aggregate", "cell", "factor"}
    for node in leaves.values():
        context = client.get(leaf_url(project.pk, node), follow=True).context
        if node.kind == "aggregate":
            assert context["listing"].revisions().count() == node.details["rows"]
        else:
            assert context["revision"].values.items() >= node.details.get("key", {}).items()
