import gettext
import io

import pytest

from husk.paths import CODE_ROOT
from husk.translations import catalogues
from husk.translations.__main__ import main
from husk.translations.compilation import compiled_locale_directory
from husk.translations.extraction import Phrase, areas, phrases_in

SOURCES = {
    "methodologies/__init__.py": "",
    "methodologies/decay/equations.py": '''
@equation("BE", unit="tCO2e")
def baseline():
    """Methane avoided.

    Not this line."""
    return Message("Row {row} " "is empty", row=1), Message("{a}: {b}"), Message(label), _("Wet" if wet else "Dry")

def helper():
    """Nor this one."""
''',
    "plant/__init__.py": 'ngettext("%(n)d row", "%(n)d rows", n), pgettext_lazy("verb", "Record"), _("Dry")',
    "templates/plant/page.html": """{% translate "It's 100% done" %} {% include "x" with text=_("Empty") %}
{% blocktranslate trimmed %}Hello
  {{ name }}{% endblocktranslate %}{# {% translate "Hidden" %} #} gettext('Prose')""",
    "templates/base.html": '{% translate "Sign out" %}',
}


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name, text in SOURCES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def fill(root, monkeypatch):
    def fill_in(area, translations):
        lines = "\n".join(f"{phrase.code} {thai}" for phrase, thai in translations.items())
        monkeypatch.setattr("sys.stdin", io.StringIO(lines))
        return main([area, "--fill"], root)

    return fill_in


def thai_in(root):
    return gettext.translation("django", compiled_locale_directory(root / "locale"), ["th"])


@pytest.mark.parametrize("area", areas(CODE_ROOT))
def test_every_phrase_has_thai_with_the_same_placeholders(area):
    thai = catalogues.read(CODE_ROOT / "locale" / "th" / f"{area}.po")

    faults = {each.text: catalogues.fault(each, thai.get(each, "")) for each in phrases_in(areas(CODE_ROOT)[area])}

    assert {text: fault for text, fault in faults.items() if fault} == {}, f"python -m husk.translations {area}"


def test_phrases_are_found_area_by_area(root):
    found = {area: [phrase.text for phrase in phrases_in(files)] for area, files in areas(root).items()}

    assert found == {
        "methodologies": [],
        "methodologies.decay": ["Methane avoided", "Row {row} is empty", "Wet", "Dry"],
        "plant": ["%(n)d row", "Record", "Dry", "It's 100%% done", "Empty", "Hello %(name)s"],
        "templates": ["Sign out"],
    }


def test_filled_translations_reach_gettext(root, fill):
    assert fill("plant", {Phrase("%(n)d row"): "%(n)d แถว", Phrase("Record", "verb"): "บันทึก"}) == 1
    assert fill("templates", {Phrase("Sign out"): "ออกจากระบบ"}) == 0

    thai = thai_in(root)
    assert thai.ngettext("%(n)d row", "%(n)d rows", 5) == "%(n)d แถว"
    assert thai.pgettext("verb", "Record") == "บันทึก"
    assert (thai.gettext("Sign out"), thai.gettext("Empty")) == ("ออกจากระบบ", "Empty")


def test_a_phrase_has_one_translation_in_all_areas(root, fill):
    fill("plant", {Phrase("Dry"): "แล้ง"})
    main(["methodologies.decay"], root)
    assert catalogues.read(root / "locale/th/methodologies.decay.po") == {Phrase("Dry"): "แล้ง"}

    fill("methodologies.decay", {Phrase("Dry"): "แห้ง"})

    assert catalogues.read(root / "locale/th/plant.po") == {Phrase("Dry"): "แห้ง"}


def test_catalogues_compile_where_no_cache_can_be_written(root, fill):
    fill("templates", {Phrase("Sign out"): "ออกจากระบบ"})
    (root / "cache").write_text("a file, so no folder can be made here")

    assert thai_in(root).gettext("Sign out") == "ออกจากระบบ"


@pytest.mark.parametrize(
    ("english", "thai", "usable"),
    [
        ("{a} of {b}", "{b} จาก {a}", True),
        ("Over 100% of it", "เกิน 100%", True),
        ("Row {row}", "แถว {แถว}", False),
        ("Row {row}", "แถว {row} }", False),
        ("%(n)s rows", "%(n) แถว", False),
        ("%(n)s percent", "%(n)s %", False),
        ("<a>Help</a>", "<a>วิธีใช้", False),
        ("Help", "", False),
    ],
)
def test_a_translation_must_keep_placeholders_and_tags(english, thai, usable):
    assert (catalogues.fault(Phrase(english), thai) == "") == usable


def test_an_f_string_is_reported_with_its_place(root):
    (root / "plant/__init__.py").write_text('\n_(f"Row {row}")')

    with pytest.raises(SyntaxError, match=r"__init__\.py:2"):
        main(["plant"], root)
