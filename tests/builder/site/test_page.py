"""What a reader can do on the search page."""

import gzip
import random
import re
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest

from builder.site.serve import make_preview
from builder.site.write import write_site

from support.browsing import Host, assert_same_sets, enriched
from support.commands import run
from support.stock import gmt, lines

NAIVE = "NAÏVE_UP_細胞_🧬"
MARKERS = "Markers <b>&</b>"
SPELLINGS = [
    "tp53, 581;ENSG00000012048\tTP53 7157",
    "ENSG00000141510.17 ENSG00000087088.3_PAR_Y 672.0 TP53.1",
    "GeneID:7157, hsa:581, Entrez Gene ID: 672, HLA-A|3105, HGNC:7157",
    "HLA−A GS1.24F4.2 HLA.A 28S rRNA",
    "['TP53', 'BAX']\nc(\"BRCA1\", \"nope\")\n['LEFT'], ['RIGHT']",
    "TP53,1.0\nBAX:-2\nBRCA1,581\n7157.0,672.0\nC9orf72, 2.5e-3\nLEFT,2",
    "TP53\n-2\n581\n0.5",
    "TP53/BAX BRCA1|nope|nix LEFT /// RIGHT HLA-A/B",
    "# BRCA1\nTWIN\n2-Sep NA BAX+ nope NOPE",
    "fill1? BR*1 no*pe",
    "P53 BCL2L4/RNF53 lfs1 SHARED BAX",
    ",gene\n1,TP53\n2,BAX",
    "\tlogFC\nTP53\t581\nBRCA1\t1001\n",
    '"gene" "n"\n"1" "28S rRNA" 581\n"2" "P53" 672',
    "Symbol\nTP53 # 581\nBRCA1 (BAX)\n#N/A",
    "1. 7157\n2. 581\n3. 672",
    "rank;Entrez ID;count\n7;7157;1001\n9;581;1002",
    "| TP53 | 1001 |\n| BAX | 1002 |",
    "7157 581 672\n3105 4735",
]


def test_results_equal_those_of_query(tab, host, database):
    tab.open(host.address, species="9606", genes="TP53,BAX,HLA-A")
    assert_same_sets(tab, enriched(database, "TP53,BAX,HLA-A"))
    assert tab.texts(".plot-label b") == tab.texts(".set-name")[:10]
    for text in ("apopto*", "Response, growth", "cell?"):
        assert_same_sets(tab.search("TP53 BAX", text), enriched(database, "TP53 BAX", "--text", text))


def test_a_p_value_too_small_for_a_float_is_still_shown(tab, host, database):
    genes = " ".join(f"FILL{n}" for n in range(0, 1500, 2))
    expected = enriched(database, genes, "--background", "database")
    assert expected["sets"][0]["pvalue"] == 0
    assert_same_sets(tab.open(host.address, genes=genes, universe="database"), expected)
    # One in 1509 choose 750, which is 3.6e452.
    assert tab.texts("td[data-column=p]")[0] == "2.8e-453"


def jumbled_spellings():
    chance = random.Random(1)
    names = ["TP53", "bax", "672", "HLA.A", "HLA–A", "ENSG00000141510", "28S rRNA", "nope", "2", "NA", "GeneID:581"]
    ends = ["", "", "", ".0", ".17", ",1.5", ":-2", "|7157", "+", "_PAR_Y", "*"]
    lines = []
    for _ in range(400):
        quote = chance.choice(["", "", "'", '"'])
        words = [quote + chance.choice(names) + chance.choice(ends) + quote for _ in range(chance.randint(1, 4))]
        joined = chance.choice([",", ", ", " ", "\t", ";", "/", "|", " /// "]).join(words)
        lines.append(chance.choice(["{}", "{}", "[{}]", "c({})"]).format(joined))
    return "\n".join(lines)


def test_genes_are_read_as_query_reads_them(tab, host, database):
    tab.open(host.address)
    for genes in [*SPELLINGS, jumbled_spellings()]:
        expected = enriched(database, genes)
        assert_same_sets(tab.search(genes), expected)
        for kind in ("Skipped the header", "Skipped the comments", "Took the genes", "Beside the names"):
            assert (kind in "".join(tab.texts(".skipped"))) == (kind in "".join(expected["notes"]))
        assert "".join(tab.texts(".unknown .names")) == ", ".join(expected["unknown_genes"])
        read_as = [f"{one['text']} → {', '.join(one['genes'])}" for one in expected.get("read_as", [])]
        assert sorted("; ".join(tab.texts(".read-as .names")).split("; ")) == sorted("; ".join(read_as).split("; "))


def test_a_star_beside_a_gene_is_announced_as_a_wildcard(tab, host, database):
    (note,) = [note for note in enriched(database, "BAX\nFILL1*\n")["notes"] if "wildcards" in note]
    assert '"FILL1*"' in note
    assert "wildcards: FILL1*." in tab.open(host.address, genes="BAX,FILL1*").text()
    assert "wildcards" not in tab.search("FILL1*").text()


def test_words_alone_and_more_rows(tab, host, database):
    found = run("query", database, "--species", 9606, "--text", "growth", "--limit", 0, "--format", "json").json
    names = [one["name"] for one in found["sets"]]
    tab.open(host.address, text="growth").click("Show more").page.wait_for_selector("text=Showing 100 of")
    assert tab.texts(".set-name") == names[:100]
    assert tab.text(":focus") == names[50]
    assert [row["name"] for row in tab.downloaded()] == names


def test_a_table_is_explained_or_refused_also_from_its_address(tab, host):
    tab.open(host.address).search(",gene\n1,TP53\n2,SHARED\n3,BAX").page.reload()
    assert "Skipped the header of the list, “,gene”. Took the genes of the list from column 2" in tab.wait().text()
    assert "SHARED may be TP53 or BAX" in tab.text(".unknown")
    assert tab.search("gene\nTP53\nBAX").texts(".unknown") == []
    assert "not clear which column" in tab.search("7157,1001\n581,1002").text("[role=alert]")


def test_each_universe_gives_the_results_of_query(tab, host, database):
    def fillers(*span):
        return " ".join(f"FILL{n}" for n in range(*span))

    Path("measured.txt").write_text(measured := f"TP53 BCL2L4 GENE1 nope {fillers(0, 1500, 3)}")
    even, noncoding = f"TP53 GENE1 {fillers(992, 1010)}", f"TP53 {fillers(1290, 1302)} FILL1450"
    tab.open(host.address).page.click("#options summary")
    for genes, universe, words in [
        (even, "", "1,070 protein-coding genes"),
        (f"{even} FILL1010", "", "300 genes of type ncRNA,"),
        (noncoding, "", "400 genes of type ncRNA or pseudo,"),
        (noncoding, "coding", "1,070 protein-coding genes"),
        (f"{even} BRCA1 FILL1301", "collection", "1,502 in Drawn"),
        (even, "database", "random protein-coding genes can look significant"),
        (f"{even} BAX", "own", "503 genes of your background"),
    ]:
        tab.page.select_option("#universe", universe)
        if universe == "own":
            tab.page.fill("#background", measured)
        flags = ["--background", universe.replace("own", "measured.txt")] if universe else []
        expected = enriched(database, genes, *flags)
        assert_same_sets(tab.search(genes), expected)
        assert words in tab.text(".universe")
        assert sorted(tab.texts(".outside .names")[0].split(", ")) == sorted(expected["universe"]["outside"])
    tab.page.reload()
    assert_same_sets(tab.wait(), expected)
    assert "1 unknown gene in the background" in tab.text()
    tab.page.fill("#background", "nope")
    assert "background has no gene" in tab.search("TP53").text()


def test_collections_and_sizes_narrow_the_sets_and_the_tests(tab, host, database):
    expected = enriched(database, "TP53 BAX", "--collection", "Drawn")
    assert_same_sets(tab.open(host.address, genes="TP53,BAX", collection="Drawn"), expected)
    assert "of 2,500 sets" in tab.text(".summary")
    tab.page.get_by_label(MARKERS).check()
    tab.page.fill("#min-size", "4")
    tab.page.fill("#max-size", "20")
    assert_same_sets(tab.click("Search"), enriched(database, "TP53 BAX", "--min-size", 4, "--max-size", 20))
    assert tab.page.url.count("collection=") == 2


def test_sets_with_nearly_the_same_hits_are_folded(tab, stock, tmp_path):
    genes = [f"GENE{n}" for n in range(12)]
    hits = {"BEST": genes[:5], "FOUR": genes[:4], "SWAPPED": genes[1:6], "PAIR": genes[6:8], "AGAIN": genes[6:8]}
    sets = [(name, "https://example.org/T-cell", some) for name, some in hits.items()]
    database = stock.add(gmt([*sets, ("REST", "T cell", [f"GENE{n}" for n in range(11, 60)])])).build()
    write_site(database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        assert tab.open(host.address, genes=",".join(genes)).texts(".set-name")[:4] == [
            "BEST",
            "SWAPPED",
            "PAIR",
            "AGAIN",
        ]
        assert "Showing 6 of 6, with 1 folded" in tab.text()
        tab.click("Show 1 more set with nearly these hits").page.wait_for_selector(".similar")
        assert (tab.texts(".set-name")[:3], tab.text(":focus")) == (["BEST", "FOUR", "SWAPPED"], "FOUR")
        assert tab.page.locator(".description a").first.get_attribute("href") == "https://example.org/T-cell"
        assert len(tab.search(text="T-cell").texts(".set-name")) == 6
        assert "No set has" in tab.search(text="B-cell").text()
        # This database has no gene types, synonyms, licence or release.
        assert "which genes code for" in tab.open(host.address, genes="P53", universe="coding").text()
        (facts,) = tab.open(host.address, view="collections").texts("dl")
        assert re.search("Not stated.*database [0-9a-f]{10}", facts)


def test_a_set_has_an_address_and_back_closes_it(tab, host):
    results = tab.open(host.address, genes="BRCA1").page.url
    members = tab.click("DAMAGE").members()
    address = tab.page.url
    tab.page.go_back()
    tab.page.wait_for_selector("#set", state="hidden")
    assert (tab.page.url, tab.text(":focus")) == (results, "DAMAGE")
    tab.page.go_forward()
    assert (tab.members(), tab.close_set().page.url) == (members, results)
    # In another release, the set may have another number.
    assert tab.open(address.replace("n=2", "n=0")).members() == members
    assert tab.close_set().texts(".set-name") == ["DAMAGE"]
    assert "no set called “GONE”" in tab.open(host.address, set="GONE").text("[role=alert]")


def test_genes_a_collection_and_the_plot_are_taken_away(tab, host, database):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    plot = ElementTree.parse(tab.open(host.address, genes="LEFT BRCA1").saved("Download SVG")).getroot()
    assert set(tab.texts(".plot-label b")) < {
        text.partition(" <script")[0].split(" Apo")[0] for text in plot.itertext()
    }
    members = tab.click("DAMAGE").members()
    tab.click("Copy genes").page.wait_for_selector("text=Copied 6 genes")
    assert tab.page.evaluate("navigator.clipboard.readText()").splitlines() == members
    tab.page.evaluate("delete Navigator.prototype.clipboard")
    assert tab.click("Copy genes").page.input_value("#set textarea").splitlines() == members
    run("export", "gmt", database, "--species", 9606, "--collection", MARKERS, "--out", "markers.gmt", status=0)
    saved = tab.close_set().click("Collections", "link").saved("Download GMT")
    assert saved.read_bytes() == Path("markers.gmt").read_bytes()


def test_searches_that_find_nothing_say_why(tab, host):
    tab.open(host.address).search("nope")
    assert "None of these genes is in the universe" in tab.text()
    assert tab.text(".unknown .names") == "nope"
    assert "No set has all of these words" in tab.search(text="absent").text()
    assert "none of the 1 set searched" in tab.search("BAX", "nearly").text()
    assert "has no word to look for" in tab.search(text="細胞").text()
    assert "No set has" in tab.search(text="*?" * 30 + "z").text()
    assert "no species “7”" in tab.open(host.address, species="7", genes="TP53").text()
    assert "no collection called “Gone”" in tab.open(host.address, collection="Gone").text()


def test_the_address_holds_the_search(tab, host):
    tab.open(host.address).search("TP53\nBAX\n", "cells")
    assert tab.page.url == f"{host.address}?species=9606&genes=TP53,BAX&text=cells"
    first = tab.texts(".set-name")
    assert tab.search("BRCA1").texts(".set-name") == ["DAMAGE"]
    tab.page.go_back()
    tab.page.wait_for_selector(f"text={NAIVE}")
    assert (tab.texts(".set-name"), tab.page.input_value("#genes")) == (first, "TP53, BAX")


def test_a_long_list_is_shared_without_sending_it_to_the_host(tab, host):
    tab.open(host.address).search(" ".join(f"FILL{n}" for n in range(1200))).page.reload()
    assert "holds 1,000 of your genes" in tab.wait().text(".universe")
    assert max(len(path) for _, path, _ in host.log) < 100


def test_each_species_has_an_example(tab, host, database):
    tab.open(host.address).click("Try an example").page.wait_for_selector(".set-name")
    assert_same_sets(tab, enriched(database, tab.page.input_value("#genes")))
    tab.page.select_option("#species", label="Mus musculus")
    tab.wait().click("Try an example").page.wait_for_selector(".set-name")
    assert_same_sets(tab, enriched(database, "Trp53 Gene1", species="10090"))


def test_a_set_opens_by_keyboard_with_its_hits_marked(tab, host):
    keyboard = tab.open(host.address).page.keyboard
    for _ in range(4):
        keyboard.press("Tab")
    keyboard.type("7157 bax hla-a")
    keyboard.press("Control+Enter")
    tab.wait()
    for key in ("Tab", "Tab", "Tab", "Tab", "Enter"):
        keyboard.press(key)
    assert (tab.members(), tab.texts("mark")) == (["BAX", "HLA-A", "TP53", "GS1-24F4.2"], ["BAX", "HLA-A", "TP53"])
    keyboard.press("Escape")
    assert tab.text(":focus") == NAIVE


def test_a_large_set_shows_all_its_genes_on_request(tab, host):
    assert len(tab.open(host.address, text="nearly").click("MOST").members()) == 1000
    assert tab.click("Show more genes").members() == [f"FILL{n}" for n in range(1200)]


def test_collections_are_browsed(tab, host):
    tab.open(host.address).click("Collections", "link")
    assert tab.texts("article h3") == [MARKERS, "Drawn"]
    facts = ["5", "2 to 1,200 genes, median 6", "Zoë's <i>lab</i>", "https://example.org/paper", "CC-BY-4.0"]
    assert tab.texts("article dd")[:5] == facts
    assert tab.text("#citation") == f"Cite as: Sets of <our> lab, release v1.2. {host.address}"
    assert tab.page.locator("dd a").first.get_attribute("href") == "https://example.org/paper"
    assert len(tab.click(MARKERS, "link").texts(".set-name")) == 5


def test_text_stays_text_and_the_policy_holds(tab, host):
    requests = []
    tab.page.on("request", lambda request: requests.append(request.url))
    name = "<img src=x onerror=document.title=1>"
    tab.open(host.address, genes="LEFT <u>nope</u>").click(name).members()
    assert (tab.text("#set-name"), tab.text(".unknown .names")) == (name, "<u>nope</u>")
    assert tab.page.locator("#output, #set").locator("img, script, u, i").count() == 0
    tab.page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))")
    assert tab.page.evaluate("typeof ran") == "undefined"
    assert tab.page.title() == tab.text("h1") == "Sets of <our> lab"
    assert all(url.startswith(host.address) for url in requests)


@pytest.mark.parametrize("source", ["javascript:document.title=1//https://example.org", "//example.org/x"])
def test_only_web_sources_become_links(tab, stock, tmp_path, source):
    # Validation refuses these, but another builder's database may have them.
    database = stock.add().build()
    (database / "provenance.json").unlink()
    line = lines(database / "9606_collections.tsv")[0].replace("https://example.org/paper", source)
    (database / "9606_collections.tsv").write_text(f"{line}\n")
    (database / "9606_collections.tsv.gz").write_bytes(gzip.compress(f"{line}\t2\n".encode()))
    (database / "9606_collections.tsv.ranges.gz").write_bytes(gzip.compress(f"{len(line)}\t2\n".encode()))
    write_site(database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        tab.open(host.address, view="collections")
    assert (tab.texts("dd")[3], tab.texts("dd a")) == (source, [])


def test_the_download_holds_no_formula(tab, stock, tmp_path):
    names = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "a,=1+1", "＝1", "CD4+ T-cell"]
    write_site(stock.add(gmt([(name, name, ["TP53"]) for name in names]), title="=A1").build(), tmp_path / "site")
    with Host(tmp_path / "site") as host:
        rows = tab.open(host.address, genes="TP53").downloaded()
    safe = ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "a,'=1+1", "'＝1", "CD4+ T-cell"]
    assert [(row["name"], row["description"], row["collection"]) for row in rows] == [(n, n, "'=A1") for n in safe]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_axe_finds_no_fault_and_nothing_overflows(tab, host, scheme, width):
    tab.page.emulate_media(color_scheme=scheme)
    tab.page.set_viewport_size({"width": width, "height": 800})
    for search in (
        {},
        {"view": "collections"},
        {"species": "7"},
        {"genes": "HLA.A LEFT BRCA1 nope", "background": "HLA-A LEFT BAX"},
    ):
        assert tab.open(host.address, **search).accessibility_faults() == []
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= width
    tab.click(NAIVE).members()
    assert tab.accessibility_faults() == []


def test_serve_shows_the_page_of_the_latest_build(tab, stock):
    server = make_preview(stock.add().build(), 0)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    address = f"http://127.0.0.1:{server.port}/"
    try:
        assert_same_sets(tab.open(address, genes="TP53"), enriched(stock.out, "TP53"))
        stock.add("NEW\t\tTP53\n").build()
        assert tab.open(address, genes="TP53").texts(".set-name") == ["NEW", "NAÏVE_UP"]
    finally:
        server.shutdown()
