"""Links, against a server that misbehaves."""

import gzip
import hashlib
import socket
import ssl
import threading
from types import SimpleNamespace

import pytest
import trustme

from support.stock import SETS, built_sets, gmt, in_order
from support.web import Exchange, Web, endless, redirect, silent

DATA = gmt().encode()
PRIVATE = "--allow-private-hosts"


def check(stock, url, **fields):
    return stock.add(url=url, **fields).validate(PRIVATE)


def cut_short(exchange):
    exchange.start(200, {"Content-Length": len(DATA) + 10})
    exchange.wfile.write(DATA)
    exchange.drop()


def cut_between_chunks(exchange):
    exchange.start(200, {"Transfer-Encoding": "chunked"})
    exchange.wfile.write(b"%x\r\n%b\r\n" % (len(DATA), DATA))
    exchange.drop()


def test_a_link_is_fetched_with_get_and_built(stock, web):
    stock.add(url=web.serve("/sets.gmt", DATA), sha256=hashlib.sha256(DATA).hexdigest().upper())
    assert built_sets(stock.build(PRIVATE)) == in_order(SETS)
    assert web.log == [("GET", "/sets.gmt", 200)]


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_a_redirect_is_followed_and_shown(stock, web, status):
    target = web.serve("/final.gmt", DATA)
    found = check(stock, web.serve("/sets.gmt", redirect("/final.gmt?signature=secret", status)))
    assert (found.status, found.of("url-redirected")["message"]) == (0, f'The link redirects to "{target}".')


def test_redirects_are_bounded(stock, web):
    check(stock, web.serve("/loop", redirect("/loop"))).only("limit-exceeded", "redirects is 10")
    assert len(web.log) == 11


def test_a_redirect_may_not_leave_http(stock, web):
    assert check(stock, web.serve("/a", redirect(stock.write("a.gmt", DATA).as_uri()))).only("invalid-url")


@pytest.mark.parametrize("layers", [1, 2])
@pytest.mark.parametrize("pinned_layers", [0, -1])
def test_content_encoding_may_add_or_describe_a_gzip_layer(stock, web, layers, pinned_layers):
    forms = [DATA]
    for _ in range(layers):
        forms.append(gzip.compress(forms[-1]))
    url = web.serve("/sets.gmt.gz", lambda exchange: exchange.send(200, forms[-1], {"Content-Encoding": "gzip"}))
    stock.add(url=url, sha256=hashlib.sha256(forms[layers + pinned_layers]).hexdigest())
    assert built_sets(stock.build(PRIVATE)) == in_order(SETS)


@pytest.mark.parametrize("trouble", [429, 500, 502, 503, Exchange.drop, cut_short, cut_between_chunks])
def test_passing_trouble_is_retried(stock, web, trouble):
    assert check(stock, web.serve("/sets.gmt", trouble, trouble, DATA)).all == []


@pytest.mark.parametrize(
    ("answer", "rule", "words", "requests"),
    [
        (404, "url-not-found", "404", 1),
        (403, "url-forbidden", "403", 1),
        (503, "url-unreachable", "tried 4 times", 4),
        (cut_short, "url-unreachable", "incomplete", 4),
        (Exchange.drop, "url-unreachable", "dropped", 0),
        (b"<html><body>Please sign in", "not-a-gmt", "web page", 1),
        (lambda exchange: exchange.send(429, headers={"Retry-After": 99999}), "url-unreachable", "429", 1),
    ],
)
def test_lasting_failures_are_told_apart(stock, web, answer, rule, words, requests):
    finding = check(stock, web.serve("/sets.gmt", answer)).only(rule, words)
    assert (finding["file"], finding["line"], len(web.log)) == ("manifest.json", 9, requests)


def test_a_server_that_has_stopped(stock):
    with Web() as stopped:
        url = stopped.serve("/sets.gmt", DATA)
    assert check(stock, url).only("url-unreachable", "refused the connection")


def test_an_unknown_host_name(stock, monkeypatch):
    def unknown(*_, **__):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert check(stock, "https://sets.invalid/a.gmt").only("url-unreachable", "DNS")


def test_certificates_are_checked(stock, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with Web(tls) as web:
        check(stock, web.serve("/sets.gmt", DATA)).only("url-unreachable", "TLS")
        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "authority.pem"))
        assert stock.validate(PRIVATE).all == []


def test_a_stall_times_out(stock, web):
    stock.limit(stall_seconds=0.05, retries=0)
    assert check(stock, web.serve("/sets.gmt", silent)).only("url-unreachable", "stall_seconds")


def test_a_trickle_meets_the_deadline(stock, web):
    stock.limit(download_seconds=0.2)
    assert check(stock, web.serve("/sets.gmt", endless(DATA, 0.01))).only("limit-exceeded", "download_seconds")


def test_retry_after_is_obeyed(stock, web, monkeypatch):
    pauses = []
    monkeypatch.setattr("validator.io.http_client.time", SimpleNamespace(monotonic=lambda: 0, sleep=pauses.append))
    found = check(stock, web.serve("/a", lambda exchange: exchange.send(429, headers={"Retry-After": 7}), DATA))
    assert (found.all, pauses) == ([], [7])


def test_downloads_run_at_once(stock, web):
    together = threading.Barrier(8, timeout=60)

    def answer(exchange):
        together.wait()
        exchange.send(200, DATA)

    for number in range(8):
        stock.add(url=web.serve(f"/{number}.gmt", answer))
    assert stock.limit(retries=0).validate(PRIVATE).rules() == []


def test_offline_downloads_nothing_and_says_so(stock, web):
    found = stock.add(url=web.serve("/sets.gmt", DATA)).validate("--offline", PRIVATE)
    assert (found.status, found.report["collections"], web.log) == (0, [], [])
    assert "not downloaded" in found.of("not-checked")["message"]


def test_the_users_passwords_are_not_sent(stock, web, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("default login me password secret\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    url = web.serve("/a", lambda exchange: exchange.send(403 if "Authorization" in exchange.headers else 200, DATA))
    assert check(stock, url).all == []


@pytest.mark.parametrize(
    ("page", "direct"),
    [
        ("https://github.com/lab/sets/blob/main/a.gmt", "https://raw.githubusercontent.com/lab/sets/main/a.gmt"),
        ("https://gitlab.com/lab/sets/-/blob/main/a.gmt", "https://gitlab.com/lab/sets/-/raw/main/a.gmt"),
        ("https://www.dropbox.com/scl/fi/x/a.gmt?rlkey=k&dl=0", "https://www.dropbox.com/scl/fi/x/a.gmt?rlkey=k&dl=1"),
        (
            "https://drive.google.com/file/d/1a-B/view?usp=sharing",
            "https://drive.google.com/uc?export=download&id=1a-B",
        ),
    ],
)
def test_a_page_about_the_file_gets_its_direct_link_offline(stock, page, direct):
    stock.add(url=page).validate("--offline").only("share-link", f'Use "{direct}"')
    stock.entries.clear()
    assert stock.add(url=direct).validate("--offline").rules() == []
