"""Drives the search page in chromium, and compares it with `feedstock query`."""

import csv
import gzip
import io
import json
import mimetypes
import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

from support.commands import PEERS, run
from support.web import Server

AXE = PEERS / "node_modules/axe-core/axe.min.js"
SUB_PATH = "/lab/gene%20sets/"


class Host(Server):
    """A static host with a site below a sub-path. `tables` says how it answers for a .tsv file."""

    def __init__(self, folder):
        super().__init__(self._respond)
        self.folder, self.address = folder, self.url + SUB_PATH
        self.tables = honours_ranges
        self.special = {}
        """Other ways to answer, by the end of a file's name."""

    def _respond(self, exchange):
        name = exchange.path.partition("?")[0].removeprefix(SUB_PATH) or "index.html"
        if "/" in name or not (self.folder / name).is_file():
            return exchange.send(404)
        data = (self.folder / name).read_bytes()
        for end, answer in {".tsv": self.tables, **self.special}.items():
            if name.endswith(end):
                return answer(exchange, data)
        kind = "application/gzip" if name.endswith(".gz") else mimetypes.guess_type(name)[0]
        return exchange.send(200, data, {"Content-Type": kind or "text/plain", "Cache-Control": "max-age=600"})

    def statuses(self, name):
        return [status for _, path, status in self.log if path.partition("?")[0].endswith(name)]


def honours_ranges(exchange, data):
    exchange.send_file(data)


def ignores_ranges(exchange, data):
    exchange.send(200, data)


def ranges_of_packed_bytes(exchange, data):
    """As GitHub Pages is reported to answer."""
    packed = gzip.compress(data)
    first, last = map(int, re.findall(r"\d+", exchange.headers["Range"]))
    part = packed[first : last + 1]
    span = f"bytes {first}-{first + len(part) - 1}/{len(packed)}"
    exchange.send(206, part, {"Content-Encoding": "gzip", "Content-Range": span}) if part else exchange.send(416)


class Tab:
    """One browser tab with nothing cached."""

    def __init__(self, page):
        self.page = page

    def open(self, address, **search):
        self.page.goto(address + (f"?{urlencode(search, doseq=True)}" if search else ""))
        return self.wait()

    def wait(self):
        self.page.wait_for_selector("#output[aria-busy=false]")
        return self

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()
        return self.wait()

    def search(self, genes="", text=""):
        self.page.fill("#genes", genes)
        self.page.fill("#text", text)
        return self.click("Search")

    def texts(self, selector):
        return self.page.locator(selector).all_text_contents()

    def text(self, selector="#output"):
        return self.page.locator(selector).inner_text()

    def members(self):
        self.page.wait_for_selector("ul.genes")
        return self.texts("ul.genes li")

    def close_set(self):
        self.click("Close").page.wait_for_url(lambda url: "set=" not in url)
        return self

    def saved(self, button):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=button).first.click()
        return Path(download.value.path())

    def downloaded(self):
        text = self.saved("Download TSV").read_text(encoding="utf-8-sig")
        return list(csv.DictReader(io.StringIO(text), delimiter="\t"))

    def accessibility_faults(self):
        if not AXE.exists():
            pytest.skip("axe-core is not installed: run make peers")
        self.page.evaluate(AXE.read_text(encoding="utf-8"))
        report = self.page.evaluate("axe.run()")
        assert report["passes"]
        return [(fault["id"], fault["nodes"][0]["html"]) for fault in report["violations"]]


def enriched(database, genes, *flags, species="9606"):
    """The answer of `query --enrich` to a file with this text."""
    Path("genes.txt").write_text(genes, encoding="utf-8")
    flags = ("--gene-file", "genes.txt", "--species", species, "--limit", 0, "--format", "json", *flags)
    return json.loads(run("query", database, "--enrich", *flags, status=0).out)


def unfolded(rows):
    """The positions of the first 50 rows of a download that are not folded under a better one."""
    kept = {}
    for at, row in enumerate(rows):
        hits = set(row["hits"].split(", "))
        if not any(len(best) > 2 and 5 * len(hits & best) >= 4 * len(hits | best) for best in kept.values()):
            kept[at] = hits
        if len(kept) == 50:
            break
    return list(kept)


def assert_same_sets(tab, expected):
    """Compares the rows on the screen, the summary, and every figure in the download."""
    sets = expected["sets"]
    assert sets
    rows = tab.downloaded()
    assert [(row["name"], row["collection"], int(row["size"]), int(row["overlap"])) for row in rows] == [
        (found["name"], found["collection"], found["size"], found["overlap"]) for found in sets
    ]
    assert [int(row.get("size_in_universe", 0)) for row in rows] == [one.get("size_in_universe", 0) for one in sets]
    on_screen = [sets[at] for at in unfolded(rows)]
    assert tab.texts(".set-name") == [found["name"] for found in on_screen]
    assert tab.texts(".description") == [found["description"] for found in on_screen]
    for column, heading in (("pvalue", "p"), ("fdr", "FDR")):
        values = [found[column] for found in sets]
        assert [float(row[column]) for row in rows] == pytest.approx(values, rel=1e-8, abs=1e-310)
        shown = [float(text.lstrip("<")) for text in tab.texts(f"td[data-column={heading}]")]
        assert shown == pytest.approx([found[column] for found in on_screen], rel=0.05, abs=1e-299)
    summary = tab.text(".results").replace(",", "")
    assert summary.startswith(f"{expected['significant'] or 'No'} significant set")
    assert f"of {expected['tested']} set" in summary
    assert re.search(f"Universe: .* {expected['universe']['size']} (protein-coding )?gene", summary)
