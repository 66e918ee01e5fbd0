"""A plant whose credits are half its megawatt-hours, and the member who writes to it over HTTP."""

import json
from datetime import date, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from projects.audit.inspection import inspect_project
from projects.services.tokens import create_token
from tests.support.factories import owner_of
from tests.support.figures import make_generator
from tests.support.visitor import Visitor
from tests.support.waiting import wait_for

ENERGY_AT_FIRST = 1000
RECORDS = "tables/generation/records/"


def reading(energy):
    return {"values": {"date": "2024-02-01", "energy": energy}, "units": {"energy": "MWh"}}


def meter_file(rows, energy=2):
    """With 15,000 rows it is long enough to go to the worker."""
    days = (date(2024, 3, 1) + timedelta(days=row % 100) for row in range(rows))
    return ("date,energy [MWh]\n" + "".join(f"{day},{energy}.0\n" for day in days)).encode()


class Plant:
    """A new project with ENERGY_AT_FIRST, unless `project` is given."""

    def __init__(self, url, headers=None, project=None, member=None):
        self.project = project or make_generator()
        self.member = member or owner_of(self.project)
        secret = create_token(self.member, self.project, "Weighbridge")[1]
        self._visitor = Visitor(url, {"Authorization": f"Bearer {secret}", **(headers or {})})
        self._root = f"/api/v1/projects/{self.project.pk}/"

    def get(self, path):
        return self._visitor.get(self._root + path)

    def send(self, path, data=None, method="POST", headers=None):
        headers = {"Content-Type": "application/json", **(headers or {})}
        return self._visitor.request(method, self._root + path, json.dumps(data or {}), headers)

    def send_file(self, path, name, content, **fields):
        form = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile(name, content), **fields})
        return self._visitor.request("POST", self._root + path, form, {"Content-Type": MULTIPART_CONTENT})

    def save(self, energy, key=None):
        return self.send(RECORDS, {"records": [reading(energy)]}, headers=key and {"Idempotency-Key": key})

    def check_file(self, content):
        """Upload a file and wait for its preview. Gives the import's path."""
        reply = self.send_file("imports/", "meter.csv", content, table="generation")
        assert reply.status == 201, reply.body
        path = f"imports/{reply.json()['id']}/"
        wait_for(lambda: self.get(path).json()["state"] == "checked")
        return path

    def results(self):
        return self.get("results/").json()

    def assert_settles_at(self, *, added):
        """The totals catch up with nobody's help, count `added` MWh once, and `husk audit` would find no fault."""
        results = wait_for(lambda: (seen := self.results()).get("state") == "current" and seen)
        assert [each["credits"] for each in results["results"]] == [(ENERGY_AT_FIRST + added) // 2]
        self.project.refresh_from_db()
        assert self.faults() == []

    def faults(self):
        return inspect_project(self.project)
