import sys

import pytest

from husk.cli import main
from projects.models import AuditEvent
from tests.support.commands import husk
from tests.support.factories import make_user


def test_calc_loads_no_framework_and_leaves_no_data(tmp_path):
    program = (sys.executable, "-X", "importtime", "-m", "husk")
    result = husk("calc", "tests/cases/tver-power", "--json", program=program, HUSK_DATA=tmp_path / "data")

    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "methodologies" in imported
    assert not imported & {"django", "celery", "psycopg", "weasyprint"}
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["calculate"], "invalid choice: 'calculate'"),
        (["--port", "70000"], "from 0 to 65535"),
        (["backup"], "required"),
    ],
)
def test_a_mistyped_command_is_refused(words, complaint, capsys):
    with pytest.raises(SystemExit) as stop:
        main(words)

    assert stop.value.code == 2
    assert complaint in capsys.readouterr().err


def test_the_operator_appoints_an_administrator_on_the_running_database(transactional_db):
    user = make_user()

    husk("administrator", user.email.upper())

    user.refresh_from_db()
    assert user.is_administrator
    assert AuditEvent.objects.filter(action="administrator.appointed").count() == 1


def test_the_site_and_its_tasks_load_without_the_pdf_libraries():
    """So that a machine without Pango loses only its PDFs."""
    load = "import sys, config.wsgi, config.celery as c; c.app.autodiscover_tasks(force=True); print(*sys.modules)"

    loaded = husk("-c", load, program=[sys.executable]).stdout.split()

    assert "calculations.tasks" in loaded
    assert "weasyprint" not in loaded
