import fnmatch
import os
import random
import re
import shutil

import pytest

from support.commands import need_program, run, spawn
from support.stock import contents, gmt, write
from support.web import Web

WORDS = ["cell", "cells", "death", "DNA", "repair", "cycle", "T_helper", "p53"]
GENES = ["TP53", "BAX", "HLA-A", *(f"GENE{n}" for n in range(12))]
_rng = random.Random(1)
PLAIN = [
    (f"{_rng.choice(['GO', 'up', 'SET'])}_{n}", " ".join(_rng.sample(WORDS, 3)), _rng.sample(GENES, _rng.randint(1, 5)))
    for n in range(300)
]
AWKWARD = [
    ("GO:0005737", "cytoplasm", ["TP53", "GS1-24F4.2", "28S rRNA"]),
    ("same", "first", ["BAX"]),
    ("SAME", "second", ["BAX"]),
    ("same~2", "third", ["BAX"]),
    ("//", "// ID   forged KW   BRCA1;", ["TP53"]),
    ("naïve T; cells", "", ["TP53"]),
    ("L" * 100_000 + "1", "w" * 100_000, ["GENE1"]),
    ("L" * 100_000 + "2", "empty", []),
]


def export(database, out, status=0):
    return run("export", "emblcd", database, "--species", "9606", "--out", out, status=status)


@pytest.fixture
def exported(stock, tmp_path):
    def index_of(sets):
        export(stock.add(gmt(sets)).build(), tmp_path / "index")
        return tmp_path / "index"

    return index_of


def textget(index, question):
    """The numbers of the sets that EMBOSS returns."""
    need_program("textget", "emboss")
    folders = f"directory: {index} indexdirectory: {index}"
    settings = f'type: Text format: embl method: emblcd {folders} fields: "id acc key des org"'
    home = write(index.with_name("home") / ".embossrc", f"DB gs [\n{settings}\n]\n").parent
    ran = spawn("textget", f"gs-{question}", "-auto", "-stdout", env=os.environ | {"HOME": str(home)}, status=None)
    found = re.findall(r"(?m)^AC   GS(\d+);", ran.out)
    assert ran.out.count("\n//\n") == len(found)
    return sorted(map(int, found))


def ours(index, *flags):
    return sorted(
        s["set"] for s in run("query", index, "--limit", 0, "--format", "json", *flags, status=0).json["sets"]
    )


@pytest.mark.parametrize(
    ("field", "flag", "column", "patterns"),
    [
        ("id", "--name", 0, [PLAIN[17][0], "up_1*", "GO_?", "nothing"]),
        ("des", "--text", 1, ["cell", "cel*", "dna", "t_helper", "nothing"]),
        ("key", "--gene", 2, ["TP53", "hla-a", "GENE1", "GENE1*", "BRCA1"]),
    ],
)
def test_textget_and_query_return_exactly_the_right_sets(exported, field, flag, column, patterns):
    index = exported(PLAIN)
    terms = [(row[column] if column == 2 else row[column].split()) for row in PLAIN]
    for pattern in patterns:
        expected = [n for n, words in enumerate(terms) if fnmatch.filter(map(str.upper, words), pattern.upper())]
        assert textget(index, f"{field}:{pattern}") == ours(index, flag, pattern) == expected, pattern


def test_the_index_files_equal_dbiflats(exported, tmp_path):
    need_program("dbiflat", "emboss")
    index, theirs = exported(PLAIN), tmp_path / "theirs"
    theirs.mkdir()
    shutil.copy(index / "sets.dat", theirs)
    flags = "-dbname GESEL -idformat EMBL -directory . -filenames sets.dat -release 9606 -date 01/01/00"
    spawn("dbiflat", *flags.split(), "-fields", "acc,key,des,org", "-outfile", tmp_path / "log", "-auto", cwd=theirs)
    assert len(contents(index)) == 11
    assert contents(index) == contents(theirs)


def test_awkward_sets_in_emboss(exported):
    index = exported(AWKWARD)
    assert textget(index, "org:9606") == list(range(len(AWKWARD)))
    assert textget(index, "id:{GO:0005737}") == textget(index, "key:GS1-24F4.2") == [0]
    assert (textget(index, "id:same*"), textget(index, "acc:GS00000002")) == ([1, 2, 3], [2])
    assert textget(index, "key:BRCA1") == []


def test_awkward_sets_keep_the_index_small_and_their_text_whole(exported):
    index = exported(AWKWARD)
    assert sum(len(data) for data in contents(index, but="sets.dat").values()) < 10_000
    everything = run("query", index, "--name", "*", "--format", "json", status=0).json["sets"]
    by_number = sorted((s["set"], s["name"], s["description"], s["size"]) for s in everything)
    assert by_number == [(n, name, text, len(genes)) for n, (name, text, genes) in enumerate(AWKWARD)]
    for number, (name, _, _) in enumerate(AWKWARD):
        assert ours(index, "--name", name) == ([1, 2] if name.lower() == "same" else [number])
    assert (ours(index, "--text", "w" * 100_000), ours(index, "--text", "w" * 30 + "*")) == ([6], [6])
    assert (ours(index, "--name", "*L2"), ours(index, "--name", "L" * 90 + "*")) == ([7], [6, 7])
    assert [ours(index, "--text", f"w*{digit}") for digit in "0123456789ABCDEF"] == [[]] * 16


def test_what_32_bit_offsets_cannot_hold_is_refused(exported, stock, monkeypatch):
    before = contents(index := exported(PLAIN))
    monkeypatch.setattr("builder.emblcd.layout.MOST_BYTES", len(before["sets.dat"]) - 1)
    assert "32-bit" in export(stock.out, index, status=1).err
    assert contents(index) == before


def test_export_replaces_only_its_own_folder_and_needs_the_species(stock):
    assert "not ours" in export(stock.add_mouse().build(), stock.out, status=1).err
    assert "--species 10090" in export(stock.out, "index", status=1).err


def test_one_gene_in_the_corpus_costs_under_64_kb(corpus_database, tmp_path):
    export(corpus_database, tmp_path / "index")
    with Web() as web:
        answer = run("query", web.serve_folder(tmp_path / "index"), "--gene", "NEUROD6", "--format", "json").json
    expected = run("query", corpus_database, "--gene", "NEUROD6", "--limit", 0, "--format", "json").json
    assert (answer["total"], len(answer["sets"])) == (expected["total"], 10)
    assert all(found in expected["sets"] for found in answer["sets"])
    print(f"{answer['total']} sets, {len(web.log)} requests, {web.sent:,} bytes sent, {web.received:,} received")
    assert web.sent + web.received < 64_000
