"""How the search page reads from hosts, good and bad."""

import gzip
import threading

import pytest

from builder.site.scripts import joined
from builder.site.write import write_site

from support.browsing import Host, assert_same_sets, enriched, ignores_ranges, ranges_of_packed_bytes
from support.stock import HUMAN, write_genes

GENES = "HLA-A,BRCA1,FILL7"
P53_TARGETS = "TP53,BAX,CDKN1A,MDM2,BBC3,GADD45A,SESN1,DDB2"


def test_a_good_host_is_read_by_ranges(tab, host, database):
    tab.open(host.address, genes="HLA-A,BRCA1").click("DAMAGE").members()
    for table in ("gene2set", "sets", "set2gene"):
        assert (set(host.statuses(f"_{table}.tsv")), host.statuses(f"_{table}.tsv.gz")) == ({206}, [])
    assert_same_sets(tab.close_set(), enriched(database, "HLA-A,BRCA1"))


def test_synonyms_are_loaded_only_when_needed(tab, host):
    tab.open(host.address, genes="TP53 581 HLA.A")
    assert host.statuses("_synonyms.tsv.gz") == []
    assert tab.search("P53").text(".read-as .names") == "P53 → TP53"


def test_ids_are_loaded_only_when_needed(tab, host, database):
    tab.open(host.address, genes="TP53 bax")
    assert host.statuses("_entrez.tsv.gz") == []
    assert_same_sets(tab.search("TP53 581"), enriched(database, "TP53 581"))


def test_a_symbol_that_is_another_genes_id_finds_both(tab, stock, tmp_path):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("OTHER", "99", "BAX")])
    database = stock.add("FIRST\t\tBAX\nSECOND\t\tOTHER\n").build()
    write_site(database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        assert tab.open(host.address, genes="BAX").texts(".set-name") == ["FIRST", "SECOND"]


@pytest.mark.parametrize(
    "source",
    ['import { a as b } from "./other.js";', "export default 1;", "export let a;", 'import { a } from "./main.js";'],
)
def test_a_module_that_cannot_be_joined_is_refused(source):
    with pytest.raises(ValueError, match=r"main\.js"):
        joined("main.js", {"main.js": source, "other.js": "export const a = 1;"})


def test_only_the_worker_handles_data(tab, host):
    tab.open(host.address, genes=GENES)
    own_requests = tab.page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert any(url.endswith("main.js") for url in own_requests)
    assert host.statuses("_gene2set.tsv")
    assert [url for url in own_requests if "9606_" in url] == []


def test_characters_that_span_two_blocks_are_whole(tab, host, database):
    text = (database / "9606_sets.tsv").read_bytes()
    split = next(at for at in range(0, len(text), 1024) if 0x80 <= text[at] < 0xC0)
    name, description = text.decode().split("\n")[text.count(b"\n", 0, split)].split("\t")
    assert tab.open(host.address, text=name).texts(".description") == [description]
    rows = tab.search(text="*").downloaded()
    assert "".join(f"{row['name']}\t{row['description']}\n" for row in rows) == text.decode()


@pytest.mark.parametrize(
    "answer",
    [
        pytest.param(ignores_ranges, id="ignored"),
        pytest.param(ranges_of_packed_bytes, id="packed"),
        pytest.param(lambda exchange, data: exchange.send_file(gzip.compress(data, 0)), id="packed, unannounced"),
        pytest.param(lambda exchange, data: exchange.send_file(data.replace(b"1", b"2")), id="other digits"),
        pytest.param(lambda exchange, data: exchange.send(206, data[:10]), id="short"),
        pytest.param(lambda exchange, data: exchange.send(416), id="refused"),
    ],
)
def test_bad_ranges_lead_to_whole_files(tab, host, database, answer):
    host.tables = answer
    assert_same_sets(tab.open(host.address, genes=GENES), enriched(database, GENES))
    assert (len(host.statuses("_gene2set.tsv")), host.statuses("_gene2set.tsv.gz")) == (1, [200])
    assert_same_sets(tab.search(GENES, "growth"), enriched(database, GENES, "--text", "growth"))
    assert len(tab.search(GENES).click("DAMAGE").members()) == 6


def test_a_release_without_its_empty_file(tab, stock, tmp_path):
    database = stock.add("PLAIN\t\tTP53\n").build()
    assert (database / "9606_tokens-descriptions.tsv").read_bytes() == b""
    (database / "9606_tokens-descriptions.tsv").unlink()
    write_site(database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        assert tab.open(host.address, text="pl*").texts(".set-name") == ["PLAIN"]


def test_a_host_that_has_the_browser_unpack_gz_files(tab, host, database):
    host.special[".gz"] = lambda exchange, data: exchange.send(200, data, {"Content-Encoding": "gzip"})
    assert_same_sets(tab.open(host.address, genes=GENES), enriched(database, GENES))


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("9606_symbol.tsv.gz", lambda exchange, _: exchange.send(503), "status 503"),
        ("9606_collections.tsv.gz", lambda exchange, _: exchange.drop(), "Check your connection"),
        ("site.json", lambda exchange, _: exchange.send(200, "<p>Log in</p>"), "something else"),
    ],
)
def test_a_failed_request_is_explained_and_can_be_repeated(tab, host, database, name, answer, words):
    host.special[name] = answer
    message = tab.open(host.address, genes=GENES).text("[role=alert]")
    assert name in message
    assert words in message
    host.special.clear()
    assert_same_sets(tab.click("Try again"), enriched(database, GENES))


def test_a_worker_that_cannot_start_is_explained(tab, host):
    host.special["worker.js"] = lambda exchange, _: exchange.send(404)
    assert "could not be started" in tab.open(host.address).text("[role=alert]")


def test_a_slow_answer_shows_as_loading_and_yields_to_a_newer_one(tab, host):
    go_on = threading.Event()
    host.special["_symbol.tsv.gz"] = lambda exchange, data: go_on.wait(60) and exchange.send(200, data)
    tab.open(host.address).page.fill("#genes", "BRCA1")
    tab.page.click("[type=submit]")
    assert tab.text() == "Loading gene sets…"
    tab.search(text="nearly")
    go_on.set()
    # A set's genes wait for the same file as the older search does.
    tab.click("MOST").members()
    assert tab.texts(".set-name") == ["MOST"]


def test_a_new_release_is_not_mixed_with_cached_files(tab, host, next_release):
    tab.open(host.address, genes=GENES)
    database, host.folder = next_release
    assert_same_sets(tab.open(host.address, genes="FILL9"), enriched(database, "FILL9"))


def test_an_open_page_notices_a_new_release(tab, host, next_release):
    tab.open(host.address, genes=GENES)
    database, host.folder = next_release
    assert "just been updated" in tab.search("FILL900").text("[role=alert]")
    with tab.page.expect_navigation():
        tab.page.click("text=Reload the page")
    assert_same_sets(tab.wait(), enriched(database, "FILL900"))


def test_a_host_that_keeps_old_files_gives_no_wrong_answer(tab, host, next_release):
    old = (host.folder / "9606_sets.tsv.ranges.gz").read_bytes()
    host.special["9606_sets.tsv.ranges.gz"] = lambda exchange, _: exchange.send(200, old)
    host.folder = next_release[1]
    assert "9606_sets.tsv.ranges.gz is not the file" in tab.open(host.address, genes=GENES).text("[role=alert]")


def test_cached_scripts_do_not_read_a_newer_pages_catalogue(tab, host):
    host.special["site.json"] = lambda exchange, data: exchange.send(200, data.replace(b'"page-', b'"page-0'))
    assert "replaced by a newer one" in tab.open(host.address).text("[role=alert]")


@pytest.mark.slow
def test_the_corpus_answers_as_query_does_within_its_budget(tab, corpus_database, tmp_path):
    write_site(corpus_database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        tab.open(host.address, species="9606", genes=P53_TARGETS)
        assert host.sent + host.received < 1_500_000
        assert len(host.log) <= 30
        assert_same_sets(tab, enriched(corpus_database, P53_TARGETS))
        genes = " ".join(map(str, range(1000, 6000, 7)))
        assert_same_sets(tab.search(genes), enriched(corpus_database, genes))
