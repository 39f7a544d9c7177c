import json
import os

import pytest

from support.commands import linux_only, run, unix_only
from support.stock import entry, gmt, validate

CLEAN = json.dumps([entry(title="Naïve cells")], indent=2, ensure_ascii=False) + "\n"


def check(stock, text):
    stock.write("sets.gmt", gmt())
    stock.write("manifest.json", text)
    return stock.validate()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_marks_encodings_and_line_ends_read_the_same(stock, encoding, newline):
    found = check(stock, CLEAN.replace("\n", newline).encode(encoding))
    assert (found.status, found.all, found.report["collections"][0]["title"]) == (0, [], "Naïve cells")
    faulty = check(stock, CLEAN.replace("9606", "human").replace("\n", newline).encode(encoding))
    assert (faulty.of("species-not-taxid")["line"], faulty.of("species-not-taxid")["column"]) == (5, 16)


def test_another_encoding_is_named(stock):
    assert check(stock, CLEAN.encode("cp1252")).only("manifest-encoding", "Windows-1252")["line"] == 3


@pytest.mark.parametrize(
    ("old", "new", "rule", "words", "line"),
    [
        ('"sets.gmt"', '"sets.gmt",', "json-syntax", "trailing comma", 9),
        ("}\n]", "},\n]", "json-syntax", "trailing comma", 10),
        ('"9606",', '"9606", // human', "json-syntax", "comments", 5),
        ('"9606",', '"9606", /* human */', "json-syntax", "comments", 5),
        ('"9606",', '"9606", # human', "json-syntax", "comments", 5),
        ('"9606",', '"9606"', "json-syntax", "comma is missing", 5),
        ('"9606"', "'9606'", "json-syntax", "single quotes", 5),
        ('"9606"', "“9606”", "json-syntax", "curly quotes", 5),
        ('"species"', "species", "json-syntax", 'Write "species"', 5),
        ('"symbol"', "symbol", "json-syntax", "no quotes", 8),
        (' "9606"', '\xa0"9606"', "json-syntax", "U+00A0", 5),
        ("for a test", "for\na test", "json-syntax", "raw newline", 4),
        ("for a test", 'for "a" test', "json-syntax", '\\"', 4),
        ("sets.gmt", "data\\sets.gmt", "json-syntax", "backslash", 9),
        ('    "id"', '<<<<<<< HEAD\n=======\n>>>>>>> main\n    "id"', "json-syntax", "merge conflict", 8),
        ('"id": "symbol",', '"id": "symbol",\n"id": "entrez",', "duplicate-key", "line 8", 9),
        ("\n]", "", "json-syntax", "never closed", 10),
        ("\n]", "\n]\n{}", "json-syntax", "above that ]", 12),
        ("}\n]", '},\n"text"]', "manifest-shape", "must be an object", 11),
    ],
)
def test_a_slip_in_the_json_is_named_with_its_line(stock, old, new, rule, words, line):
    finding = check(stock, CLEAN.replace(old, new)).only(rule, words)
    assert (finding["file"], finding["line"]) == ("manifest.json", line)


@pytest.mark.parametrize(
    ("text", "rule"), [(json.dumps(entry()), "manifest-shape"), ("", "empty-manifest"), ("[]", "empty-manifest")]
)
def test_a_manifest_that_lists_nothing_fails(stock, text, rule):
    assert check(stock, text).only(rule)["line"] == 1


@pytest.mark.parametrize(
    ("fields", "rule", "words"),
    [
        *(
            ({"species": species}, "species-not-taxid", 'Use "9606" (Homo sapiens)')
            for species in [9606, "human", "Homo sapiens", "09606", "NCBITaxon:9606", "9606 ", "٩٦٠٦", "９６０６"]
        ),
        ({"species": "mouse"}, "species-not-taxid", '"10090"'),
        ({"species": "unicorn"}, "species-not-taxid", "ncbi.nlm.nih.gov/taxonomy"),
        ({"species": "9606\n"}, "control-character", "newline"),
        ({"species": "7955"}, "species-without-genes", '"9606" (Homo sapiens) and "10090"'),
        ({"id": "Entrez"}, "unknown-id-type", 'Use "entrez"'),
        ({"id": "HGNC"}, "unknown-id-type", 'Use "symbol"'),
        ({"id": "uniprot"}, "unknown-id-type", "TP53"),
        ({"description": None, "desciption": "Text"}, "unknown-field", 'Write "description"'),
        ({"species": None, "organism": "9606"}, "unknown-field", 'Write "species"'),
        ({"colour": "red"}, "unknown-field", "Remove it"),
        ({"maintainer": None}, "missing-field", '"maintainer": '),
        *(({"title": blank}, "blank-field", '"title"') for blank in ["", " ", "\xa0", "\u200b"]),
        *(({"title": f"A{c}B"}, "control-character", 'Use "A B"') for c in "\t\n\r\0\x1b\x7f\x85\u2028\u2029\ud800"),
        *(({name: "A\n"}, "control-character", "newline") for name in ("description", "maintainer", "source", "name")),
        ({"maintainer": ["A", "B"]}, "wrong-type", "a list"),
        ({"has_descriptions": "false"}, "wrong-type", '"has_descriptions": false'),
        ({"sha256": "abc"}, "invalid-sha256", "sha256sum"),
        ({"sha256": f"sha256:{'a' * 64}"}, "invalid-sha256", f'Use "{"a" * 64}"'),
        ({"sha256": "a" * 64}, "sha256-mismatch", '"sha256": "'),
        ({"encoding": "ansi"}, "unknown-encoding", "windows-1252"),
        ({"encoding": "base64"}, "unknown-encoding", "windows-1252"),
        ({"name": "a/b"}, "invalid-name", "slashes"),
        ({"url": "ftp://example.org/a.gmt"}, "invalid-url", "https://"),
        ({"url": "file:///a.gmt"}, "invalid-url", "Copy the file"),
        ({"url": "https://"}, "invalid-url", "host name"),
        ({"url": "https://me:secret@example.org/a.gmt"}, "invalid-url", "password"),
        ({"url": " sets.gmt"}, "invalid-url", 'Use "sets.gmt"'),
        ({"url": "data\\sets.gmt"}, "invalid-url", 'Use "data/sets.gmt"'),
        *(({"url": p}, "path-outside-feedstock", "Copy") for p in ["../a.gmt", "/a.gmt", "a/../../b", "C:\\a.gmt"]),
        pytest.param({"url": "Sets.gmt"}, "file-not-found", 'Did you mean "sets.gmt"', marks=linux_only),
        ({"url": "genes"}, "file-not-found", "no file"),
        ({"url": "x" * 5000}, "file-not-found", "no file"),
        ({"url": "www.example.org/a.gmt"}, "file-not-found", "https://www.example.org/a.gmt"),
    ],
)
def test_one_faulty_field_gives_one_finding(stock, fields, rule, words):
    finding = check(stock, json.dumps([entry(**fields)], indent=2)).only(rule, words)
    assert (finding["file"], finding["entry"]) == ("manifest.json", 0)
    assert finding["line"]
    assert finding["column"]


@pytest.mark.parametrize("url", ["link.gmt", "folder/outside.gmt"])
def test_a_symlink_may_not_lead_out(stock, tmp_path, url):
    (tmp_path / "outside.gmt").write_text(gmt())
    (stock.root / "link.gmt").symlink_to(tmp_path / "outside.gmt")
    (stock.root / "folder").symlink_to("..")
    assert stock.add(url=url).validate().only("path-outside-feedstock")


@unix_only
def test_a_pipe_is_not_opened(stock):
    os.mkfifo("pipe.gmt")
    assert stock.add(url="pipe.gmt").validate().only("file-not-found")


def test_titles_and_names_are_unique_within_a_species_only(stock):
    stock.add(title="Markers", name="m").add("M\tmouse\tTrp53\n", title="Markers", name="m", species="10090")
    assert stock.validate().rules() == []
    found = stock.add(title="markers ", name="m").validate()
    assert found.rules() == ["duplicate-title", "duplicate-name"]
    assert found.of("duplicate-title")["entry"] == 2
    assert "line 3" in found.of("duplicate-title")["message"]


@pytest.mark.parametrize("spelling", ["sets.gmt", "./sets.gmt", "link.gmt"])
def test_a_file_listed_twice(stock, spelling):
    (stock.root / "link.gmt").symlink_to("sets.gmt")
    assert stock.add().add(url=spelling).validate().only("duplicate-file")["entry"] == 1


def test_a_file_listed_for_two_species_is_a_warning(stock):
    stock.add(url="https://example.org/a.gmt").add(url="https://EXAMPLE.org:443/a.gmt", species="10090")
    assert stock.validate("--offline").only("file-shared-by-species")["entry"] == 1


def test_one_run_reports_everything(stock):
    stock.add(title="").add(url="missing.gmt", id="Symbol").add("A\tb\tNOPE\n", maintainer=None)
    found = check(stock, stock.manifest.read_text().replace("}\n]", "},\n]"))
    assert [(f["entry"], f["rule"]) for f in found.all] == [
        (None, "json-syntax"),
        (0, "blank-field"),
        (1, "unknown-id-type"),
        (1, "file-not-found"),
        (2, "missing-field"),
        (2, "low-match-rate"),
    ]


def test_strict_fails_on_warnings(stock):
    stock.add("Title\n" + gmt())
    assert (stock.validate().status, stock.validate("--strict").status) == (0, 1)


def test_a_missing_manifest_is_wrong_usage():
    assert "does not exist" in run("validate", "nothing.json", status=2).err


def test_upstreams_manifest_passes_offline_and_says_what_was_not_checked(reference):
    found = validate(reference / "reference/upstream-manifest.json", "--offline")
    assert (found.status, found.rules("error")) == (0, [])
    assert found.rules("note") == ["not-checked"] * 31
