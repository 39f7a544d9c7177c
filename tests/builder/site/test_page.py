"""What a reader can do on the search page."""

import gzip
import random
import threading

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
]


def test_results_equal_those_of_query(tab, host, database):
    tab.open(host.address, species="9606", genes="TP53,BAX,HLA-A")
    assert_same_sets(tab, enriched(database, "TP53,BAX,HLA-A"))
    assert tab.texts(".plot-label b") == tab.texts(".set-name")[:10]
    for text in ("apopto*", "Response, growth", "cell?"):
        assert_same_sets(tab.search("TP53 BAX", text), enriched(database, "TP53 BAX", "--text", text))


def test_a_p_value_too_small_for_a_float_is_still_shown(tab, host, database):
    genes = " ".join(f"FILL{n}" for n in range(0, 1500, 2))
    expected = enriched(database, genes)
    assert expected["sets"][0]["pvalue"] == 0
    assert_same_sets(tab.open(host.address).search(genes), expected)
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
    for genes in [*SPELLINGS, jumbled_spellings()]:
        expected = enriched(database, genes)
        assert_same_sets(tab.open(host.address, genes=genes), expected)
        assert "".join(tab.texts(".unknown .names")) == ", ".join(expected["unknown_genes"])
        read_as = [f"{one['text']} → {', '.join(one['genes'])}" for one in expected.get("read_as", [])]
        assert "".join(tab.texts(".read-as .names")) == "; ".join(read_as)


def test_words_alone_and_more_rows(tab, host, database):
    found = run("query", database, "--species", 9606, "--text", "growth", "--limit", 0, "--format", "json").json
    names = [one["name"] for one in found["sets"]]
    tab.open(host.address, text="growth").click("Show more").page.wait_for_selector("text=Showing 100 of")
    assert tab.texts(".set-name") == names[:100]
    assert tab.text(":focus") == names[50]
    assert [row["name"] for row in tab.downloaded()] == names


def test_a_collection_narrows_the_sets_and_the_tests(tab, host, database):
    expected = enriched(database, "TP53 BAX", "--name", "SET_*")
    tab.open(host.address, genes="TP53,BAX").page.select_option("#collection", "Drawn")
    assert_same_sets(tab.wait(), expected)
    assert "against 2,500 sets" in tab.text(".summary")


def test_searches_that_find_nothing_say_why(tab, host):
    tab.open(host.address).search("GENE1 nope")
    assert "None of these genes is in a set" in tab.text()
    assert (tab.text(".unknown .names"), tab.text(".in-no-set .names")) == ("nope", "GENE1")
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
    assert "1,200 genes tested" in tab.wait().text(".summary")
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
    for key in ("Tab", "Tab", "Enter"):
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
    facts = ["5", "2 to 1,200 genes, median 6", "Zoë's <i>lab</i>", "https://example.org/paper"]
    assert tab.texts("article dd")[:4] == facts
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
    assert (tab.texts("dd")[-1], tab.texts("dd a")) == (source, [])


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
    for search in ({}, {"view": "collections"}, {"species": "7"}, {"genes": "HLA.A LEFT BRCA1 GENE1 nope"}):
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
