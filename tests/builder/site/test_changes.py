"""The page shows what changed in this release."""

import json

import pytest

from builder.site.live_page import LivePage

from support.browsing import Host
from support.commands import run
from support.stock import HUMAN, MANY, Stock, gmt, write_genes

MARKUP = "<img src=x onerror=document.title=1>"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("changes")
    old, new = Stock(folder / "old"), Stock(folder / "new")
    write_genes(new.root / "genes", "9606", HUMAN[::-1])
    old.add(gmt([(MARKUP, "", ["TP53", "BAX"]), ("OLD", "", MANY)]), title="<b>Markers</b>").add().add_mouse()
    new.add(gmt([(MARKUP, "", ["TP53", "BRCA1"]), ("NEW", "", MANY)]), title="<b>Markers</b>").add(maintainer="Zoë")
    run("site", new.build(), "--out", folder / "site", "--previous", old.build(), status=0)
    return folder / "site"


def test_changes_are_loaded_only_when_asked_for_and_shown_as_text(tab, site):
    with Host(site) as host:
        tab.open(host.address, genes="TP53 BRCA1")
        assert (host.statuses("changes.json"), len(host.log) <= 30) == ([], True)
        text = tab.click("Changes", "link").text()
        assert "3 collections changed. The gene files changed for Homo sapiens." in text
        assert f'"{MARKUP}" lost "BAX"; gained "BRCA1"' in text
        assert "Mus musculus: removed, with 1 set." in text
        assert (tab.texts("#output img, #output b"), tab.page.is_visible("#search")) == ([], False)
        for width in (320, 1280):
            tab.page.set_viewport_size({"width": width, "height": 800})
            assert tab.accessibility_faults() == []
            assert tab.page.evaluate("document.documentElement.scrollWidth") <= width
        assert sorted(tab.click("<b>Markers</b>", "link").texts(".set-name")) == [MARKUP, "NEW"]
        assert tab.page.is_visible("#search")


def test_a_site_without_changes_has_no_tab_for_them(tab, host):
    assert "does not record" in tab.open(host.address, view="changes").text()
    assert not tab.page.is_visible("#changes-tab")


def test_serving_a_site_keeps_its_changes(site):
    files = LivePage(site).files()
    assert json.loads(files["changes.json"])["total"] == 3
    assert files["site.json"] == (site / "site.json").read_bytes()
