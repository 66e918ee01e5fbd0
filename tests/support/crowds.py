"""The worked case of a power plant, with hundreds of routes, strata or categories."""

from decimal import Decimal
from functools import cache

from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, with_rows


@cache
def plain_plant():
    return read_folder(CASES / "tver-power")


def rows_of(project, table):
    return list(project.rows(project.setup.methodology.table(table)))


def changed(row, **cells):
    return row._replace(values={**row.values, **cells})


def with_routes(count, project=None):
    """`count` more routes for residues, each with a delivery in every slice. Route n is 10 + n km there and back."""
    project = project or plain_plant()
    routes, deliveries = rows_of(project, "routes"), rows_of(project, "deliveries")
    names = [f"supplier-{number:04}" for number in range(count)]
    added = [
        changed(routes[number % 2], route=name, return_distance=Decimal(10 + number))
        for number, name in enumerate(names)
    ]
    hauled = [
        changed(row, route=name, ticket=f"{row.values['ticket']}-{name}")
        for row in _one_in_each_slice(row for row in deliveries if row.values.get("route") == "mills")
        for name in names
    ]
    return with_rows(project, routes=routes + added, deliveries=deliveries + hauled)


def freight_of_added_routes(count):
    """Their tCO2e in 2023, by hand: 22.17 t each, at 129 g a tonne-kilometre on even routes and 245 g on odd ones."""
    return sum((10 + n) * Decimal("22.17") * (245 if n % 2 else 129) for n in range(count)) / 1_000_000


def with_strata(count, project=None):
    """`count` more strata, each fertilised, limed and cleared as one of the case's own is."""
    project = project or plain_plant()
    strata = rows_of(project, "strata")
    models = {f"plot-{number:04}": strata[number % len(strata)] for number in range(count)}
    added = [changed(row, stratum=name, area=row.values["area"] + n) for n, (name, row) in enumerate(models.items())]
    logs = {}
    for table in ("fertiliser", "amendments", "clearance"):
        rows = rows_of(project, table)
        logs[table] = rows + [
            changed(row, stratum=name)
            for name, model in models.items()
            for row in rows
            if row.values["stratum"] == model.values["stratum"]
        ]
    return with_rows(project, strata=strata + added, **logs)


def with_categories(count, project=None):
    """`count` more categories of straw, each delivered in every slice and sampled as the case's straw is."""
    project = project or plain_plant()
    names = [f"straw-{number:04}" for number in range(count)]
    tables = {}
    for table in ("categories", "deliveries", "ncv"):
        rows = rows_of(project, table)
        straw = [row for row in rows if row.values.get("category") == "straw"]
        if table == "deliveries":
            copies = [
                changed(row, category=name, ticket=f"{row.values['ticket']}-{name}", mass=row.values["mass"] + number)
                for row in _one_in_each_slice(straw)
                for number, name in enumerate(names)
            ]
        else:
            copies = [changed(row, category=name) for row in straw for name in names]
        tables[table] = rows + copies
    return with_rows(project, **tables)


def _one_in_each_slice(rows):
    return list({(row.day.year, row.day.month > 6): row for row in rows}.values())
