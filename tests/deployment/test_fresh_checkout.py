import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from husk.paths import CODE_ROOT
from tests.support.commands import husk

pytestmark = pytest.mark.deployment


def test_two_first_runs_at_once_set_up_once_and_keep_standard_output_clean(tmp_path):
    checkout = tmp_path / "a fresh clone"
    subprocess.run(["git", "clone", "--quiet", CODE_ROOT, checkout], check=True)

    def calculate(_=None):
        return husk("calc", "tver-power", "--json", program=[checkout / "run"], cwd=checkout / "tests" / "cases")

    with ThreadPoolExecutor() as pool:
        first, second = pool.map(calculate, range(2))

    assert json.loads(first.stdout)["results"]
    assert first.stdout == second.stdout
    assert (first.stderr + second.stderr).count("installing Python packages") == 1
    assert calculate().stderr == ""
