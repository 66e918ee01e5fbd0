"""Which column a header means, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from methodologies.engine.columns import Column, Moment, Number
from methodologies.engine.errors import InputError
from methodologies.engine.meters.columns import MeterNumber
from methodologies.engine.tables import Table
from methodologies.engine.units import unit
from methodologies.reading.dates import DATE_FORMAT
from methodologies.reading.layout import LEVELS_JOINED_BY
from methodologies.reading.qualifiers import REPEAT, qualifiers
from methodologies.reading.questions import Clues
from methodologies.reading.unit_names import is_unit, parse_unit, with_pressures_joined
from methodologies.reading.words import fold, has_thai, nearest, spellings, tidy

# By column name, the likeliest first. They serve every table that has such a column.
_USUAL = {
    "date": "วันที่|วัน/เดือน/ปี|ว/ด/ป|วันที่รถเข้า|วันที่ชั่ง|วันที่รับ|วันที่เข้า|วันเวลา|วันที่และเวลา|date in|date time"
    "|วันที่/เวลา|date and time|date & time|timestamp|delivery date|วันที่รถออก|date out|เดือน|เดือน/ปี|month"
    "|reading date|วันที่อ่าน|วันที่อ่านหน่วย|วันที่อ่านครั้งหลัง|วันที่จด|to|to date|end date|period end|ถึง|ถึงวันที่",
    "ticket": "เลขที่เอกสาร|เลขที่ตั๋ว|เลขที่ใบชั่ง|เลขที่บัตรชั่ง|ticket no|ticket number|document no",
    "category": "สินค้า|ชื่อสินค้า|ประเภท|ประเภทสินค้า|product",
    "route": "เส้นทาง|ผู้ขาย|ชื่อผู้ขาย|seller|supplier",
    "mass": "น้ำหนักสุทธิ|นน.สุทธิ|สุทธิ|net mass|net weight|net|มวล|น้ำหนัก|weight",
    "moisture": "ความชื้น|moisture content",
    "area": "พื้นที่|เนื้อที่",
    "energy": "พลังงานไฟฟ้า|ปริมาณไฟฟ้า|พลังงาน|ไฟฟ้า|electricity",
    "volume": "ปริมาตร",
    "quantity": "ปริมาณ|จำนวน|qty|amount",
    "unit": "หน่วย|หน่วยนับ|units|uom",
    "activity": "กิจกรรม",
    "fuel": "เชื้อเพลิง|ชนิดเชื้อเพลิง",
    "stratum": "แปลง",
    "year": "ปี|ปี พ.ศ.|พ.ศ.",
    "source": "แหล่งข้อมูล|แหล่งที่มา|อ้างอิง",
}
_PARTS = {
    "gross": "gross|gross weight|gross mass|weight in|น้ำหนักเข้า|น้ำหนักรวม|น้ำหนักรถเข้า|น้ำหนักรถหนัก|น้ำหนักชั่งเข้า",
    "tare": "tare|tare weight|tare mass|weight out|น้ำหนักออก|น้ำหนักรถ|น้ำหนักรถเปล่า|น้ำหนักรถออก|น้ำหนักชั่งออก",
    "ngan": "ngan|งาน",
    "wa": "wa|square wa|sq wa|วา|ตารางวา|ตร.ว.",
    "time": "time|เวลา|time in|เวลาเข้า",
    "year": _USUAL["year"] + "|year",
}
# Headers that are a unit and nothing else.
_UNIT_HEADERS = {"kWh": "หน่วย|จำนวนหน่วย|หน่วยที่ใช้|หน่วยไฟฟ้า|kWh", "rai": "ไร่|rai|ไร่-งาน-วา"}
# A deduction from the price, which only looks like the laboratory's moisture.
_DEDUCTION = re.compile("หัก|deduct")
_BRACKETS = re.compile(r"(.*?) ?(?:\[([^\[\]]*)\]|\(([^()]*)\))[ *]*")
_INNER_BRACKETS = re.compile(r"([^\[\]()]*)[\[(]([^\[\]()]*)[\])] ?([^ *].*)")
# A lone C is a unit only after a word for temperature.
_CELSIUS = re.compile(r"((?i:temp|อุณหภูมิ).*[(\[])C(?=[)\]]$)")
# After an amount's name, these make it a running total, which must not be added up.
_RUNNING = ("totaliser", "totalizer", "meter reading", "cumulative", "สะสม")
# A logger says in a name how its values were gathered.
_GATHERED = re.compile(r"(.+)_(?:Tot|Smp|Avg)")
_LONGEST = 200


class Match(NamedTuple):
    """A lower `rank` is a surer match. `name` is the header without its unit, folded."""

    rank: int
    target: str
    header: str
    name: str
    unit: str


@lru_cache(maxsize=4096)
def readings(header: str) -> tuple[tuple[str, str], ...]:
    """The ways to take a header as a folded name and a unit: `mass [kg]`, `mass (kg)`, `mass, kg`, `% moisture`."""
    text = _CELSIUS.sub(r"\1degC", with_pressures_joined(REPEAT.sub("", tidy(header[:_LONGEST]))))
    found = [(text, "")]
    if LEVELS_JOINED_BY in text:
        return _readings_of_levels(text.split(LEVELS_JOINED_BY))
    if (inner := _INNER_BRACKETS.fullmatch(text)) and is_unit(inner[2]):
        found.append((f"{inner[1]} {inner[3]}", inner[2]))
    elif bracketed := _BRACKETS.fullmatch(text):
        found.append((bracketed[1], bracketed[2] or bracketed[3] or ""))
    else:
        gaps = list(re.finditer(r"(?: in |[ ,_/:-]+|(?=%))", text))[-3:]
        found += [(text[: gap.start()], text[gap.end() :]) for gap in gaps if is_unit(text[gap.end() :])]
        found += [(text[1:], "%")] if text.startswith("%") else []
    if DATE_FORMAT.search(text):
        found.append((DATE_FORMAT.sub("", text).strip(" ([])"), ""))
    found += [(logged[1], written) for name, written in found if (logged := _GATHERED.fullmatch(name))]
    # A header in two languages is known by its Thai half.
    halves = [(re.sub(r"[A-Za-z()]+", "", name), written) for name, written in found[::-1] if _is_bilingual(name)]
    return tuple((fold(name), written.strip()) for name, written in found + halves if fold(name))


def _readings_of_levels(levels: list[str]) -> tuple[tuple[str, str], ...]:
    """Under a header of three rows or four, any one row may hold the name, and any other the unit."""
    written = next((text for level in levels[1:] if is_unit(text := level.strip("[]() "))), "")
    names = [level for level in levels if level.strip("[]() ") != written]
    found = [(name, own or written) for level in (" ".join(names), *names) for name, own in readings(level)]
    return tuple(dict.fromkeys(found))


def _is_bilingual(name: str) -> bool:
    return has_thai(name) and bool(re.search("[A-Za-z]{4}", name))


def unit_in(header: str) -> str:
    return next((written for _name, written in readings(header) if written), "")


def parts_of(column: Column) -> tuple[str, ...]:
    """The other columns of a file that can go into this one's value."""
    if column.name == "date":
        return ("time",) if isinstance(column, Moment) else ("year",)
    if not isinstance(column, Number) or column.unit_column or not column.unit:
        return ()
    if column.name == "mass":
        return ("gross", "tare", "unit")
    return ("ngan", "wa", "unit") if unit(column.unit).fits(unit("rai")) else ("unit",)


@lru_cache(maxsize=512)
def _names(table: Table, thai: bool) -> dict[str, list[tuple[int, str, str]]]:
    """By folded name, the rank, target and implied unit of whatever goes by it."""
    names: dict[str, list[tuple[int, str, str]]] = {}
    for column in table.columns:
        usual = _USUAL.get(column.name, "").split("|")
        others = [*usual, *column.aliases] if column.name == "date" else [*column.aliases, *usual]
        known = [(0, column.name, column.name, "")]
        known += [(1, label, column.name, "") for label in spellings(column.label, thai)]
        known += [(rank, name, column.name, "") for rank, name in enumerate(others, 2)]
        if isinstance(column, MeterNumber) and column.role == "present":
            totals = (f"{name} {word}" for name in (column.of.name, *column.of.aliases) for word in _RUNNING)
            known += [(40, name, column.name, "") for name in totals]
        for part in parts_of(column):
            known += [(50, name, f"{column.name}.{part}", "") for name in _PARTS.get(part, "").split("|")]
        for implied, headers in _UNIT_HEADERS.items():
            if column is _first_in(table, implied):
                known += [(60, name, column.name, implied) for name in headers.split("|")]
        for rank, name, target, implied in known:
            names.setdefault(fold(name), []).append((rank, target, implied))
    names.pop("", None)
    return names


def matches(table: Table, headers: Sequence[str]) -> list[Match]:
    """Everything that each header could mean, the surest first."""
    return sorted(_matches(table, headers), key=lambda match: match.rank)


def _first_in(table: Table, implied: str) -> Number | None:
    """A header that is only a unit stands for the table's first number of that kind: the export, not the import."""
    fitting = (each for each in table.quantities if not each.unit_column and unit(each.unit).fits(unit(implied)))
    return next(fitting, None)


def _matches(table: Table, headers: Sequence[str]) -> Iterator[Match]:
    for header in headers:
        for name, written in readings(header):
            for rank, target, implied in _names(table, has_thai(header)).get(name, ()):
                if _suits(table, target, written):
                    yield Match(rank, target, header, name, written or implied)


def _suits(table: Table, target: str, written: str) -> bool:
    """Of a table's several meters, `present [GJ]` is that of its energy and `present [t]` that of its steam."""
    column = table.by_name.get(target)
    if not isinstance(column, MeterNumber) or not written:
        return True
    rivals = [each for each in table.numbers if isinstance(each, MeterNumber) and each.role == column.role]
    return fits_unit(column, written) or not any(fits_unit(each, written) for each in rivals)


def fits_unit(column: Number, written: str) -> bool:
    try:
        column.declared_unit(parse_unit(written, Clues()))
    except InputError:
        return False
    return True


def assign(table: Table, headers: Sequence[str]) -> dict[str, Match]:
    """The header for each target. A number may come in one column for each unit."""
    chosen: dict[str, Match] = {}
    used: set[str] = set()
    for match in matches(table, headers):
        if match.header in used:
            continue
        earlier = [each for each in chosen.values() if each.target == match.target]
        if not earlier:
            chosen[match.target] = match
        elif _in_another_unit(table, match, earlier):
            chosen[f"{match.target}.{len(earlier) + 1}"] = match
        else:
            continue
        used.add(match.header)
    return chosen


def _in_another_unit(table: Table, match: Match, earlier: Sequence[Match]) -> bool:
    column = table.by_name.get(match.target)
    if not isinstance(column, Number) or column.unit_column:
        return False
    if unit_in(match.header) not in ("", match.unit):
        return False
    return all(each.name == match.name and each.unit != match.unit and _alike(each, match) for each in earlier)


def _alike(one: Match, other: Match) -> bool:
    first, second = qualifiers(one.header), qualifiers(other.header)
    return (first.kinds, first.rate) == (second.kinds, second.rate)


def resembles(table: Table, header: str, column: Column) -> bool:
    """Whether a header that means nothing to the table looks like a misspelling or a longer form of a column's."""
    if _DEDUCTION.search(header.lower()) or matches(table, [header]):
        return False
    # Steam with no temperature is saturated, so a column of degrees is never passed over in silence.
    has_meaning_if_blank = any(column.name in lookup.optional for lookup in table.lookups)
    if has_meaning_if_blank and isinstance(column, Number) and fits_unit(column, unit_in(header)):
        return True
    known = _names(table, has_thai(header))
    names = [name for name, meanings in known.items() if any(each[1] == column.name for each in meanings)]
    main = [name for name in names if len(name) > 4 and any(each[0] <= 2 for each in known[name])]
    return any(nearest(name, names) or any(each in name for each in main) for name, _unit in readings(header))
