from calculations.planning.services import add_lines
from tests.access.matrix import EDITORS, MEMBERS, OWNER, Route
from tests.support.plans import generated


def _table(world):
    return {"table_name": "generation"}


def _line(world):
    return {"line_id": add_lines(world.owner, world.project, [generated("1000")])[0].pk}


ROUTES = [
    Route("calculations:plan", MEMBERS),
    Route("calculations:plan_start", EDITORS, "post"),
    Route("calculations:plan_add", EDITORS, "post", _table),
    Route("calculations:plan_line", EDITORS, "post", _line),
    Route("calculations:plan_remove", EDITORS, "post", _line),
    Route("calculations:estimate", MEMBERS),
    Route("calculations:estimate_adopt", OWNER, "post"),
    Route("calculations:estimate_enter", OWNER, "post"),
    Route("calculations:estimate_csv", MEMBERS),
    Route("plan_workbook", MEMBERS),
    Route("calculations:what_if", MEMBERS),
    Route("calculations:advice", MEMBERS),
]
