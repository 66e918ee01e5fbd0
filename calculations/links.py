"""Addresses of the figures. Nothing here reads the database."""

from collections.abc import Sequence

from django.urls import reverse

from calculations.selectors import PeriodFigures


def node_url(project_id: int, node_id: str, frozen_run_id: int | None = None) -> str:
    address = reverse("calculations:node", args=[project_id, node_id])
    return f"{address}?run={frozen_run_id}" if frozen_run_id else address


def figure_url(figures: PeriodFigures, node_id: str) -> str:
    return node_url(figures.period.project_id, node_id, figures.freeze.run_id if figures.freeze else None)


def total_url(project_id: int, periods: Sequence[PeriodFigures], term: str) -> str:
    """The trace of a term, or, if it is summed over several slices, the page that lists them."""
    parts = [(figures, each) for figures in periods for each in figures.slices]
    if len(parts) == 1 and term in parts[0][1].nodes:
        return figure_url(parts[0][0], parts[0][1].nodes[term])
    address = reverse("calculations:total", args=[project_id, term])
    return f"{address}?period={periods[0].period.pk}" if len(periods) == 1 else address
