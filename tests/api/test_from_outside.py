"""The API as other programs meet it."""

import os
import re
import subprocess
from pathlib import Path

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from monitoring.models import Record
from projects.services.tokens import create_token
from tests.support.api import furnish
from tests.support.factories import owner_of
from tests.support.programs import require_program
from tests.support.records import make_plant

DOCS = Path(__file__).parents[2] / "docs" / "api.md"


def test_the_curl_example_of_the_docs_adds_its_ticket_once(site):
    require_program("curl")
    project = make_plant()
    (example,) = re.findall(r"```sh\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)
    secret = create_token(owner_of(project), project, "scale")[1]
    variables = {"PATH": os.environ["PATH"], "HUSK": site.url.rstrip("/"), "TOKEN": secret, "PROJECT": str(project.pk)}
    for _attempt in range(2):
        subprocess.run(["sh", "-c", example], env=variables, check=True, capture_output=True, timeout=60)
    assert [record.values["ticket"] for record in Record.objects.filter(project=project)] == ["RC67020001"]


def test_the_openapi_document_is_valid(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/projects/{project_id}/results/" in (tmp_path / "schema.yaml").read_text(encoding="utf-8")


@pytest.fixture
def application(db, settings):
    """The site in this process, inside the test's transaction."""
    settings.ALLOWED_HOSTS, settings.API_REQUESTS_A_MINUTE = ["*"], 100_000
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_schemathesis_finds_no_server_error(application):
    project = make_plant()
    known = furnish(project) | {"project_id": project.pk}
    token = {"Authorization": f"Bearer {create_token(owner_of(project), project, 'fuzz')[1]}"}
    operations = [
        each.ok() for each in schemathesis.openapi.from_wsgi("/api/v1/schema/", application).get_all_operations()
    ]
    reached = set()

    for operation in operations:
        modes = schemathesis.GenerationMode
        cases = operation.as_strategy(generation_mode=modes.POSITIVE)
        if operation.body or operation.query:
            cases |= operation.as_strategy(generation_mode=modes.NEGATIVE)

        @settings(
            max_examples=int(os.environ.get("API_EXAMPLES", 8)),
            derandomize=True,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(cases)
        def fuzz(case):
            # Real ids, so that what is generated reaches the services instead of a 404.
            case.path_parameters = {name: known[name] for name in case.path_parameters or ()}
            with transaction.atomic():
                response = case.call(headers=token)
                transaction.set_rollback(True)
            case.validate_response(response, checks=[not_a_server_error, response_schema_conformance])
            if response.status_code not in (401, 403, 404):
                reached.add(case.operation.label)

        fuzz()

    assert reached == {operation.label for operation in operations}
