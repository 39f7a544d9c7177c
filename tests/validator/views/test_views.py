import struct

import pytest

from support.clients import python_client
from support.commands import run
from support.stock import built_sets, gmt, lines

GENES = ["TP53", "BAX", "BRCA1"]
A = [(f"A{n}", "from a", [GENES[n % 3], f"GENE{n}"]) for n in range(1, 6)]
B = [("B1", "from b", GENES), ("B2", "from b", ["GENE9"])]
ALL_OF_A = "A1 A2 A3 A4 A5"


@pytest.fixture
def views(stock):
    stock.add(gmt(A), url="data/a.gmt.txt", title="Alpha").add(gmt(B), name="b set", title="Beta")
    stock.write("p53.txt", "# panel\r\n7157\r\n")
    stock.write("p53.bin", struct.pack(">III", 0xFFFFFFFF, 1, 7157))
    stock.write("bax.txt", "581\n")
    stock.write("mask", struct.pack(">I", 3) + bytes([0b01011000]))
    return stock


def write_views(stock, top, others):
    for name, text in ({"top.nal": top} | others).items():
        stock.write(name, text)
    return "top.nal"


@pytest.mark.parametrize(
    ("top", "others", "names", "title"),
    [
        ('DBLIST "b set" a a', {}, f"{ALL_OF_A} B1 B2", "Beta; Alpha; Alpha"),
        ("# a comment\r\nTITLE  #1 view\r\nDBLIST a\r\nMAXOID 1\r\nMY_OWN x", {}, ALL_OF_A, "#1 view"),
        ('DBLIST a "b set"\nFIRST_OID 2\nLAST_OID 3', {}, "A2 A3 B2", "Alpha; Beta"),
        ('DBLIST a "b set"\nOIDLIST mask', {}, "A2 A4 B2", "Alpha; Beta"),
        ("DBLIST x\nFIRST_OID 3", {"x.nal": "DBLIST a\nOIDLIST mask"}, "A4", "Alpha"),
        (
            "DBLIST x y",
            {"x.nal": "DBLIST a\nLAST_OID 2", "y.pal": "TITLE Y\nDBLIST a\nOIDLIST mask"},
            "A1 A2 A4",
            "Alpha; Y",
        ),
        ('DBLIST "b set" sub/x', {"sub/x.nal": "TITLE X\nDBLIST a\nGILIST ../p53.txt"}, "A3 B1 B2", "X; Beta"),
        ("DBLIST x", {"x.nal": "DBLIST a", "index.alx": "ALIAS_FILE x.nal\nDBLIST a\nLAST_OID 1"}, "A1", "Alpha"),
        ("DBLIST a", {"a.nal": "DBLIST a\nLAST_OID 1"}, "A1", "Alpha"),
    ],
)
def test_what_a_view_selects(views, top, others, names, title):
    out = views.build("--view", write_views(views, top, others))
    assert (" ".join(name for name, _, _ in built_sets(out)), views.provenance()["view"]["title"]) == (names, title)
    run("verify", out, status=0)


@pytest.mark.parametrize("panel", ["p53.txt", "p53.bin"])
def test_a_gene_list_is_the_universe_and_the_real_client_reads_the_view(views, web, panel):
    top = f'DBLIST a "b set"\nGILIST {panel}\nNSEQ 2\nLENGTH 2\nSTATS_NSEQ 70'
    assert views.validate("--view", write_views(views, top, {})).all == []
    answer = python_client(web.serve_folder(views.build("--view", "top.nal")), "TP53,BAX")
    assert answer["sets"] == [["A3", "from a", ["TP53"]], ["B1", "from b", ["TP53"]]]
    assert (answer["overlaps"], answer["collections"]) == ({"A3": 1, "B1": 1}, ["Alpha", "Beta"])
    assert (views.provenance()["view"]["stats_nseq"], views.provenance()["view"]["stats_totlen"]) == (70, 0)


def test_sibling_gene_lists_unite_within_a_set(views):
    others = {"x.nal": 'DBLIST "b set"\nGILIST p53.txt', "y.nal": 'DBLIST "b set"\nGILIST bax.txt'}
    assert built_sets(views.build("--view", write_views(views, "DBLIST x y", others))) == [
        ("B1", "from b", ["BAX", "TP53"])
    ]


def test_only_what_is_needed_is_read_and_the_match_rate_comes_before_the_filters(views, web):
    views.add(url=web.serve("/dead.gmt", 404)).add("OK\tx\tTP53\nBAD\tx\tBAX\tNOPE\n", name="poor")
    out = views.build("--view", write_views(views, "DBLIST a", {}), "--allow-private-hosts")
    assert (len(lines(out / "9606_collections.tsv")), web.log) == (1, [])
    views.validate("--view", write_views(views, "DBLIST poor\nLAST_OID 1", {})).only("low-match-rate")


@pytest.mark.parametrize(
    ("top", "others", "rule", "words", "place"),
    [
        ("TITLE x", {}, "invalid-view", "no DBLIST", "top.nal:1"),
        ("\nDBLIST a b_set", {}, "unknown-view-member", 'Did you mean "b set"', "top.nal:2"),
        ('DBLIST "b set', {}, "invalid-view", "never closed", "top.nal:1"),
        ("DBLIST x", {"x.nal": "\nDBLIST a top"}, "view-cycle", '"top.nal" includes "x.nal" includes', "x.nal:2"),
        ("DBLIST top", {}, "view-cycle", "itself", "top.nal:1"),
        ("DBLIST a\nTILIST x", {}, "unsupported-view-key", "TILIST", "top.nal:2"),
        ("DBLIST a\nMEMB_BIT 1", {}, "unsupported-view-key", "MEMB_BIT", "top.nal:2"),
        ("DBLIST a\nFIRST_OID 0", {}, "invalid-view", "from 1", "top.nal:2"),
        ("DBLIST a\nFIRST_OID 9", {}, "empty-view", "no set", "top.nal:1"),
        ("DBLIST ../x", {}, "path-outside-feedstock", "../x", "top.nal:1"),
        ("DBLIST a\nGILIST ../x", {}, "path-outside-feedstock", "../x", "top.nal:2"),
        ("DBLIST a\nGILIST p35.txt", {}, "file-not-found", "p53.txt", "top.nal:2"),
        ("DBLIST a\nGILIST x", {"x": "7157\nTP53"}, "invalid-view-list", '"TP53"', "x:2"),
        ("DBLIST a\nOIDLIST p53.txt", {}, "invalid-view-list", "bitmap", "p53.txt:None"),
        ("DBLIST x", {"index.alx": "\nALIAS_FILE x.nal\nDBLIST no"}, "unknown-view-member", '"no"', "index.alx:3"),
        ("DBLIST a\nGILIST x", {"x": "7157\n42"}, "unknown-view-genes", '"42"', "top.nal:2"),
        ("DBLIST a\nGLIST p53.txt", {}, "view-key-ignored", "Did you mean GILIST", "top.nal:2"),
        ("DBLIST no\nDBLIST a", {}, "view-key-ignored", "twice", "top.nal:2"),
        ("DBLIST a\nNSEQ 9", {}, "stale-view-total", "Write NSEQ 5", "top.nal:2"),
    ],
)
def test_a_broken_view_is_reported_with_file_and_line(views, top, others, rule, words, place):
    finding = views.validate("--view", write_views(views, top, others)).only(rule, words)
    assert f"{finding['file']}:{finding['line']}" == place


def test_a_name_that_two_species_have(views):
    views.add("M\tm\tTrp53\n", species="10090", name="a")
    views.validate("--view", write_views(views, "DBLIST a", {})).only("ambiguous-view-member", "--species")
    assert built_sets(views.build("--view", "top.nal", "--species", "10090"), "10090") == [("M", "m", ["Trp53"])]


def diamonds(depth):
    files = {f"{side}{n}.nal": f"DBLIST l{n + 1} r{n + 1}" for n in range(depth) for side in "lr"}
    return files | {f"l{depth}.nal": "DBLIST a\nGILIST p53.txt", f"r{depth}.nal": "DBLIST a\nLAST_OID 1"}


def test_a_billion_paths_through_diamonds_end(views):
    out = views.build("--view", write_views(views, "DBLIST l0 r0", diamonds(30)))
    assert [name for name, _, _ in built_sets(out)] == ["A1", "A3"]


def test_depth_is_limited(views):
    found = views.validate("--view", write_views(views, "DBLIST l0 r0", diamonds(31)))
    assert set(found.rules()) == {"limit-exceeded"}


@pytest.mark.parametrize("members", ["far", "a far"])
def test_offline_a_view_of_a_remote_collection_is_not_judged_by_the_rest(views, web, members):
    views.add(url=web.serve("/far.gmt", gmt(B))).write("top.nal", f"DBLIST {members}\nNSEQ 7\n")
    found = views.validate("--view", "top.nal", "--offline", "--strict")
    assert (found.status, found.rules(), web.log) == (0, [], [])
    assert [f["rule"] for f in found.all if f["file"] == "top.nal"] == ["not-checked"]


def test_offline_a_view_with_remote_gene_files(views, web):
    views.write("top.nal", "DBLIST a\n")
    found = views.validate("--view", "top.nal", "--offline", "--genes", web.url)
    assert (found.status, [f["rule"] for f in found.all if f["file"] == "top.nal"]) == (0, ["not-checked"])


@pytest.mark.parametrize(("view", "rule"), [("DBLIST a\nNSEQ 9", "stale-view-total"), ("DBLIST low", "letter-case")])
def test_strict_fails_on_a_warning_about_the_view_or_its_collections(views, view, rule):
    views.add("L\tlower case\ttp53\tBAX\n", name="low").write("top.nal", view)
    assert views.validate("--view", "top.nal").status == 0
    found = views.validate("--view", "top.nal", "--strict")
    assert (found.status, found.rules()) == (1, [rule])
