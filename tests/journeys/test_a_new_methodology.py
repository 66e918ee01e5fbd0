"""The methodology that the manual prints, run from that very text."""

import io
import re
from datetime import date
from types import ModuleType

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pypdf import PdfReader

import methodologies
from calculations.services import recalculate
from husk.paths import CODE_ROOT
from methodologies.catalogue import including
from monitoring.services.periods import create_period
from monitoring.services.uploads import commit_upload
from projects.models import Project
from reports.services import request_draft
from tests.support.factories import make_user


@pytest.fixture
def solar_pumps(monkeypatch):
    manual = (CODE_ROOT / "docs" / "adding-a-methodology.md").read_text()
    first, second = ModuleType("solar_pumps"), ModuleType("solar_pumps_2")
    monkeypatch.setattr(methodologies, "solar_pumps", first, raising=False)
    for module, text in zip((first, second), re.findall(r"```python\n(.*?)```", manual, re.DOTALL), strict=True):
        exec(text, vars(module))
    with including(first.METHODOLOGY), including(second.METHODOLOGY):
        yield


@pytest.mark.parametrize(("version", "reductions", "shown"), [("1", "14.175", "14.18"), ("2", "12.975", "12.98")])
def test_it_gets_forms_imports_a_trace_and_a_report(
    version, reductions, shown, solar_pumps, db, client, django_capture_on_commit_callbacks
):
    owner = make_user()
    client.force_login(owner)

    def post(route, *arguments, **fields):
        response = client.post(reverse(route, args=arguments), fields)
        assert response.status_code == 302, response.context["form"].errors
        return response

    answers = {"name": "Village wells", "scale": "micro", "crediting_start": "2024-01-01", "crediting_years": "7"}
    post("projects:set_up", "solar-pumps", version, **answers, source_electricity="yes")
    project = Project.objects.get()
    period = create_period(owner, project, date(2024, 1, 1), date(2024, 2, 29))
    post("monitoring:add", project.pk, "pumps", pump="north", diesel_rate="0.25", **{"diesel_rate.unit": "L/m3"})
    post("monitoring:add", project.pk, "factors", factor="diesel_ef", value="2.7", unit="kgCO2/L", source="Example")
    file = SimpleUploadedFile("water.csv", b"date,pump,volume [m3]\n2024-01-31,north,12000\n2024-02-29,north,9000\n")
    post("monitoring:imports", project.pk, table="water", file=file)
    commit_upload(owner, project.uploads.get())
    if version == "2":
        post("monitoring:add", project.pk, "factors", factor="grid_ef", value="0.5", unit="tCO2/MWh", source="Example")
        post(
            "monitoring:add",
            project.pk,
            "electricity",
            date="2024-01-31",
            activity="plant",
            energy="2",
            **{"energy.unit": "MWh"},
        )

    # 21,000 m3 × 0.25 L/m3 × 2.7 kg/L; in version 2, less 2 MWh × 0.5 t/MWh with the CDM's 20% of grid losses
    [figures] = recalculate(project.pk).result.slices
    assert (str(figures.values["ER"].normalize()), figures.credits) == (reductions, int(float(reductions)))
    trace = client.get(reverse("calculations:node", args=[project.pk, figures.nodes["BE"]])).text
    assert all(part in trace for part in ("Solar pumps (example), Equation 1", "21,000", "2 records"))

    with django_capture_on_commit_callbacks(execute=True):
        document = request_draft(owner, period, "report_en")
    document.refresh_from_db()
    with document.open() as pdf:
        report = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf.read())).pages)
    assert all(part in report for part in ("Village wells", "Diesel that is no longer burnt", shown))
