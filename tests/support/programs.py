"""Programs that some tests drive. Without one, those tests are skipped; in CI a skip is a failure."""

import os
import shutil

import pytest


def require_program(*names):
    """The path of the first of these programs that is installed."""
    for name in names:
        if path := shutil.which(name):
            return path
    pytest.skip(f"{names[0]} is not installed")


def pytest_addoption(parser):
    parser.addoption("--deployment", action="store_true", help="run the tests marked 'deployment', and no others")


def pytest_collection_modifyitems(config, items):
    wanted = config.getoption("--deployment")
    items[:] = [item for item in items if bool(item.get_closest_marker("deployment")) == wanted]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip_in_ci((yield))


def _refuse_skip_in_ci(report):
    if report.skipped and os.environ.get("CI", "").lower() in ("true", "1") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"CI skips nothing. {report.longrepr[2]}"
    return report
