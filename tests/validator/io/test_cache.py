import errno
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from email.utils import parsedate_to_datetime

import pytest

from validator.io.cache import Cache

from support.commands import run, spawn, unix_only
from support.stock import gmt

PRIVATE = "--allow-private-hosts"


def sets_read(stock):
    found = stock.validate(PRIVATE)
    assert found.all == []
    return found.report["collections"][0]["sets"]


@pytest.fixture
def linked(stock, web):
    return stock.add(url=web.serve("/sets.gmt", gmt()))


def test_an_unchanged_file_is_not_downloaded_again_and_a_changed_one_is(linked, web):
    assert [sets_read(linked), sets_read(linked)] == [2, 2]
    web.serve("/sets.gmt", "A\ta\tTP53\n")
    assert (sets_read(linked), web.statuses("/sets.gmt")) == (1, [200, 304, 200])


def test_last_modified_serves_where_there_is_no_etag(linked, web):
    date = "Tue, 01 Dec 2026 00:00:00 GMT"

    def answer(exchange):
        same = exchange.headers.get("If-Modified-Since") == date
        exchange.start(304, {"Last-Modified": date}) if same else exchange.send(200, gmt(), {"Last-Modified": date})

    web.serve("/sets.gmt", answer)
    assert ([sets_read(linked), sets_read(linked)], web.statuses("/sets.gmt")) == ([2, 2], [200, 304])


@pytest.mark.parametrize("dated_304", [False, True])
def test_a_file_that_was_rolled_back_is_downloaded_again(linked, web, dated_304):
    def file_of(date, text):
        def answer(exchange):
            since = exchange.headers.get("If-Modified-Since")
            if since and parsedate_to_datetime(date) <= parsedate_to_datetime(since):
                exchange.start(304, {"Last-Modified": date} if dated_304 else {})
            else:
                exchange.send(200, text, {"Last-Modified": date})

        return answer

    web.serve("/sets.gmt", file_of("Tue, 01 Dec 2026 00:00:00 GMT", gmt()))
    assert sets_read(linked) == 2
    web.serve("/sets.gmt", file_of("Sun, 01 Nov 2026 00:00:00 GMT", "A\ta\tTP53\n"))
    assert sets_read(linked) == 1


@pytest.mark.parametrize(
    "command",
    [
        "validate manifest.json --genes {genes}",
        "build manifest.json --genes {genes} --out ../new",
        "links manifest.json",
        "add {url}/more.gmt --genes {genes} --title=T --description=D --maintainer=M --source=S",
        "export emblcd ../stock-database --species 9606 --genes {genes} --out ../new",
    ],
)
def test_no_cache_neither_reads_nor_writes_the_cache(linked, web, command):
    genes = web.serve_folder(linked.root / "genes")
    web.serve("/more.gmt", "A\ta\tTP53\n")
    linked.build(PRIVATE, "--genes", genes)
    before = {path: path.stat().st_ino for path in Cache().folder.iterdir()}
    web.log.clear()
    run(*command.format(genes=genes, url=web.url).split(), PRIVATE, "--no-cache", status=0)
    assert {status for *_, status in web.log} - {404} == {200}
    assert {path: path.stat().st_ino for path in Cache().folder.iterdir()} == before


def test_a_cached_copy_does_not_hide_a_dead_link(linked, web):
    sets_read(linked)
    web.serve("/sets.gmt", 404)
    assert linked.validate(PRIVATE).only("url-not-found")


@pytest.mark.parametrize("suffix", [".body", ".json"])
@pytest.mark.parametrize("damage", [None, b"", b"A\ta\tTP53\n", b"[]", b'{"sha256": 1, "final_url": 2}'])
def test_a_damaged_entry_is_a_miss(linked, web, suffix, damage):
    sets_read(linked)
    (path,) = Cache().folder.glob(f"*{suffix}")
    path.unlink() if damage is None else path.write_bytes(damage)
    assert ([sets_read(linked), sets_read(linked)], web.statuses("/sets.gmt")) == ([2, 2], [200, 200, 304])


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
@pytest.mark.parametrize("call", ["shutil.copyfileobj", "os.replace"])
def test_a_full_or_read_only_disk_does_not_stop_the_check(linked, monkeypatch, call, code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(call, fail)
    assert (sets_read(linked), list(Cache().folder.iterdir())) == (2, [])


def test_a_cache_folder_that_cannot_be_made(linked, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(linked.write("a-file", "")))
    assert sets_read(linked) == 2


@unix_only
@pytest.mark.parametrize("killed_at", [".body", ".json"])
def test_a_kill_in_the_middle_of_a_write(linked, web, killed_at):
    sets_read(linked)
    web.serve("/sets.gmt", "A\ta\tTP53\n")
    program = f"""
import os, sys
sys.addaudithook(lambda e, a: e == "os.rename" and str(a[1]).endswith({killed_at!r}) and os.kill(os.getpid(), 9))
import builder.__main__
"""
    spawn(sys.executable, "-c", program, "validate", "manifest.json", PRIVATE, status=-signal.SIGKILL)
    web.serve("/sets.gmt", gmt())
    assert sets_read(linked) == 2


def test_several_runs_at_once(linked, web):
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda _: spawn("validate", "manifest.json", PRIVATE).out, range(3)))
    assert all("2 sets" in text for text in runs)
    assert (sets_read(linked), web.statuses("/sets.gmt")[-1]) == (2, 304)
