"""`@worked(DOCUMENT, 5, 6)` says that a test checks those equations against a value worked out apart from the code.

The claim is checked: the test fails unless an equation with each of those numbers ran in it.
"""

import pytest

from methodologies.engine.equations import Equation
from methodologies.engine.logs import Log

CLAIMED: set[tuple[str, str]] = set()


def worked(document, *numbers):
    claims = {(document.name, str(number)) for number in numbers}
    CLAIMED.update(claims)
    return lambda test: pytest.mark.usefixtures("equations_ran")(pytest.mark.worked(claims)(test))


def pytest_configure(config):
    config.addinivalue_line("markers", "worked: checks numbered equations against an independently worked value")


@pytest.fixture
def equations_ran(request, monkeypatch):
    ran = set()

    def watch(owner, method):
        original = getattr(owner, method)

        def watched(*args, **kwargs):
            result = original(*args, **kwargs)
            if result.citation and result.number is not None:
                ran.add((result.citation.document.name, result.citation.equation_number))
            return result

        monkeypatch.setattr(owner, method, watched)

    watch(Equation, "__call__")
    watch(Log, "_leaf")  # a per-row equation runs inside a roll-up, and shows as an aggregate
    yield
    claimed = {claim for mark in request.node.iter_markers("worked") for claim in mark.args[0]}
    assert claimed <= ran, f"claimed but never ran: {sorted(claimed - ran)}"
