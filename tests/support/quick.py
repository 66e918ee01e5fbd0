"""`--quick`: a cross-section of the tests that takes about a minute on two cores. None needs a browser or a server."""

from pathlib import Path

TESTS = Path(__file__).parents[1]
# A new test of a methodology is included unless it is named here.
_SLOW = (
    "methodologies/engine/test_late_calibrations.py",
    "methodologies/engine/test_trace.py",
    "methodologies/planning/test_forecast.py",
    "methodologies/reading/test_folders.py",
    "methodologies/reading/test_limits_and_damage.py",
    "methodologies/reading/test_spreadsheets.py",
    "methodologies/test_properties.py",
    "methodologies/test_reference.py",
)
_QUICK = (
    "methodologies",
    "test_import_circles.py",
    "released/test_hooks.py",
    "released/test_surface.py",
    "projects/test_members.py",
    "projects/test_seal_format.py",
    "projects/test_setup.py",
    "projects/test_tamper_evidence.py",
    "projects/test_write_path.py",
    "monitoring/test_imports.py",
    "monitoring/test_locked_periods.py",
    "monitoring/test_records.py",
    "monitoring/test_uploads.py",
    "calculations/test_runs.py",
    "verification/test_amendments.py",
    "reports/test_report.py",
    "api/test_api.py",
    "config/test_migrations.py",
    "husk/test_run_script.py",
    "husk/test_translations.py",
)
_SLOW_FIXTURES = {"draft_pack", "open_page", "site"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run a cross-section of the tests, in about a minute")


def pytest_configure(config):
    if config.getoption("--quick"):
        gone = [name for name in (*_QUICK, *_SLOW) if not (TESTS / name).exists()]
        assert not gone, f"{__file__} names tests that no longer exist: {gone}"


def pytest_ignore_collect(collection_path, config):
    if config.getoption("--quick") and collection_path.is_file():
        return _is_among(collection_path, _SLOW) or not _is_among(collection_path, _QUICK) or None
    return None


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        items[:] = [item for item in items if _SLOW_FIXTURES.isdisjoint(item.fixturenames)]


def _is_among(path, names):
    return any(path.is_relative_to(TESTS / name) for name in names)
