import hashlib
import json

import pytest
from django.core.cache import cache
from django.core.files.base import ContentFile
from rest_framework.test import APIClient

from calculations.services import recalculate
from calculations.services.folders import create_project_from
from methodologies.reading.folder import read_folder
from projects.services.tokens import create_token, revoke_token
from tests.support.calculating import CASES, assert_matches_case
from tests.support.factories import make_user, owner_of
from tests.support.records import make_plant

DELIVERIES = "tables/deliveries/records/"


class Api:
    def __init__(self, project):
        self.project = project
        self.token, secret = create_token(owner_of(project), project, "test")
        self.client = APIClient(headers={"Authorization": f"Bearer {secret}"})

    def __call__(self, method, path, data=None, status=200, **options):
        options = options if "content_type" in options or method == "get" else {"format": "json", **options}
        response = getattr(self.client, method)(f"/api/v1/projects/{self.project.pk}/{path}", data, **options)
        assert response.status_code == status, response.content
        return response.json() if response.get("Content-Type") == "application/json" else response


@pytest.fixture
def api(db):
    cache.clear()
    return Api(make_plant())


def ticket(number="T1", **changes):
    values = {"date": "2024-02-01", "ticket": number, "category": "husk", "route": "mills", "mass": 15760}
    return {"values": values | changes, "units": {"mass": "kg"}}


def test_a_number_keeps_every_digit(api):
    body = json.dumps({"records": [ticket(mass="DIGITS")]}).replace('"DIGITS"', "15760.12345678901234567")
    (added,) = api("post", DELIVERIES, body, 201, content_type="application/json")["records"]
    assert (added["values"]["mass"], added["units"]) == ("15760.12345678901234567", {"mass": "kg"})


def test_one_bad_record_stops_them_all_and_each_fault_is_placed(api):
    records = [ticket(), ticket("T2", mass=-1), ticket("T3", route="nowhere"), {**ticket("T4"), "units": {}}]
    problems = api("post", DELIVERIES, {"records": records}, 400)["problems"]
    assert [(each["row"], each["column"]) for each in problems] == [(2, "mass"), (3, "route"), (4, "mass")]
    assert problems[0]["message"] == "This cannot be less than 0 t."
    assert api("get", DELIVERIES)["count"] == 0


def test_errors_come_in_thai_too(api):
    answer = api("post", DELIVERIES, {"records": [ticket(mass=-1)]}, 400, headers={"Accept-Language": "th"})
    assert answer["problems"][0]["message"] == "ต้องไม่น้อยกว่า 0 t"


def test_a_repeated_request_adds_nothing(api):
    key = {"headers": {"Idempotency-Key": "load-1"}}
    first = api("post", DELIVERIES, {"records": [ticket()]}, 201, **key)
    assert api("post", DELIVERIES, {"records": [ticket()]}, 200, **key) == first
    api("post", DELIVERIES, {"records": [ticket("T2")]}, 409, **key)
    assert api("get", DELIVERIES)["count"] == 1


def test_a_refused_request_does_not_use_up_its_key(api):
    key = {"headers": {"Idempotency-Key": "load-1"}}
    api("post", DELIVERIES, {"records": [ticket(mass=-1)]}, 400, **key)
    assert api("post", DELIVERIES, {"records": [ticket()]}, 201, **key)["records"]


def test_a_record_is_corrected_and_withdrawn_from_its_newest_revision_only(api):
    (added,) = api("post", DELIVERIES, {"records": [ticket()]}, 201)["records"]
    address, change = f"{DELIVERIES}{added['id']}/", {"revision": added["revision"], "reason": "Tare was wrong"}
    corrected = api("put", address, ticket(mass=15000) | change)
    api("put", address, ticket(mass=14000) | change, 409)
    api("post", f"{address}withdrawal/", change | {"revision": corrected["revision"]})
    revisions = api("get", f"{address}revisions/")["results"]
    assert [(each["values"]["mass"], each["withdrawn"]) for each in revisions] == [
        ("15760", False),
        ("15000", False),
        ("15000", True),
    ]
    assert api("get", DELIVERIES)["count"] == 0


def test_lists_are_paged_and_filtered(api):
    api("post", DELIVERIES, {"records": [ticket(f"T{day}", date=f"2024-02-{day:02}") for day in range(1, 6)]}, 201)
    page = api("get", DELIVERIES, {"page_size": 2, "page": 2, "start": "2024-02-02"})
    assert (page["count"], [each["values"]["ticket"] for each in page["results"]], page["next"]) == (
        4,
        ["T4", "T5"],
        None,
    )


def test_a_file_is_previewed_mapped_committed_and_withdrawn(api):
    file = ContentFile('วันที่,ผู้ขาย,น้ำหนักสุทธิ (กก.)\n29/02/2567,โรงสี,"20,000"\n'.encode("cp874"), "february.csv")
    upload = api("post", "imports/", {"table": "deliveries", "file": file}, 201, format="multipart")
    address = f"imports/{upload['id']}/"
    assert not upload["ready"]
    api("post", f"{address}commit/", status=409)
    revised = api(
        "patch", address, {"mapping": {"constants": {"category": "husk"}, "values": {"route": {"โรงสี": "mills"}}}}
    )
    assert (revised["ready"], revised["preview"]["added"]) == (True, 1)
    batch = api("post", f"{address}commit/")["batch"]
    assert [each["values"]["date"] for each in api("get", DELIVERIES)["results"]] == ["2024-02-29"]
    assert api("post", f"batches/{batch}/withdrawal/", {"reason": "Wrong month"})["withdrawn"]
    assert api("get", DELIVERIES)["count"] == 0


def test_evidence_attaches_to_a_record_and_comes_back_whole(api):
    (added,) = api("post", DELIVERIES, {"records": [ticket()]}, 201)["records"]
    api("post", "evidence/", {"file": ContentFile(b"x", "a.txt"), "subject": "record:0"}, 400, format="multipart")
    stored = api(
        "post",
        "evidence/",
        {"file": ContentFile(b"scan", "a.txt"), "subject": added["subject"]},
        201,
        format="multipart",
    )
    assert stored["sha256"] == hashlib.sha256(b"scan").hexdigest()
    assert api("get", "evidence/", {"subject": added["subject"]})["results"] == [stored]
    assert b"".join(api("get", f"evidence/{stored['id']}/file/").streaming_content) == b"scan"


def test_periods_may_not_overlap(api):
    assert (
        "overlap"
        in api("post", "periods/", {"start": "2024-06-30", "end": "2024-12-31"}, 400)["problems"][0]["message"]
    )
    period = api("post", "periods/", {"start": "2024-07-01", "end": "2024-12-31"}, 201)
    assert api("patch", f"periods/{period['id']}/", {"changes": "None"}) == period | {"changes": "None"}
    assert (
        api("patch", f"periods/{period['id']}/", {"changes": "x" * 20_001}, 400)["problems"][0]["column"] == "changes"
    )


def test_results_match_the_case_and_are_withheld_while_stale(db):
    api = Api(create_project_from(make_user(), read_folder(CASES / "am0047-waste-oil")))
    assert api("get", "results/") == {"state": "updating", "results": [], "checks": []}
    recalculate(api.project.pk)
    results = api("get", "results/")
    assert_matches_case(results, "am0047-waste-oil")
    first = results["results"][0]
    nodes = {
        each["id"]: each for each in api("get", f"periods/{first['period']}/trace/", {"page_size": 1000})["results"]
    }
    reductions = api("get", f"periods/{first['period']}/trace/{first['nodes']['ER']}/")
    assert reductions["value"] == first["values"]["ER"]
    assert {name for each in nodes.values() for name in each["inputs"]} <= nodes.keys()


@pytest.mark.parametrize("case", ["tver-cogeneration", "tver-electricity"])
def test_a_case_of_bills_matches_from_the_database(db, case):
    api = Api(create_project_from(make_user(), read_folder(CASES / case)))
    recalculate(api.project.pk)
    assert_matches_case(api("get", "results/"), case)
    first = next(table for table in api("get", "bills/")["results"] if table["table"] == "generation")
    assert (first["period"], first["months"][0]["start"]) == ("2023-07-01", "2023-06-25")


def test_a_bill_is_sent_as_its_readings(api):
    values = {"from": "2023-12-25", "date": "2024-01-24", "previous": 100, "present": 162, "multiplier": 5000}
    record = {"values": values, "units": {"previous": "kWh", "present": "kWh"}}
    api("post", "tables/generation/records/", {"records": [record]}, 201)
    recalculate(api.project.pk)
    ((month,),) = (table["months"] for table in api("get", "bills/")["results"])
    assert (month["meter"], month["counted"]) == ("310", "240")


def test_a_sum_over_an_index_is_marked_beside_a_flat_expression(db):
    api = Api(create_project_from(make_user(), read_folder(CASES / "tver-power")))
    recalculate(api.project.pk)
    first = api("get", "results/")["results"][0]
    freight, total = (api("get", f"periods/{first['period']}/trace/{first['nodes'][n]}/") for n in ("PE_BRT", "PE"))

    assert freight["sums"] == [{"path": [3], "letter": "f", "label": "Route", "unit": "tCO2e"}]
    assert [term[0] for term in freight["expression"][3][1:]] == ["multiply"] * 3
    assert (freight["expression"][3][0], total["sums"]) == ("add", [])


def test_tables_and_factors_come_from_the_methodology(api):
    (deliveries,) = (each["values"] for each in api("get", "tables/")["results"] if each["name"] == "deliveries")
    assert deliveries["required"] == ["date", "category", "mass"]
    assert api.client.get("/api/v1/schema/").json()["components"]["schemas"]["tver-02-02.deliveries"] == deliveries
    factors = api("get", "factors/", {"page_size": 1000})["results"]
    assert {each["key"]: each["value"] for each in factors if each["factor"] == "freight_ef"} == {
        "light": "245",
        "heavy": "129",
    }


def test_a_revoked_token_is_refused(api):
    api("get", "")
    revoke_token(owner_of(api.project), api.token)
    assert "revoked" in api("get", "", status=401)["detail"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("[" * 100_000, 400),
        ("[" * 40 + "]" * 40, 400),
        (" " * 2_100_000, 413),
        ('{"records": "\\ud800"}', 400),
        (json.dumps({"records": [{}] * 5001}), 400),
    ],
    ids=["endless", "deep", "large", "surrogate", "many"],
)
def test_a_request_past_a_limit_is_refused(api, body, status):
    assert api("post", DELIVERIES, body, status, content_type="application/json")["detail"]


def test_requests_past_the_rate_are_refused(api, settings):
    settings.API_REQUESTS_A_MINUTE = 2
    api("get", "")
    api("get", "")
    assert "throttled" in api("get", "", status=429)["detail"]


def test_the_registration_can_be_read_and_changed(api):
    api("patch", "", {"details": {"owner": "Mill", "title_en": "Old"}, "reason": "Set up"})
    stated = {"methodology_code": "EXAMPLE-METH-01", "registration_date": "29/02/2567", "title_en": ""}
    api("patch", "", {"details": stated, "reason": "Registered"})

    kept = {"owner": "Mill", "methodology_code": "EXAMPLE-METH-01", "registration_date": "2024-02-29"}
    assert api("get", "")["details"] == kept
    assert api.project.events.latest("sequence").reason == "Registered"
    for wrong in ({"registration_date": "30/02/2567"}, {"registration_dates": "2024-01-01"}):
        api("patch", "", {"details": wrong, "reason": "Slip"}, status=400)
    assert api("get", "")["details"] == kept


def test_a_second_total_of_a_month_needs_confirming(api):
    def total(day, energy):
        return {"values": {"date": day, "energy": energy}, "units": {"energy": "MWh"}}

    path, again = "tables/generation/records/", {"records": [total("2024-03-31", 90), total("2024-01-01", 100)]}
    api("post", path, {"records": [total("2024-01-31", 100)]}, 201)
    refused = api("post", path, again, 409, headers={"Idempotency-Key": "1"})
    assert [(problem["row"], problem["column"]) for problem in refused["problems"]] == [(2, "date")]
    assert "further_records" in refused["detail"]
    api("post", path, again | {"further_records": True}, 201, headers={"Idempotency-Key": "1"})
    api("post", path, {"records": [total("2024-03-31", 12)]}, 201)
    assert api("get", path)["count"] == 4


def test_an_import_lists_withdrawn_and_repeated_rows_and_takes_the_choices(api):
    (record,) = api("post", DELIVERIES, {"records": [ticket()]}, 201)["records"]
    api("post", f"{DELIVERIES}{record['id']}/withdrawal/", {"revision": record["revision"], "reason": "Test load"})
    text = b"date,ticket,category,mass [kg]\n2024-02-01,T1,husk,900\n2024-02-02,T2,husk,5\n2024-03-02,T2,husk,6\n"
    sent = api("post", "imports/", {"table": "deliveries", "file": ContentFile(text, "a.csv")}, 201, format="multipart")
    preview, path = sent["preview"], f"imports/{sent['id']}/"
    assert (sent["ready"], [row["values"]["mass"] for row in preview["withdrawn_rows"]]) == (False, ["900"])
    assert [(row["row"], row["other_row"]) for row in preview["repeated_rows"]] == [(4, 3)]
    choices = {"bring_back": True, "mapping": {"answers": {"tickets_restart": "month"}}}
    assert api("patch", path, choices)["ready"]
    api("post", f"{path}commit/")
    assert api("get", DELIVERIES)["count"] == 3


def test_an_import_tells_what_it_did_not_read_and_takes_the_answers(api):
    text = b"date,Peak (MWh),Off-peak (MWh),status,price\n2024-01-31,1,2,ok,4.2\n2024-02-29,30,40,hold,4.2\n"
    sent = api("post", "imports/", {"table": "generation", "file": ContentFile(text, "a.csv")}, 201, format="multipart")
    preview = sent["preview"]
    assert [(each["header"], each["samples"]) for each in preview["unread_columns"]] == [
        ("status", ["ok", "hold"]),
        ("price", ["4.2"]),
    ]
    assert ["Peak (MWh) + Off-peak (MWh)" in note for note in preview["notes"]] == [True]
    assert (sent["ready"], preview["questions"]["rows:status=hold"]["row"]) == (False, 3)
    revised = api("patch", f"imports/{sent['id']}/", {"mapping": {"answers": {"rows:status=hold": "skip"}}})
    assert (revised["ready"], revised["preview"]["added"]) == (True, 1)
