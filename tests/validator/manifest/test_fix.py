import codecs
import json
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from validator.core.errors import ServiceError
from validator.core.phrasing import AS_FLAGS
from validator.engine import check
from validator.manifest.feedstock import Feedstock
from validator.manifest.fixes import set_field
from validator.manifest.fixing import fix_feedstock

from support.commands import git, run, spawn
from support.stock import MANY, Stock, entry, gmt

CLEAN = json.dumps([entry(title="Naïve 🧬 cells")], indent=2) + "\n"
PAGE = "https://github.com/lab/sets/blob/main/a.gmt"
DIRECT = "https://raw.githubusercontent.com/lab/sets/main/a.gmt"


def fixed(stock, text, *flags):
    stock.write("sets.gmt", gmt())
    stock.write("manifest.json", text)
    run("validate", "--fix", "--offline", *flags)
    return stock.manifest.read_bytes().decode()


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        *(('"9606"', s) for s in ['"human"', '"Homo_sapiens"', '"H. sapiens"', "9606", '"NCBITaxon:9606"', "“human”"]),
        *(('"symbol"', s) for s in ['"Symbol"', '"entrez"', '"ENSEMBL"', "'symbol'", '"symbol”', '"symbol\\n"']),
        *(('"description"', s) for s in ['"desciption"', '"Description"', "description", '"desc"']),
        *((" cells", s) for s in ["\\tcells", "\tcells", " \\r\\n cells", "\n      cells"]),
        *(('"sets.gmt"', s) for s in ['"sets.gmt",', '" sets.gmt"', '"sets.gmt",\n    "url": "sets.gmt"']),
        ('"url"', '"ulr"'),
        ('"9606",', '"9606"'),
        (' "9606"', '\xa0"9606"'),
        ("}\n]", "},\n]"),
    ],
)
def test_a_fix_gives_back_the_very_bytes(stock, right, wrong):
    assert right in CLEAN
    assert fixed(stock, CLEAN.replace(right, wrong)) == CLEAN


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        *(
            ('"9606"', f'"{name}"')
            for name in ["humann", "yeast", "mmu", "hg 38", "9606 (mouse)", "African malaria mosquito"]
        ),
        ('"symbol"', '"HGNC"'),
        ('"description"', '"descriptions"'),
        ('"species"', '"subspecies"'),
        ('"maintainer"', '"author"'),
        ('"id"', '"desciption": "More", "id"'),
        ('"title"', '"titel": "Other", "Title"'),
        ('"id"', f'"sha256": "{"a" * 64}", "id"'),
        ('"id"', '"has_descriptions": "maybe", "id"'),
        ('"id"', '"species": "9606", "id"'),
        ('"sets.gmt"', '"data\\tables.gmt"'),
        ("org/paper", "org/\npaper"),
        ("org/paper", "org/\\npaper"),
        (" cells", "\\u001bcells"),
        ('"Sets for a test."', "“The “best”, we think”"),
        ('"Sets for a test."', '"Sets for" "a test."'),
        ('"9606",', '"9606", // human'),
        ("\n  }\n]", "\n  {}\n]"),
    ],
)
def test_a_guess_is_no_fix(stock, right, wrong):
    spoilt = CLEAN.replace(right, wrong)
    assert fixed(stock, spoilt) == spoilt
    found = stock.validate()
    assert found.status == 1
    assert [f["fix"] for f in found.all] == [None] * len(found.all)


@pytest.mark.parametrize(("unknown", "id_type"), [(2, "symbol"), (3, "ensembl")])
def test_an_id_is_proved_only_if_the_file_would_pass(stock, unknown, id_type):
    genes = MANY[unknown:] + [f"NOPE{n}" for n in range(unknown)]
    stock.add(gmt([("A", "A set", genes)]), id="ensembl").validate("--fix")
    assert json.loads(stock.manifest.read_text())[0]["id"] == id_type


def test_another_species_symbols_prove_no_id(stock):
    stock.add(gmt([("A", "A set", [gene.title() for gene in MANY])]), id="entrez")
    assert stock.validate().only("low-match-rate")["fix"] is None


def test_json_and_sarif_show_the_same_fix(stock):
    fix = stock.add(species="human").validate().only("species-not-taxid")["fix"]
    assert (fix["action"], fix["field"], fix["value"]) == ("set", "species", "9606")
    assert fix["edits"] == [{"start_line": 5, "start_column": 16, "end_line": 5, "end_column": 23, "text": '"9606"'}]
    (result,) = run("validate", "--format", "sarif").json["runs"][0]["results"]
    region = {"startLine": 5, "startColumn": 16, "endLine": 5, "endColumn": 23}
    assert result["fixes"][0]["artifactChanges"] == [
        {
            "artifactLocation": {"uri": "manifest.json"},
            "replacements": [{"deletedRegion": region, "insertedContent": {"text": '"9606"'}}],
        }
    ]


def test_a_fix_is_worded_as_a_flag():
    assert AS_FLAGS.hint(set_field("title", "A $B")) == "Use --title 'A $B'."


@pytest.mark.parametrize(("layout", "stream"), [("text", "out"), ("json", "err"), ("sarif", "err")])
def test_it_says_what_it_changed(stock, layout, stream):
    stock.add(species="human")
    ran = run("validate", "--fix", "--format", layout, status=0)
    assert 'manifest.json:5:16  fixed  species-not-taxid  Set "species" to "9606".' in getattr(ran, stream)
    assert ran.text.count("fixed") == 1


def test_with_a_base_only_what_is_reported_is_fixed(stock):
    stock.write("old.json", stock.add(id="Symbol").manifest.read_bytes())
    assert stock.add(id="Symbol").validate("--fix", "--base", "old.json").status == 0
    assert [e["id"] for e in json.loads(stock.manifest.read_text())] == ["Symbol", "symbol"]


def test_more_findings_than_the_parser_reports_at_once(stock):
    text = json.dumps([entry(title=f"T{n}", url=f"https://example.org/{n}.gmt") for n in range(30)], indent=1)
    assert fixed(stock, text.replace(",\n", "\n")) == text


def test_a_link_and_its_targets_permissions_stay(stock):
    real = stock.add(species="human").manifest.rename("real.json")
    real.chmod(0o640)
    stock.manifest.symlink_to(real)
    assert stock.validate("--fix").status == 0
    assert (stock.manifest.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o640)
    assert sorted(os.listdir()) == ["genes", "manifest.json", "real.json", "sets.gmt"]


def test_an_edit_during_the_check_is_not_overwritten(stock):
    feedstock = Feedstock.open(stock.add(species="human").manifest)

    def judge(manifest):
        stock.write("manifest.json", "mine")
        return check(feedstock, manifest).report

    with pytest.raises(ServiceError, match="edited meanwhile"):
        fix_feedstock(feedstock, judge, pytest.fail)
    assert stock.manifest.read_text() == "mine"


def remote(name, /, **fields):
    return entry(**{"title": name, "url": f"https://example.org/{name}.gmt"} | fields)


def as_text(entries, newline="\n"):
    return (json.dumps(entries, indent=4) + "\n").replace("\n", newline)


def merge(stock, style, ancestor, ours, theirs, newline="\n"):
    git(stock.root, "init", "-q", "-b", "main")
    for entries, checkout in [(ancestor, ["-b", "theirs"]), (theirs, ["main"]), (ours, ["main"])]:
        stock.write("manifest.json", as_text(entries, newline))
        git(stock.root, "add", "manifest.json")
        git(stock.root, "commit", "-qm", "Edit")
        git(stock.root, "checkout", "-q", *checkout)
    options = ["-c", f"merge.conflictStyle={style}", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    assert "CONFLICT" in spawn("git", *options, "merge", "theirs", status=1).out
    return stock.manifest.read_bytes()


OLD, OTHER, A, B, C = (remote(name) for name in ("old", "other", "a", "b", "c"))
UNLIKE = remote("u", description="Unlike", species="10090", maintainer="Us", source="None", id="entrez", name="u")


@pytest.mark.parametrize("style", ["merge", "diff3", "zdiff3"])
@pytest.mark.parametrize(
    ("ancestor", "ours", "theirs", "both", "newline"),
    [
        ([OLD], [OLD, A], [OLD, B], [OLD, A, B], "\n"),
        ([OLD], [OLD, A, C], [OLD, UNLIKE], [OLD, A, C, UNLIKE], "\r\n"),
        ([OLD], [A, OLD], [B, C, OLD], [A, B, C, OLD], "\n"),
        ([], [A], [B], [A, B], "\n"),
        ([OLD, OTHER], [A, OLD, OTHER, C], [B, OLD, OTHER, UNLIKE], [A, B, OLD, OTHER, C, UNLIKE], "\n"),
    ],
)
def test_entries_that_both_sides_added_are_kept(stock, style, ancestor, ours, theirs, both, newline):
    merge(stock, style, ancestor, ours, theirs, newline)
    assert stock.validate("--offline").only("json-syntax", "validate --fix")
    assert stock.validate("--offline", "--fix").status == 0
    assert stock.manifest.read_bytes().decode() == as_text(both, newline)


@pytest.mark.parametrize("style", ["merge", "diff3"])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ([OLD, OTHER | {"title": "Ours"}], [OLD, OTHER | {"title": "Theirs"}]),
        ([OLD, A], [OLD, B]),
        ([OLD], [OLD, OTHER | {"maintainer": "Them"}]),
        ([OLD, A], [OLD, OTHER | {"url": "new.gmt"}, B]),
        ([OLD, OTHER, A], [OLD, OTHER, A | {"description": "Again"}]),
    ],
)
def test_other_conflicts_are_left_to_people(stock, style, ours, theirs):
    before = merge(stock, style, [OLD, OTHER], ours, theirs)
    assert stock.validate("--offline", "--fix").only("json-syntax", "keep one version")["fix"] is None
    assert stock.manifest.read_bytes() == before


SOUND = [
    entry(title="Naïve 🧬 cells", description="The “best” sets: a, b and {c}"),
    entry(title="Mouse sets", species="10090", id="entrez", url="mouse.gmt", has_descriptions=True),
    entry(title="Remote sets", url=DIRECT),
    entry(title="More sets", url="https://example.org/more.gmt"),
]
WRONG_VALUES = {
    "9606": ["human", "Homo sapiens", 9606],
    "10090": ["mouse", "MUS MUSCULUS"],
    "symbol": ["Symbol", "SYMBOL"],
    "entrez": ["Entrez", "symbol", "Ensembl"],
    DIRECT: [PAGE],
}
WRONG_KEYS = {"description": "desciption", "species": "Species", "maintainer": "maintaner", "id": "ID"}
ENCODINGS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"", "utf-16-le"),
    (b"", "utf-16-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
]


class Writer:
    """Writes a manifest twice, piece by piece: sound, and with mistakes drawn at random."""

    def __init__(self, random):
        self.random = random
        self.indent = random.choice([None, "", "  ", "    ", "\t"])
        self.space = random.choice(["", " "])
        self.newlines = random.choice([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n"]])
        self.ascii_only = random.random() < 0.5
        self.rate = random.choice([0.1, 0.4, 0.9])
        self.sound = self.spoilt = ""

    def errs(self):
        return self.random.random() < self.rate

    def put(self, sound, spoilt=None):
        self.sound += sound
        self.spoilt += sound if spoilt is None else spoilt

    def newline(self, depth):
        self.put(self.space if self.indent is None else self.random.choice(self.newlines) + self.indent * depth)

    def comma(self, is_last):
        sound, wrong = ("", ",") if is_last else (",", "")
        self.put(sound, wrong if self.errs() else sound)

    def scalar(self, value, wrong_values):
        wrong = self.random.choice(wrong_values) if wrong_values and self.errs() else value
        text = json.dumps(wrong, ensure_ascii=self.ascii_only)
        if isinstance(wrong, str) and "“" not in wrong:
            if self.errs():
                text = text.replace("\\t", "\t").replace("\\n", self.newlines[0])
            if self.errs():
                text = f"“{text[1:-1]}”"
        self.put(json.dumps(value, ensure_ascii=self.ascii_only), text)

    def entry(self, fields):
        self.put("{")
        for number, (key, value) in enumerate(fields.items(), 1):
            self.newline(2)
            self.scalar(key, [WRONG_KEYS.get(key, key)])
            self.put(":" + self.space)
            broken = [value.replace(" ", gap, 1) for gap in "\t\n"] if key in ("title", "description") else []
            self.scalar(value, broken or WRONG_VALUES.get(value))
            self.comma(number == len(fields))
        self.newline(1)
        self.put("}")

    def manifest(self, entries):
        self.put("[")
        for number, fields in enumerate(entries, 1):
            self.newline(1)
            self.entry(fields)
            self.comma(number == len(entries))
        self.newline(0)
        self.put("]")

    def conflict(self, shared, ours, theirs):
        """Ends with two entries between markers. Their lines end alike, since one of them is moved."""
        self.indent, self.newlines = self.indent or " ", self.newlines[:1]
        newline = self.newlines[0]
        self.put("[")
        for fields in shared:
            self.newline(1)
            self.entry(fields)
            self.comma(False)
        self.put("", f"{newline}<<<<<<< HEAD")
        self.newline(1)
        self.entry(ours)
        self.put(",", f"{newline}=======")
        self.newline(1)
        self.entry(theirs)
        self.put(f"{newline}]", f"{newline}>>>>>>> main{newline}]")


@pytest.fixture(scope="module")
def shared_stock(tmp_path_factory):
    stock = Stock(tmp_path_factory.mktemp("fix"))
    stock.write("sets.gmt", gmt())
    stock.write("mouse.gmt", gmt([("M", "A mouse set", [str(50000 + n) for n in range(30)])]))
    return stock


@settings(max_examples=max(60, settings().max_examples))
@given(random=st.randoms(use_true_random=True), encoding=st.sampled_from(ENCODINGS), merged=st.booleans())
@pytest.mark.slow
def test_any_mix_of_mistakes_is_undone(shared_stock, random, encoding, merged):
    writer = Writer(random)
    if merged:
        writer.conflict(SOUND[:2], *SOUND[2:])
    else:
        writer.manifest(SOUND)
    assert json.loads(writer.sound) == SOUND
    mark, codec = encoding
    path = shared_stock.write("manifest.json", mark + writer.spoilt.encode(codec))

    run("validate", path, "--fix", "--offline", status=0)
    assert path.read_bytes() == mark + writer.sound.encode(codec)

    inode = path.stat().st_ino
    assert "fixed" not in run("validate", path, "--fix", "--offline", status=0).text
    assert (path.stat().st_ino, path.read_bytes()) == (inode, mark + writer.sound.encode(codec))
