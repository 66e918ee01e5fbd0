"""How the columns of a file feed a table. It is plain data, so that it can be stored and used again."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Json, Message, _

# A target is a column's name, or "<name>.<part>" where several columns of the file make one value. A number that
# comes in one column for each unit has the further targets "<name>.2", "<name>.3" and so on.
PARTS = {
    "gross": _("Gross weight"),
    "tare": _("Tare weight"),
    "unit": _("Unit"),
    "ngan": _("Ngan"),
    "wa": _("Square wa"),
    "time": _("Time"),
    "year": _("Year"),
}


@dataclass
class FileMapping:
    """Columns of the file are named by their headers, as `layout.headers_of` gives them.

    `columns`, `units`, `constants` and `values` are by target. One header may feed several targets, and `values`
    then says what each of its texts means for each. `skip` lists, by header, the texts whose rows are left out.
    `months` names the number that fills the month columns of a sheet with months across. `answers` are by
    `Question.key`. `signature` is the same for files with the same headers.
    """

    sheets: list[str] = field(default_factory=list)
    header_row: int = 1
    header_height: int = 1
    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    skip: dict[str, list[str]] = field(default_factory=dict)
    months: str = ""
    answers: dict[str, str] = field(default_factory=dict)
    signature: str = ""

    def to_json(self) -> Json:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Any) -> FileMapping:
        """Raises InputError if the data, which may come from a user, has another shape."""
        if not isinstance(data, dict):
            raise InputError(Problem(Message("A mapping must be a set of named settings.")))
        for name, value in data.items():
            if name not in _SHAPES:
                cause = Message("'{value}' is not one of: {choices}.", value=str(name), choices=list(_SHAPES))
                raise InputError(Problem(cause))
            if not _has_shape(value, _SHAPES[name]):
                raise InputError(Problem(Message("This setting does not have the form it needs."), column=name))
        return cls(**data)


_TEXTS = {str: str}
_SHAPES: dict[str, Any] = {
    "sheets": [str],
    "header_row": int,
    "header_height": int,
    "columns": _TEXTS,
    "units": _TEXTS,
    "constants": _TEXTS,
    "values": {str: _TEXTS},
    "skip": {str: [str]},
    "months": str,
    "answers": _TEXTS,
    "signature": str,
}


def _has_shape(value: Any, shape: Any) -> bool:
    if isinstance(shape, list):
        return isinstance(value, list) and all(_has_shape(item, shape[0]) for item in value)
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(_has_shape(item, shape[str]) for item in value.values())
    return type(value) is shape
