"""The page keeps a reader's links, typing and place, and its downloads can be used."""

import subprocess
import threading
from decimal import Decimal
from math import comb
from xml.etree import ElementTree

import pandas
import pytest

from builder.site.write import write_site

from support.browsing import Host
from support.commands import need_program
from support.stock import MANY, Stock, gmt

FIRST, SECOND = ("TWIN", "In liver", ["TP53", "BAX"]), ("TWIN", "In lung", ["BRCA1", "HLA-A"])
PHONE = {"width": 390, "height": 700}


@pytest.fixture
def publish(tmp_path):
    """Makes a release of the given collections, and returns the address that all releases share."""
    with Host(tmp_path) as host:

        def publish(**collections):
            stock = Stock(host.folder / "next")
            for title, sets in collections.items():
                stock.add(gmt(sets), title=title)
            write_site(stock.build(), stock.root / "site")
            host.folder = stock.root / "site"
            return host.address

        yield publish


def link_to(tab, row):
    tab.page.locator(".set-name").nth(row).click()
    tab.members()
    return tab.page.url


def test_a_link_finds_its_set_among_namesakes_in_a_later_release(tab, publish):
    address = publish(Kept=[FIRST, SECOND], Gone=[("OTHER", "", MANY)])
    link = link_to(tab.open(address, genes="TP53,BRCA1", collection=["Kept", "Gone"]), 1)
    publish(Kept=[SECOND, FIRST])
    assert (tab.open(link).members(), tab.texts("mark")) == (["BRCA1", "HLA-A"], ["BRCA1"])
    assert tab.texts("#set .warning") == []
    assert "no such collection: Gone." in tab.close_set().text()
    publish(Kept=[FIRST])
    assert tab.open(link).members() == ["TP53", "BAX"]
    assert "had another description or size" in tab.text("#set .warning")


def test_a_link_that_may_mean_two_sets_offers_both(tab, publish):
    alike = ("TWIN", FIRST[1], SECOND[2])
    address = publish(Kept=[FIRST, alike])
    link = link_to(tab.open(address, text="twin"), 1)
    assert tab.open(link).members() == ["BRCA1", "HLA-A"]
    publish(Kept=[alike, FIRST])
    # The second is as earlier releases of the page wrote it.
    for unclear in (link, f"{address}?species=9606&set=TWIN&of=Kept&n=1"):
        tab.open(unclear).page.get_by_role("button", name="In liver (2 genes, Kept)").first.click()
        assert tab.members() == tab.open(tab.page.url).members() == ["BRCA1", "HLA-A"]


def test_a_set_opens_though_its_search_cannot_be_run(tab, host):
    assert len(tab.open(host.address, collection="Gone", set="DAMAGE").members()) == 6


def test_what_is_typed_before_the_script_arrives_stays(tab, host):
    go_on = threading.Event()
    javascript = {"Content-Type": "text/javascript"}
    host.special["main.js"] = lambda exchange, data: go_on.wait(60) and exchange.send(200, data, javascript)
    tab.page.goto(f"{host.address}?text=cells", wait_until="commit")
    tab.page.fill("#genes", "TP53 BA")
    go_on.set()
    assert [tab.wait().page.input_value(field) for field in ("#genes", "#text")] == ["TP53 BA", "cells"]
    assert tab.page.evaluate("document.activeElement.id") == "genes"


def test_what_is_typed_survives_a_look_at_the_collections_and_the_example(tab, host):
    page = tab.open(host.address).page
    page.fill("#genes", "TP53\nBAX\n")
    page.click("#options summary")
    page.get_by_label("Drawn").check()
    tab.click("Collections", "link").page.go_back()
    page.wait_for_selector(".welcome")
    assert (page.input_value("#genes"), page.get_by_label("Drawn").is_checked()) == ("TP53\nBAX\n", True)
    for _ in range(2):
        tab.click("Try an example").page.wait_for_selector(".set-name")
    assert page.input_value("#genes") != "TP53\nBAX\n"
    tab.click("Put back what I typed")
    assert (page.input_value("#genes"), page.get_by_label("Drawn").is_checked()) == ("TP53\nBAX\n", True)


def test_back_keeps_the_place_in_a_list(tab, host):
    page = tab.open(host.address, text="growth").click("Show more").page
    page.wait_for_selector("text=Showing 100 of")
    page.evaluate("scrollTo(0, 5000)")
    page.locator("#collections-tab").dispatch_event("click")
    page.wait_for_selector(".collections")
    page.go_back()
    page.wait_for_selector("text=Showing 100 of")
    assert page.evaluate("scrollY") == pytest.approx(5000, abs=2)


@pytest.mark.parametrize("name", ["site.json", "_collections.tsv.gz"])
def test_a_failed_load_keeps_the_species_and_collections(tab, host, name):
    host.special[name] = lambda exchange, _: exchange.send(503)
    assert "status 503" in tab.open(host.address, species="10090", genes="Trp53", collection="Markers 2").text()
    host.special.clear()
    assert tab.click("Search").texts(".set-name") == ["M"]
    assert tab.page.url == f"{host.address}?species=10090&genes=Trp53&collection=Markers+2"


def test_a_worker_that_never_arrives_is_explained(tab, host):
    go_on = threading.Event()
    tab.page.clock.install()
    tab.open(host.address).page.clock.fast_forward(31_000)
    assert tab.search("BRCA1").texts(".set-name") == ["DAMAGE"]
    tab.page.route("**/*worker.js", lambda route: route.continue_())  # This turns the cache off.
    host.special["worker.js"] = lambda exchange, _: go_on.wait(60) and exchange.drop()
    tab.page.goto(host.address, wait_until="domcontentloaded")
    tab.page.clock.fast_forward(31_000)
    assert "script did not arrive" in tab.wait().text("[role=alert]")
    go_on.set()


@pytest.mark.parametrize("size", ["-1", "2.5", "1e"])
def test_an_invalid_size_in_the_folded_options_is_pointed_at(tab, host, size):
    page = tab.open(host.address).page
    page.click("#options summary")
    page.locator("#max-size").press_sequentially(size)
    page.click("#options summary")
    assert "whole number" in tab.search("BRCA1").text("[role=alert]")
    assert page.evaluate("document.activeElement.id") == "max-size"
    page.fill("#max-size", "9")
    assert (tab.click("Search").texts(".set-name"), tab.texts("[role=alert]")) == (["DAMAGE"], [])


def test_the_labels_of_the_saved_plot_differ(tab, publish):
    long = "GSE1234_" + "NAIVE_VS_MEMORY_" * 5
    names = [f"{long}UP", f"{long}DN", f"{long}A_{long}", f"{long}B_{long}", "🧬" * 70]
    address = publish(
        One=[(name, "About it", ["TP53"]) for name in names] + [FIRST, (*FIRST[:2], ["TP53"])], Two=[FIRST]
    )
    plot = ElementTree.parse(tab.open(address, genes="TP53").saved("Download SVG"))
    labels = ["".join(text.itertext()) for text in plot.findall("{*}text[@text-anchor='end']")]
    assert len(set(labels)) == 8
    assert {*names, "TWIN In liver (Two)"} < set(labels)
    assert max(len(line.text) for line in plot.findall(".//{*}tspan")) <= 56


def read_by_pandas(path, column):
    table = pandas.read_csv(path, sep="\t")
    assert pandas.api.types.is_numeric_dtype(table["pvalue"])
    return [str(value) for value in table[column]]


def read_by_r(path, column):
    need_program("Rscript", "r-base-core")
    script = "a <- commandArgs(TRUE); t <- read.delim(a[1]); stopifnot(is.numeric(t$pvalue)); cat(t[[a[2]]], sep='\\n')"
    return subprocess.check_output(["Rscript", "-e", script, path, column], text=True).splitlines()


@pytest.mark.parametrize("read", [read_by_pandas, read_by_r])
def test_a_download_with_quotes_is_read_whole(tab, publish, read):
    texts = ['A 5" dish', "Plain", "5' end #1", 'Say "yes", twice"', 'Ends in \\"', "Last"]
    address = publish(Quotes=[(f"SET{at}", text, ["TP53"]) for at, text in enumerate(texts)])
    assert read(tab.open(address, genes="TP53").saved("Download TSV"), "description") == texts


@pytest.mark.parametrize("read", [read_by_pandas, read_by_r])
def test_a_download_has_a_p_value_too_small_for_a_float(tab, host, read):
    tab.open(host.address, genes=" ".join(f"FILL{n}" for n in range(0, 1500, 2)), universe="database")
    rows = tab.downloaded()
    assert rows[0]["pvalue"] == f"{1 / Decimal(comb(1509, 750)):.5e}"
    assert len(read(tab.saved("Download TSV"), "pvalue")) == len(rows)


def test_a_phone_shows_the_cited_sets_and_the_genes_of_a_long_name(tab, publish):
    address = publish(Long=[("LONG_NAME_" * 33, "", MANY)])
    tab.page.set_viewport_size(PHONE)
    link_to(tab.open(address, collection="Long"), 0)
    assert tab.page.locator("ul.genes li").first.bounding_box()["y"] < PHONE["height"] - 100
    assert tab.accessibility_faults() == []
    cited = tab.page.locator("dd details").text_content().split()[-1]
    assert 0 < tab.open(cited).page.locator(".set-name").bounding_box()["y"] < PHONE["height"] / 2


def test_only_a_plain_click_outside_closes_a_set(tab, host):
    page = tab.open(host.address, genes="BRCA1").page
    page.set_viewport_size({"width": 1280, "height": 1400})
    page.locator(".set-name").dblclick(delay=50)
    tab.members()
    page.locator("ul.genes li").last.hover()
    page.mouse.down()
    page.mouse.move(5, 5)
    page.mouse.up()
    assert page.is_visible("#set")
    page.mouse.click(9, 9)
    assert not page.is_visible("#set")
