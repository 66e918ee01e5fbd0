"""The benchmark at a tiny size. Its figures mean nothing there, so only their presence is checked."""

import re

import pytest

from husk.bench.table import at_most, faster, markdown, memory_under
from tests.support.commands import husk


def test_a_figure_is_marked_by_the_side_of_its_target_that_it_falls_on():
    lines = [
        at_most("a", 2, "the time", 0.5, 0.25),
        at_most("b", 2, "the time", 0.51, 0.25),
        faster("c", 10, "the other", 0.25, 2.5),
        faster("d", 10, "the other", 0.26, 2.5),
        memory_under("e", 500, 499_000_000),
        memory_under("f", 500, 500_000_000),
    ]
    verdicts = [row.split("|")[-2].strip() for row in list(markdown(lines))[2:]]
    assert verdicts == ["met", "**missed**"] * 3


@pytest.mark.deployment
def test_the_benchmark_measures_on_an_installation_of_its_own(tmp_path):
    sizes = ("--deliveries", 20, "--projects", 2, "--repeats", 1)
    rows = ("import", "calc", "pages", "factor")  # LibreOffice, the PDFs and the flare would triple the time
    output = husk("bench", *sizes, "--rows", *rows, HUSK_DATA=tmp_path / "data").stdout

    table = [line.strip("| ").split(" | ") for line in output.splitlines() if line.startswith("| ")][1:]
    assert len(table) == 12, output
    for work in ("Import 200 deliveries", "husk calc", "Audit log", "across 2 projects"):
        assert any(work in name for name, *_rest in table), output
    verdicts = ("met", "**missed**")
    assert all(re.search(r"\d", figure) and verdict in verdicts for *_rest, figure, verdict in table), output
    assert not (tmp_path / "data").exists()


@pytest.mark.deployment
def test_the_benchmark_measures_how_a_calculation_grows():
    output = husk("bench", "--percent", 1, "--repeats", 1, "--rows", "routes", "strata", "meters", "periods").stdout

    works = [line.split(" | ")[0].removeprefix("| `husk calc`, ") for line in output.splitlines() if "`husk" in line]
    counts = [" ".join(work.replace(",", "").split()[:2]) for work in works]
    assert counts == ["10 routes", "100 routes", "10 strata", "100 strata", "2 meters", "20 meters", "20 monthly"]
