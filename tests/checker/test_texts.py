"""A packed text is the plain one, any damage to it is named, and a file's pieces can stay in the file."""

import base64
import copy
import hashlib
import io
import json
import pickle

import pytest

from necc_proof.checker import texts
from necc_proof.checker.certificate import FORMAT, LONG_FORMAT, digest, least_format
from necc_proof.checker.files import read_document
from necc_proof.checker.progress import Progress, duration, expected_seconds, forecast
from necc_proof.checker.texts import Stored, Text
from tests.checker.making import problems, proved
from tests.checker.packing import packed, piece
from tests.checker.small import refusal

WORDS = " ".join(map(str, range(300)))


def blocks(value):
    return list(Text({"tree": value}, "tree").blocks(" "))


@pytest.mark.parametrize("size", [1, 7, 64, 10**6])
def test_the_blocks_are_the_text_and_split_no_word(monkeypatch, size):
    monkeypatch.setattr(texts, "_BLOCK", 20)
    for found in (blocks(WORDS), blocks(packed(WORDS, size))):
        assert "".join(found) == WORDS
        assert [word for block in found for word in block.split()] == WORDS.split()
        assert max(map(len, found)) < 45
    assert blocks("") == blocks(packed("")) == [""]


def with_bytes(change):
    def edit(text):
        text["gzip"][1] = base64.b64encode(change(base64.b64decode(text["gzip"][1]))).decode()

    return edit


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda text: text["gzip"].pop(3), "a piece is missing"),
        (lambda text: text["gzip"].insert(3, text["gzip"][3]), "one too many"),
        (lambda text: text["gzip"].reverse(), "changed or moved"),
        (with_bytes(lambda data: data[:-9]), "piece 2 of the tree is cut short"),
        (with_bytes(lambda data: data + data), "piece 2 of the tree goes on after its end"),
        (with_bytes(lambda data: data[:-8] + bytes(8)), "piece 2 of the tree is damaged"),
        (lambda text: text["gzip"].insert(0, "!" + text["gzip"].pop(0)), "piece 1 of the tree is damaged"),
        (
            lambda text: text.update(gzip=[piece(bytes(2**22 + 1))], characters=2**22 + 1),
            "more than 4,194,304",
        ),
        (lambda text: text.update(packed("é")), "not ASCII"),
        (lambda text: text["gzip"].append(5), "must be text"),
        (lambda text: text.update(gzip="H4sI"), "must be a list"),
        (lambda text: text.update(characters=-1), "a text's length"),
        (lambda text: text.update(steps=1.5), "a text's steps"),
        (lambda text: text.pop("sha256"), "is missing from the tree"),
    ],
)
def test_damage_is_named_before_any_word_is_read(edit, words):
    edit(text := packed(WORDS))
    assert words in refusal(lambda: next(Text({"tree": text}, "tree").blocks(" ")))


def test_a_piece_may_have_the_greatest_size():
    assert sum(map(len, blocks(packed("1 " * 2**21, 2**22)))) == 2**22


def test_a_packed_word_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(texts, "_BLOCK", 20)
    monkeypatch.setattr(texts, "_LONGEST_LINE", 100)
    assert "endless word" in refusal(blocks, packed("1" * 200))
    assert blocks(packed("1" * 100)) + blocks("1" * 200) == ["1" * 100, "1" * 200]


def test_a_proof_by_clauses_may_be_packed_only_in_format_4(monkeypatch):
    monkeypatch.setattr(texts, "_BLOCK", 50)

    def pack(document, name, change=str):
        entry = document["fields"]["3"]
        document["format"], entry["proof"] = name, packed(change(entry["proof"]))

    document = proved("parallel:5", 2, 2, 3)
    assert not problems(document, lambda d: pack(d, LONG_FORMAT))
    assert f"need the format {LONG_FORMAT}" in problems(document, lambda d: pack(d, FORMAT))
    without_last = problems(
        document, lambda d: pack(d, LONG_FORMAT, lambda t: t[: t.rindex("\n", 0, -1) + 1])
    )
    assert "before the empty clause" in without_last


@pytest.mark.parametrize(
    ("entry", "name"),
    [
        ({"tree": "e1 )"}, FORMAT),
        ({"tree": {}}, LONG_FORMAT),
        ({"lemmas": [{"multipliers": [1, 2]}, 5]}, FORMAT),
        ({"lemmas": [{"multipliers": [1, "0x2"]}]}, LONG_FORMAT),
        ({"lemmas": [{"codes": ""}]}, LONG_FORMAT),
        ({"lemmas": 5}, FORMAT),
        (None, FORMAT),
    ],
)
def test_only_what_is_new_needs_the_new_format(entry, name):
    assert least_format({"2": entry}) == name


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_pieces_that_stay_in_the_file_are_the_strings_of_its_json(line_end):
    document = {"format": LONG_FORMAT, "fields": {"2": {"tree": packed(WORDS)}}, "H4sIkey": ["other"]}
    found = read_document(io.BytesIO(json.dumps(document, indent=1).replace("\n", line_end).encode()))
    assert {type(item) for item in found["fields"]["2"]["tree"]["gzip"]} == {Stored}
    assert found == document
    assert (
        json.dumps(copy.deepcopy(found))
        == json.dumps(pickle.loads(pickle.dumps(found)))
        == json.dumps(document)
    )
    assert blocks(found["fields"]["2"]["tree"]) == [WORDS]
    assert digest(found | {"format": LONG_FORMAT}) == digest(document)


def test_the_checksum_of_format_4_is_that_of_the_others():
    document = {"format": LONG_FORMAT, "b": [1, None, "é"], "a": {"z": packed(WORDS), "y": True}}
    expected = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
    assert digest(document | {"sha256": ""}) == expected


@pytest.mark.parametrize("content", ['[NaN,\n"H4sIAA",\n1]', '[\n"H4sIAA",\nInfinity]'])
def test_no_other_value_can_pass_for_a_piece(content):
    with pytest.raises(ValueError, match="NaN or Infinity"):
        read_document(io.BytesIO(content.encode()))


def test_the_forecast_shares_all_but_clauses_between_the_cores():
    fields = {
        "2": {"tree": packed("", steps=800 * 10**6)},
        "3": {"proof": packed("", steps=100 * 10**6)},
        "4": {"lemmas": [{"codes": packed("", steps=80 * 10**6)}, {"codes": None}]},
    }
    assert expected_seconds({"fields": fields}, 4) == 320
    assert forecast({"fields": fields}, 4).endswith("about 5 minutes on 4 cores")
    assert forecast({"fields": fields}, 1).endswith("about 16 minutes on 1 core")
    assert forecast({"fields": {"2": {"tree": "e1 )"}}}, 1) is forecast([], 1) is None
    assert [*map(duration, (0, 42, 7200))] == ["about 5 seconds", "about 40 seconds", "about 2 hours"]


def test_the_time_left_follows_the_pace_so_far(monkeypatch):
    now, lines = [0.0], []
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    progress = Progress({"fields": {"8": {"tree": packed("", steps=1200 * 10**6)}}}, 1, lines.append)
    now[0] = 610
    progress.advance(8, 300 * 10**6)
    assert lines == ["checking GF(8); 25% of all done, about 30 minutes left"]
