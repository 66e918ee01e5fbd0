import json
import random
import struct
import zipfile
from io import BytesIO

import pytest

from husk.cli import main
from methodologies.engine.errors import InputError
from reports.pack.checking import check_pack
from tests.support.commands import husk
from tests.support.packs import faults_of, files_of, forged, zipped


@pytest.fixture
def files(draft_pack):
    return files_of(draft_pack)


@pytest.fixture
def faults(tmp_path):
    return lambda files: faults_of(zipped(tmp_path / "pack.zip", files))


@pytest.fixture
def without_recomputing(monkeypatch):
    monkeypatch.setattr("reports.pack.checking.figure_faults", lambda pack, notes: ())


def with_result(files, change):
    results = json.loads(files["results.json"])
    change(results["results"][0])
    return files | {"results.json": json.dumps(results).encode()}


def test_the_command_passes_a_true_pack_and_fails_a_changed_one(draft_pack, files, tmp_path):
    changed = files | {"project/generation.csv": files["project/generation.csv"].replace(b"1591.163", b"2591.163")}

    passed = husk("verify", draft_pack, HUSK_DATA=tmp_path / "nothing").stdout
    failed = husk("verify", zipped(tmp_path / "changed.zip", changed), expect=1).stdout

    assert "All checks agree." in passed
    assert "not signed" in passed
    assert "project/generation.csv: This file was changed" in failed
    # 1,000 MWh more, at 0.52 tCO2/MWh.
    assert "credits for 2023-07-01 to 2023-12-31 is 2135 in the pack, but 2655 recomputed" in failed


def test_changing_any_file_fails_and_names_it(files, faults, without_recomputing):
    for name, content in files.items():
        assert any(fault.startswith(f"{name}: ") for fault in faults(files | {name: content + b" "})), name


def test_removing_any_file_fails_and_names_it(files, faults, without_recomputing):
    for name in files.keys() - {"manifest.json"}:
        assert f"{name}: This file is missing." in faults({each: files[each] for each in files.keys() - {name}})


@pytest.mark.parametrize("name", ["note.txt", "evidence/late.pdf", "project/.hidden", "../outside", "folder/"])
def test_adding_a_file_fails_and_names_it(name, files, faults):
    assert f"{name}: This file was added. The manifest does not list it." in faults(files | {name: b"more"})


def test_changing_any_field_of_the_manifest_fails(files, faults, without_recomputing):
    text = files["manifest.json"].decode()
    for old, new in [('"date": "2', '"date": "1'), ("(example)", "(real)"), ('"digest": "', '"digest": "0')]:
        found = faults(files | {"manifest.json": text.replace(old, new).encode()})
        assert found == ["manifest.json: This file was changed after it was written."]


def test_a_second_file_of_the_same_name_is_found(files, tmp_path):
    path = zipped(tmp_path / "pack.zip", {"report-en.pdf": b"what some tools would show"})
    with zipfile.ZipFile(path, "a") as archive, pytest.warns(UserWarning, match="Duplicate name"):
        [archive.writestr(name, content) for name, content in files.items()]

    assert faults_of(path) == ["report-en.pdf: The zip holds this file more than once."]


def test_zipping_the_same_files_again_changes_nothing(files, faults):
    assert faults({"project/": b"", **dict(sorted(files.items()))}) == []


class _Unmarked(zipfile.ZipInfo):
    """A name in UTF-8 without the flag that says so, as Info-ZIP's `zip` writes it."""

    encoding = "utf-8"

    def _encodeFilenameFlags(self):
        return self.filename.encode(self.encoding), self.flag_bits


class _OfThaiWindows(_Unmarked):
    encoding = "cp874"


ZIP_TOOLS = {
    "zip": _Unmarked,
    "Thai Windows": _OfThaiWindows,
    "backslashes": lambda name: name.replace("/", "\\"),
    "leading dot": lambda name: f"./{name}",
    "the whole folder": lambda name: _Unmarked(f"ชุดเอกสาร/{name}"),
}


@pytest.mark.parametrize("named", ZIP_TOOLS.values(), ids=ZIP_TOOLS)
def test_a_pack_that_another_tool_zipped_again_is_judged_by_its_files(named, files, faults, without_recomputing):
    def again(files):
        return {named(name): content for name, content in {"project/": b"", **files}.items()}

    assert faults(again(files)) == []
    assert faults(again(files | {"ใบใหม่.txt": b"more"})) == [
        "ใบใหม่.txt: This file was added. The manifest does not list it."
    ]


def test_a_file_cannot_hide_under_another_spelling_or_beside_the_packs_folder(files, faults, without_recomputing):
    inside = {f"pack/{name}": content for name, content in files.items() if name != "texts.json"}

    assert faults(files | {"./texts.json": b"{}"}) == ["texts.json: The zip holds this file more than once."]
    assert faults(inside | {"texts.json": files["texts.json"]}) == [
        "../texts.json: This file was added. The manifest does not list it.",
        "texts.json: This file is missing.",
    ]


def test_results_that_the_data_does_not_give_fail_though_the_digests_fit(files, faults):
    found = faults(forged(with_result(files, lambda result: result.update(credits=9999))))

    assert found == [
        "results.json: credits for 2023-07-01 to 2023-12-31 is 9999 in the pack, but 2135 recomputed.",
        "report-th.pdf: This report was not made from the inputs and results in the pack.",
        "report-en.pdf: This report was not made from the inputs and results in the pack.",
        "calculation.xlsx: Credits_1 is 2135.0, but results.json gives 9999.",
    ]


def test_a_record_that_moves_no_figure_is_still_found(files, faults):
    tickets = files["project/deliveries.csv"].replace(b"W000001", b"W999999")

    assert faults(forged(files | {"project/deliveries.csv": tickets})) == [
        "project/: The set-up, registers or records are not those that the pack was made from."
    ]


def test_a_required_file_cannot_be_dropped_from_the_manifest(files, faults):
    del files["report-th.pdf"]

    assert faults(forged(files)) == ["report-th.pdf: This file is missing."]


def test_a_later_engine_that_corrects_a_result_says_so_and_shows_both_figures(files, faults):
    old = with_result(files, lambda result: result["values"].update(PE_SF="170.25"))

    engines, figures, *_ = faults(forged(old, engine_version="0"))

    assert "calculated by engine 0" in engines
    assert "other figures from the same data" in engines
    assert "PE_SF for 2023-07-01 to 2023-12-31 is 170.25 in the pack, but 180.5127" in figures


def test_a_later_engine_that_agrees_passes(files, tmp_path):
    verdict = check_pack(zipped(tmp_path / "pack.zip", forged(files, engine_version="0")))

    assert verdict.holds
    assert any("engine 0" in note and "They agree" in note for note in verdict.notes)


def test_a_draft_fails_when_a_signer_is_asked_for(draft_pack):
    assert faults_of(draft_pack, ["0000"]) == ["manifest.json: The pack is not signed."]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("results.json", b"[" * 100_000),
        ("results.json", b'{"results": [7], "checks": []}'),
        ("audit.jsonl", b"\xff\n"),
        ("calculation.xlsx", b"PK"),
        ("project/project.toml", b"name = "),
        ("project/deliveries.csv", b"date,mass\nnever,1\n"),
    ],
    ids=range(6),
)
def test_a_malformed_file_under_a_fitting_digest_is_named(name, content, files, faults):
    assert any(fault.startswith(name) for fault in faults(forged(files | {name: content})))


@pytest.mark.parametrize(
    "change",
    [{"library": [1]}, {"own_factors": [[]]}, {"checkpoint": {}, "status": "submitted"}, {"checkpoint": {"a": 1}}],
)
def test_a_malformed_manifest_under_a_fitting_digest_is_named(change, files, faults):
    assert any(fault.startswith("manifest.json") for fault in faults(forged(files, **change)))


def _zip_of(files):
    return zipped(BytesIO(), files).getvalue()


def _claiming_to_unpack_to(size):
    content = bytearray(_zip_of({"manifest.json": b"{}"}))
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, size)
    return bytes(content)


NOT_PACKS = {
    "empty": (b"", "damaged"),
    "no zip": (b"%PDF-1.7", "damaged"),
    "cut short": (_zip_of({"manifest.json": b"{}"})[:-30], "damaged"),
    "no manifest": (_zip_of({"results.json": b"{}"}), "manifest.json: This file is missing"),
    "not JSON": (_zip_of({"manifest.json": b"{" * 9}), "manifest.json: This file is not as Husk wrote it"),
    "later format": (_zip_of({"manifest.json": b'{"format": "husk-pack/9"}'}), "does not know the format husk-pack/9"),
    "huge manifest": (_claiming_to_unpack_to(100_000_000), "manifest.json: This file is larger than the limit"),
    "bomb": (_claiming_to_unpack_to(4_000_000_000), "unpacks to more than the limit"),
}


@pytest.mark.parametrize(("content", "said"), NOT_PACKS.values(), ids=NOT_PACKS)
def test_what_is_no_pack_is_refused_with_its_cause(content, said, tmp_path, capsys):
    (tmp_path / "pack.zip").write_bytes(content)

    assert main(["verify", str(tmp_path / "pack.zip")]) == 2
    assert said in capsys.readouterr().err


def test_a_name_cannot_write_lines_of_its_own(files, tmp_path, capsys):
    path = zipped(tmp_path / "pack.zip", files | {"x\nAll checks agree.\n\x1b[2J": b"more"})

    assert main(["verify", str(path)]) == 1
    output = capsys.readouterr().out
    assert "All checks agree." not in output.splitlines()
    assert "\x1b" not in output


def test_random_damage_never_crashes_and_never_passes_other_contents(draft_pack, files, tmp_path, without_recomputing):
    whole, path, chance = draft_pack.read_bytes(), tmp_path / "pack.zip", random.Random(7)
    directory, refused = whole.rindex(b"report-th.pdf") - 46, 0
    for attempt in range(120):
        content = bytearray(whole)
        content[chance.randrange(directory if attempt % 2 else 0, len(whole))] ^= 1 << chance.randrange(8)
        path.write_bytes(content)
        try:
            passed = check_pack(path).holds
        except InputError:
            passed = False
        assert not passed or files_of(path) == files
        refused += not passed
    assert refused > 60
