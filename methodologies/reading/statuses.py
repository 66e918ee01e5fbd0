"""What a cell that Husk does not store says about its row."""

from enum import Enum, auto

from methodologies.reading.qualifiers import Kind, is_unheaded, qualifiers
from methodologies.reading.words import fold, folded, tidy, word_pattern

STATUS_HEADERS = folded("ทิศทาง|ประเภท|ประเภทการชั่ง|ประเภทรายการ|รายการ|สถานะ|เข้า/ออก|direction|type|status|in/out")
OUTGOING = folded("ออก|ขาออก|ขาย|ขายออก|จ่ายออก|ส่งออก|out|outgoing|outbound|sale|sales|sold")
NOT_RECEIVED = OUTGOING | folded(
    "ยกเลิก|ยกเลิกแล้ว|ถูกยกเลิก|ยกเลิกรายการ|cancel|cancelled|canceled|void|voided|deleted|rejected"
)

_CANCELS = word_pattern(
    r"canc(?!er)[a-z]*|void(?:ed)?|deleted?|annulled|revoked", r"ยก ?เล[ิี]ก|โมฆะ|(?<!แก)ลบ(?:แล้ว|รายการ|ทิ้ง)|^ลบ$"
)
_DOUBTS = word_pattern(
    r"reject(?:ed)?|refused|(?:load|goods) returned|returned to"
    r"|duplicated?|dup|reversed|reversal|superseded|invalid|excluded?|ignored?|withdrawn|removed|cxl"
    r"|(?:do not|don't|not) (?:use|count|counted|used)|wrong entry|entered (?:twice|in error)|test weigh[a-z]*",
    r"ตีกลับ|ปฏิเสธ|ไม่รับ|ซ้ำ|ไม่นับ|ไม่ใช้(?:งาน)?$|(?:ชั่ง|คีย์|ลง|บันทึก)ผิด|ทดสอบ(?:ระบบ|เครื่องชั่ง)|ชั่งทดสอบ"
    r"|(?:บิล|ตั๋ว|ใบ)เสีย|ไม่ผ่าน|ส่งคืน|คืนสินค้า",
)
# Every word above holds one of these, which are far quicker to look for in a column of tickets or names.
_STEMS = tidy(
    "canc void dele annul revok reje refus retur dup rever supers inval exclu ignor withd remov cxl "
    "not n't wrong enter test เล โมฆะ เสีย คืน ลบ ตีกลับ ปฏิเสธ ไม่ ซ้ ผิด ทดสอบ"
).split()
_NOT_CANCELLED = word_pattern(r"(?:not|non|un)[ _-]?(?:cancell?ed|void(?:ed)?|deleted)", r"ไม่(?:ได้|ถูก)?ยกเลิก")
_PLAINLY_CANCELLED = word_pattern(
    r"^(?:(?:ticket|bill|entry|record|is|was)[ _-])?(?:cancel(?:l?ed)?|void(?:ed)?|deleted|annulled)"
    r"(?:[ _-](?:ticket|bill|entry|record))?$",
    r"^(?:ถูก|บิล|ตั๋ว|รายการ)?(?:ยกเลิก|โมฆะ)(?:บิล|ตั๋ว|รายการ|เอกสาร|ใบชั่ง|บัตร(?:ชั่ง)?|การชั่ง)?(?:แล้ว)?$",
)
_YES = folded("yes|y|true|t|1|x|✓|✔|✗|✘|ใช่|จริง")
_NO = folded("no|n|false|f|0|n/a|none|null|ไม่|ไม่ใช่|ไม่มี|เท็จ")
_IN_ORDER = folded(
    "ok|okay|normal|valid|active|good|actual|measured|final|complete|completed|done|finished|closed|posted|approved"
    "|confirmed|verified|checked|accepted|received|delivered|recorded|weighed|printed|success|pass|passed|paid|unpaid"
    "|billed|invoiced|in|incoming|inbound|run|running|online|offline|on|off|operating|stop|stopped|standby|shutdown"
    "|outage|maintenance|in service|in use|yes|y|true|✓|✔"
    "|ปกติ|ใช้งาน|ใช้ได้|สมบูรณ์|เสร็จ|เสร็จสิ้น|เสร็จแล้ว|เสร็จสมบูรณ์|สำเร็จ|เรียบร้อย|เรียบร้อยแล้ว|ชั่งเสร็จ|ชั่งแล้ว"
    "|ชั่งเสร็จแล้ว|ชั่งออกแล้ว|อนุมัติ|อนุมัติแล้ว|ยืนยัน|ยืนยันแล้ว|ตรวจแล้ว|ตรวจสอบแล้ว|ผ่าน|รับ|รับแล้ว|รับเข้า|เข้า|ขาเข้า"
    "|ซื้อ|บันทึกแล้ว|ปิด|ปิดแล้ว|จ่ายแล้ว|ชำระแล้ว|ค้างชำระ|ยังไม่จ่าย|เดินเครื่อง|หยุดเครื่อง|ซ่อมบำรุง|ใช่"
)
_UNFINISHED = word_pattern(r"pending|draft|hold|error|bad|failed|inactive|no|false", r"รอ|ร่าง|พัก|ระงับ|ไม่")

_STATUS = word_pattern(
    r"status|(?:record|row|ticket|doc[a-z]*)[ _]?state|flag|validity|^del$"
    r"|^(?:is)?[ _]?(?:valid|active|approved|confirmed|accepted|include|included)\W*$",
    r"สถานะ|^(?:การ)?(?:อนุมัติ|ยืนยัน|ใช้งาน)\W*$",
)
_OF_SOMETHING_ELSE = word_pattern(
    r"pay[a-z]*|date|time|by|print[a-z]*|invoice|tax|boiler|turbine|generator|engine|machine|plant",
    r"จ่าย|ชำระ|วันที่|เวลา|โดย|พิมพ์|ใบกำกับ|ใบแจ้งหนี้|เครื่อง|หม้อ",
)
_PLAIN_FLAG = word_pattern(
    r"^(?:is|was)?[ _]?(?:cancel(?:l?ed)?|void(?:ed)?|deleted)(?:[ _]?(?:flag|ticket|\(?y/n\)?))?\W*$",
    r"^(?:สถานะ)?(?:ยกเลิก|โมฆะ)(?:บิล|ตั๋ว|รายการ|แล้ว)?[ ?]*$",
)
_LIST_OF = word_pattern(r"tickets|entries|records|bills|loads|rows|list|report", r"รายการ|รายงาน")
_LEAVES_OUT = word_pattern(r"excl[a-z]*|incl[a-z]*|except|without|not?", r"ไม่|รวม|ยกเว้น")
_BASIS = word_pattern(r"basis", r"^ฐาน|สภาพตัวอย่าง")
_REMARKS = word_pattern(r"notes?|remarks?|comments?|memo", r"หมายเหตุ")


class Purpose(Enum):
    """What a column is for. Under a `FLAG`, "yes" cancels the row. A `MENTION` only speaks of cancelling."""

    STATUS = auto()
    FLAG = auto()
    MENTION = auto()
    BASIS = auto()
    REMARKS = auto()
    OTHER = auto()


class Verdict(Enum):
    """`UNKNOWN` is a status that may well be in order, and `DOUBTFUL` a text that suggests otherwise."""

    COUNTS = auto()
    UNKNOWN = auto()
    DOUBTFUL = auto()
    CANCELLED = auto()


def purpose_of(header: str) -> Purpose:
    text = tidy(header)
    if Kind.MONEY in qualifiers(header).words:
        return Purpose.OTHER
    if _CANCELS.search(text) or _DOUBTS.search(text):
        return (
            Purpose.STATUS
            if _NOT_CANCELLED.search(text)
            else Purpose.FLAG
            if _PLAIN_FLAG.search(text)
            else Purpose.MENTION
        )
    if _STATUS.search(text) and not _OF_SOMETHING_ELSE.search(text):
        return Purpose.STATUS
    return (
        Purpose.BASIS
        if _BASIS.search(text)
        else Purpose.REMARKS
        if _REMARKS.search(text) or is_unheaded(header)
        else Purpose.OTHER
    )


def may_hold_a_mark(text: str) -> bool:
    lowered = text.lower()
    return any(stem in lowered for stem in _STEMS)


def verdict_on(text: str, purpose: Purpose = Purpose.REMARKS) -> Verdict:
    """Only a status or a remark that says "cancelled" and nothing else is certain to be about its own row."""
    spelt, word = tidy(text).strip("*()[]!.- "), fold(text)
    if not tidy(text).strip("-._") or _NOT_CANCELLED.fullmatch(spelt):
        return Verdict.COUNTS
    if _PLAINLY_CANCELLED.search(spelt) and purpose in (Purpose.STATUS, Purpose.FLAG, Purpose.REMARKS):
        return Verdict.CANCELLED
    if _CANCELS.search(_NOT_CANCELLED.sub("", spelt)) or _DOUBTS.search(spelt):
        return Verdict.DOUBTFUL
    if purpose in (Purpose.FLAG, Purpose.MENTION):
        if word in _YES:
            return Verdict.CANCELLED if purpose == Purpose.FLAG else Verdict.DOUBTFUL
        return Verdict.COUNTS if word in _NO or word in _IN_ORDER else Verdict.DOUBTFUL
    if purpose != Purpose.STATUS or word in _IN_ORDER:
        return Verdict.COUNTS
    return Verdict.DOUBTFUL if _UNFINISHED.match(spelt) else Verdict.UNKNOWN


def tells_of_cancelling(text: str) -> bool:
    """As against a title's "without cancelled tickets"."""
    return may_hold_a_mark(text) and bool(_CANCELS.search(tidy(text))) and not _LEAVES_OUT.search(tidy(text))


def heads_cancelled_rows(text: str) -> bool:
    """As against a note that one ticket was cancelled."""
    return tells_of_cancelling(text) and bool(_LIST_OF.search(tidy(text)) or verdict_on(text) == Verdict.CANCELLED)
