"""The words of a header that tell a column from its look-alikes: gross from net, peak from off-peak."""

import re
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from methodologies.reading.words import fold, tidy, word_pattern


class Kind(StrEnum):
    """The first five are the senses that a column can declare."""

    NET = "net"
    WET = "wet"
    DRY = "dry"
    EXPORT = "export"
    IMPORT = "import"
    GROSS = "gross"
    TARE = "tare"
    AUXILIARY = "auxiliary"
    DEDUCTION = "deduction"
    BEFORE_DEDUCTION = "before deduction"
    AFTER_DEDUCTION = "after deduction"
    TOTAL = "total"
    RUNNING = "running"
    CHECK_METER = "check meter"
    PLANNED = "planned"
    EXTREME = "extreme"
    MONEY = "money"
    ASIDE = "aside"


# In order: each takes its words out of the header, so ผู้ขาย is gone before ขาย is looked for.
_WORDS = {
    Kind.BEFORE_DEDUCTION: word_pattern(r"before deductions?", r"ก่อนหัก[ก-๎]*"),
    Kind.AFTER_DEDUCTION: word_pattern(
        r"after deductions?|payable|paid|billable", r"หลังหัก[ก-๎]*|(?:คิด|จ่าย|ชำระ)เงิน|ที่คิดราคา"
    ),
    Kind.MONEY: word_pattern(
        r"prices?|costs?|charges?|baht|thb|usd|vat|tax|revenue|income|payment|net amount",
        r"บาท|ราคา|เงิน|มูลค่า|ค่าไฟ|ค่าพลังงาน|ค่าขนส่ง|ภาษี|รายได้|ยอดสุทธิ|[฿$]",
    ),
    Kind.AUXILIARY: word_pattern(
        r"(?:aux|auxiliary|auxiliaries|parasitic|station|own|self|internal|house|plant)[ _-]?(?:use|consumption|load)"
        r"|station service|aux|auxiliary|auxiliaries|parasitic",
        r"(?:หัก|ที่)?ใช้(?:เอง|ภายใน|ในโรง)[ก-๎]*",
    ),
    Kind.DEDUCTION: word_pattern(r"deduct(?:ed|ions?)?", r"หัก[ก-๎]*"),
    Kind.PLANNED: word_pattern(
        r"target|plan|planned|budget|forecast|expected|(?:last|previous|prior) (?:year|month)",
        r"เป้าหมาย|เป้า|(?:ตาม)?แผน(?!ก(?!าร))|คาดการณ์|ประมาณการ|(?:ปี|เดือน)(?:ก่อน|ที่แล้ว)",
    ),
    Kind.EXTREME: word_pattern(r"max|maximum|min|minimum|std|design|rated", r"สูงสุด|ต่ำสุด"),
    Kind.ASIDE: word_pattern(
        r"capacity|limit|per [a-z]+|average|avg|mean|diff|difference|variance|loss|losses|stock|inventory|balance"
        r"|remaining|ordered|contract|origin|supplier|seller|vendor|demand|reactive",
        r"พิกัด|ต่อ(?:ก้อน|เที่ยว|คัน|วัน|ตัน)|ความจุ|เฉลี่ย|ส่วนต่าง|ผลต่าง|สูญเสีย|คงเหลือ|คงคลัง|สต[็๊]อ[กค]|สัญญา|ต้นทาง|ผู้ขาย",
    ),
    Kind.RUNNING: word_pattern(
        r"cumulative|accumulated|cum|ytd|mtd|running(?: total)?|(?:year|month).to.date|totali[sz]er|readings?|register",
        r"สะสม|เลขอ่าน|เลขมิเตอร์|ยกมา|ยกไป",
    ),
    Kind.CHECK_METER: word_pattern(r"check(?: meter)?|back.?up(?: meter)?", r"(?:มิเตอร์)?(?:สำรอง|ตรวจสอบ)"),
    Kind.GROSS: word_pattern(r"gross|gcv|hhv|higher heating value", r"กรอส|ขั้วเครื่อง|(?<=ความร้อน)ขั้นสูง"),
    Kind.TARE: word_pattern(r"tare|empty|unladen|^(?:truck|vehicle)(?= ?(?:weight|[(\[]))", r"รถเปล่า"),
    Kind.NET: word_pattern(r"nett?", r"สุทธิ"),
    Kind.WET: word_pattern(
        r"wet(?: basis)?|as[ _-]?(?:received|fired|burnt)|arb?|w\.?b\.?", r"(?:ฐาน)?เปียก|ตามสภาพ[ก-๎]*|(?<=น้ำหนัก)สด"
    ),
    Kind.DRY: word_pattern(r"(?:air|bone|oven)?[ -]?dr(?:y|ied)(?: basis)?|a?d\.?b\.?|daf", r"(?:ฐาน|อบ)?แห้ง"),
    Kind.EXPORT: word_pattern(
        r"exp|export(?:ed|s)?|sold|sales?|sent out|to grid", r"(?:ที่)?(?:ขาย|จำหน่าย|ส่งออก|จ่ายเข้าระบบ)"
    ),
    Kind.IMPORT: word_pattern(r"imp|import(?:ed|s)?|purchased?|bought|from grid", r"(?:ที่)?(?:(?<!รับ)ซื้อ|นำเข้า)"),
    Kind.TOTAL: word_pattern(r"(?:grand )?total|sum", r"(?:ผล|ยอด)?รวม(?:ทั้งสิ้น|ทั้งหมด)?|ทั้งหมด"),
}
_RATE = word_pattern(
    r"(?:(?:on|off|partial|part|mid|semi)[ _-]?)?peak(?:[ _-]?[12](?![0-9:.]))?|shoulder|holidays?|weekends?|sunday"
    r"|(?:rate|tariff)[ _-]?[abc123]"
    r"|(?-i:OP|PP|P|H|T[1-4](?![0-9]))",
    r"(?:ช่วง ?)?(?:(?:ออฟ|ออน|นอก) ?)?พี[คก]|(?:ช่วง ?)?วันหยุด(?:ราชการ)?|อัตรา ?[A-Ca-c]",
)
# What is said beside a rate: "during", and its hours.
_BESIDE_RATE = re.compile(r"ช่วง(?:เวลา)?|[0-9]{1,2}[:.][0-9]{2} ?- ?[0-9]{1,2}[:.][0-9]{2}(?: ?น\.)?")
_LEFT_OVER = re.compile(r"[(\[][\s,/_-]*[)\]]|^[\s|,/_:-]+|[\s|,/_:-]+$|(?<=[(\[])[\s,/_-]+|[\s,/_-]+(?=[)\]])")
# In a title, "dry" alone may describe the husk, "export" the file and "gross" the plant's capacity.
_IN_A_TITLE = word_pattern(
    r"(?:gross|net)(?! (?:installed )?(?:capacity|power))|(?:dry|wet)[ -](?:basis|weight|mass|matter)|as[ -]received"
    r"|(?:imported|purchased|bought)(?= from)|(?:exported|sold)(?= to (?!excel|csv|file))|budget|forecast|plan",
    r"(?:ฐาน|น้ำหนัก)(?:แห้ง|เปียก)|ตามสภาพ|สุทธิ|ซื้อ(?=(?:ไฟฟ?้?า?)?จาก)|ขาย(?=(?:ไฟฟ?้?า?)?ให้)|แผนการผลิต|ประมาณการ",
)
_ACTUAL = word_pattern(r"actuals?|vs", r"จริง|เทียบ|ผลการ")
# How a layout tells a repeated header from the first.
REPEAT = re.compile(r" #[0-9]+$")
_UNHEADED = re.compile(r"\([A-Z]{1,3}\)")
_LONGEST = 200


class Qualifiers(NamedTuple):
    """`words` are the header's own for each kind, `rate` is its time-of-use rate, and `rest` is what remains of it."""

    words: Mapping[Kind, str]
    rate: str
    rest: str

    @property
    def kinds(self) -> set[Kind]:
        return set(self.words)


def is_unheaded(header: str) -> bool:
    return bool(_UNHEADED.fullmatch(header))


def words_in_title(title: str) -> str:
    """Those that say what kind of figures follow. A plan that is set against the actual says nothing."""
    text = tidy(title[:_LONGEST])
    words = _IN_A_TITLE.findall(text)
    return " ".join(word for word in words if not (Kind.PLANNED in qualifiers(word).words and _ACTUAL.search(text)))


def kinds_in_title(title: str) -> set[Kind]:
    return qualifiers(words_in_title(title)).kinds


@lru_cache(maxsize=4096)
def qualifiers(header: str) -> Qualifiers:
    if is_unheaded(header):
        return Qualifiers({}, "", header)
    rest, words = REPEAT.sub("", tidy(header[:_LONGEST])), {}
    if rate := fold(" ".join(_RATE.findall(rest))):
        rest = _BESIDE_RATE.sub(" ", _RATE.sub(" ", rest))
    for kind, pattern in _WORDS.items():
        if found := pattern.search(rest):
            words[kind], rest = found[0], pattern.sub(" ", rest)
    return Qualifiers(words, rate, " ".join(_LEFT_OVER.sub("", _LEFT_OVER.sub("", rest)).split()))
