"""Every term by slice, and one term summed over slices."""

from collections.abc import Iterator, Sequence

from django.http import Http404, HttpResponse
from django.shortcuts import render

from calculations.links import figure_url, total_url
from calculations.selectors import PeriodFigures, Standing
from calculations.views.common import chosen_period, live_view
from calculations.waterfall import CREDITS, figure_of, total_of
from methodologies.engine.declarations import TOTALS, Term
from methodologies.engine.methodology import Methodology
from methodologies.engine.text import Json, _
from projects.access import ProjectRequest

_CREDITS = Term(CREDITS, _("Credits"))
_DEFICIT = Term("deficit", _("Deficit carried forward"))


@live_view
def results(request: ProjectRequest, standing: Standing, period_id: int | None = None) -> HttpResponse:
    chosen = None if period_id is None else standing.figures_of(period_id)
    if period_id is not None and chosen is None:
        raise Http404
    periods = [chosen] if chosen else standing.periods
    slices = [each for figures in periods for each in figures.slices]
    terms = list(_outline(standing.project.definition))
    if any(each.deficit for each in slices):
        terms.append((_DEFICIT, 0))
    rows = [_row(term, depth) | _figures(standing, periods, term) for term, depth in [*terms, (_CREDITS, 0)]]
    context = {"standing": standing, "figures": chosen, "periods": periods, "slices": slices, "rows": rows}
    return render(request, "calculations/results.html", context)


@live_view
def total(request: ProjectRequest, standing: Standing, term: str) -> HttpResponse:
    found = _CREDITS if term == CREDITS else standing.project.definition.terms.get(term)
    if found is None:
        raise Http404
    chosen = chosen_period(request, standing)
    context = {"standing": standing, "figures": chosen, "term": found}
    return render(
        request,
        "calculations/total.html",
        context | _figures(standing, [chosen] if chosen else standing.periods, found),
    )


def term_rows(methodology: Methodology) -> list[Json]:
    """The lines of a table of results, down to the credits."""
    return [_row(term, depth) for term, depth in (*_outline(methodology), (_CREDITS, 0))]


def _row(term: Term, depth: int) -> Json:
    return {"term": term, "depth": min(depth, 2), "is_total": term in TOTALS or term is _CREDITS}


def _outline(methodology: Methodology) -> Iterator[tuple[Term, int]]:
    """Each total with its parts under it, and before the emission reductions whatever is part of no other."""
    *wholes, reductions = TOTALS
    for term in (*wholes, *(each for each in methodology.own_terms if each.part_of in ("", reductions.name))):
        yield from methodology.with_parts(term)
    yield reductions, 0


def _figures(standing: Standing, periods: Sequence[PeriodFigures], term: Term) -> Json:
    parts = [(figures, each) for figures in periods for each in figures.slices]
    return {
        "places": 0 if term is _CREDITS else 2,
        "summed": term is not _DEFICIT,
        "cells": [
            {
                "figures": figures,
                "slice": each,
                "value": each.deficit if term is _DEFICIT else figure_of(each, term.name),
                "url": figure_url(figures, each.nodes[term.name]) if term.name in each.nodes else "",
            }
            for figures, each in parts
        ],
        "sum": total_of([each for _period, each in parts], term.name),
        "sum_url": total_url(standing.project.pk, periods, term.name),
    }
