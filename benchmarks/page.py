"""Times the search page's first answer in Chromium, with nothing cached."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING, NamedTuple

import click
from playwright.sync_api import Browser, sync_playwright
from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.utils import send_file

from benchmarks.workloads import feedstock

if TYPE_CHECKING:
    from _typeshed.wsgi import StartResponse, WSGIEnvironment

_SEARCH = "?genes=TP53,BAX,CDKN1A,MDM2,BBC3,GADD45A,SESN1,DDB2"
_DELAYS = (0.0, 0.1)
_ONLY_LOOPBACK = [
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class _Visit(NamedTuple):
    seconds: float
    requests: int
    bytes: int


class _Unlogged(WSGIRequestHandler):
    def log(self, type: str, message: str, *arguments: object) -> None:
        """Requests are counted instead."""


def compare_pages(manifest: Path, scratch: Path, against: Path | None, runs: int) -> str:
    """Returns a table of visits to this checkout's page, and to that of `against`."""
    subprocess.run(feedstock("build", manifest, "--out", scratch / "database"), check=True)
    checkouts = {"this checkout": Path(__file__).parents[1]}
    if against:
        checkouts[str(against)] = against.resolve()
    sites = {name: scratch / f"site-{number}" for number, name in enumerate(checkouts)}
    for name, checkout in checkouts.items():
        site = ["site", str(scratch / "database"), "--out", str(sites[name])]
        subprocess.run([sys.executable, "-m", "builder", *site], cwd=checkout, check=True)
    if not (chromium := shutil.which("chromium")):
        raise click.ClickException("This needs chromium on PATH.")
    rows = ["| Page | Added to each reply | Median | Requests | Bytes |", "|---|--:|--:|--:|--:|"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_ONLY_LOOPBACK)
        for delay in _DELAYS:
            rounds = [
                [_visit(browser, site, delay) for site in sites.values()] for _ in range(runs)
            ]
            for name, visits in zip(sites, zip(*rounds, strict=True), strict=True):
                seconds, requests, size = map(statistics.median, zip(*visits, strict=True))
                rows.append(
                    f"| {name} | {delay} s | {seconds:.2f} s | {requests:.0f} | {size:,.0f} |"
                )
    return f"{runs} runs each; {os.cpu_count()} cores\n\n" + "\n".join(rows)


def _visit(browser: Browser, site: Path, delay: float) -> _Visit:
    sizes: list[int] = []

    def answer(request: "WSGIEnvironment", start: "StartResponse") -> Iterable[bytes]:
        time.sleep(delay)
        path = site / (Path(request["PATH_INFO"]).name or "index.html")
        kind = "application/gzip" if path.suffix == ".gz" else None
        reply = send_file(path, request, kind, max_age=600)
        sizes.append(reply.content_length or 0)
        return reply(request, start)

    server = make_server("127.0.0.1", 0, answer, threaded=True, request_handler=_Unlogged)
    Thread(target=server.serve_forever, daemon=True).start()
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"http://127.0.0.1:{server.port}/{_SEARCH}", wait_until="commit")
        # The page's own clock, which starts with the visit. It is read at the next frame.
        shown = page.wait_for_function(
            "() => document.querySelector('.set-name') && performance.now()"
        )
        visit = _Visit(shown.json_value() / 1000, len(sizes), sum(sizes))
    server.shutdown()
    return visit
