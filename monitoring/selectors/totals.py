import hashlib
from dataclasses import replace

from django.core.cache import cache
from django.db.models import Aggregate, Count, Max, Q, Sum, lookups

from monitoring.selectors.listing import Listing, cell_number, cell_text, unit_text
from monitoring.totals import Total, Totals

_KEPT_SECONDS = 3600


def totals_of(listing: Listing) -> tuple[int, list[Total]]:
    """The number of a log's rows and their totals. They are kept until one of the listed days changes."""
    marker = listing.log_days().aggregate(newest=Max("marker"))["newest"]
    asked = {**vars(replace(listing, sort="")), "project": listing.project.pk, "table": listing.table.name}
    key = "totals:" + hashlib.sha256(repr((asked, marker)).encode()).hexdigest()
    found: tuple[int, list[Total]] | None = cache.get(key)
    if found is None:
        found = _add_up(listing)
        cache.set(key, found, _KEPT_SECONDS)
    return found


def _add_up(listing: Listing) -> tuple[int, list[Total]]:
    totals = Totals(listing.table)
    sums: dict[str, Aggregate] = {"rows": Count("*")}
    for index, column in enumerate(totals.columns):
        value, weight = cell_number(column.name), totals.weight_of(column)
        filled = Q(lookups.IsNull(cell_text(column.name), False))
        sums[f"weighted{index}"] = Sum(value * cell_number(weight.name) if weight else value)
        sums[f"weights{index}"] = Sum(cell_number(weight.name), filter=filled) if weight else Count("id", filter=filled)
    units = {f"unit{index}": unit_text(column) for index, column in enumerate(totals.columns)}
    for group in listing.revisions().values("table", **units).annotate(**sums):
        totals.rows += group["rows"]
        entered = {column.name: group[f"unit{index}"] or "" for index, column in enumerate(totals.columns)}
        for index, column in enumerate(totals.columns):
            if group[f"weighted{index}"] is not None:
                totals.add_sums(column, entered, group[f"weighted{index}"], group[f"weights{index}"])
    return totals.rows, totals.figures()
