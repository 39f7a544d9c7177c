"""Range reads from servers that are right, odd or wrong."""

import gzip
import os

import pytest

from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.ranges import RangeReader

from support.commands import unix_only
from support.web import redirect

DATA = b"0123456789"


@pytest.fixture
def reader():
    return RangeReader(Limits())


def reply(status, body, content_range=None, encoding=None):
    headers = {"Content-Range": content_range, "Content-Encoding": encoding}
    return lambda exchange: exchange.send(status, body, {name: text for name, text in headers.items() if text})


def test_ranges_share_one_connection(reader, web):
    ports = set()

    def answer(exchange):
        ports.add(exchange.client_address[1])
        exchange.send_file(DATA)

    url = web.serve("/file", answer)
    spans = [(0, 1), (2, 3), (8, 5), (10, 1)]
    assert [reader.read(url, *span) for span in spans] == [b"0", b"234", b"89", b""]
    assert len(ports) == 1


def test_redirects_retries_and_absent_files(reader, web):
    url = web.serve("/link", redirect(web.serve("/file", 503, DATA)))
    assert reader.read(url, 2, 3) == b"234"
    assert web.statuses("/file") == [503, 206]
    assert reader.read(web.url + "/other", 0, 1) is None


@pytest.mark.parametrize("whole", [reply(200, DATA), reply(200, gzip.compress(DATA), encoding="gzip")])
def test_a_server_that_ignores_ranges_sends_the_file_once(reader, web, whole):
    url = web.serve("/file", whole)
    assert [reader.read(url, 7, 9), reader.read(url, 2, 3), reader.read(url)] == [b"789", b"234", DATA]
    assert len(web.log) == 1


def test_a_gz_file_stays_packed_once(reader, web):
    packed = gzip.compress(DATA)
    for name, body in [("/described.gz", packed), ("/packed-again.gz", gzip.compress(packed))]:
        assert reader.read(web.serve(name, reply(200, body, encoding="gzip"))) == packed


@pytest.mark.parametrize(
    "odd",
    [
        reply(206, b"234", "bytes 2-4/*"),
        reply(200, b"234", "bytes 2-4/10"),
        reply(206, b"234", "bytes 2-4/10", "identity"),
    ],
)
def test_odd_but_right_replies_pass(reader, web, odd):
    assert reader.read(web.serve("/file", odd), 2, 3) == b"234"


@pytest.mark.parametrize(
    ("wrong", "why"),
    [
        (reply(206, b"234"), "which bytes"),
        (reply(206, b"012", "bytes 0-2/10"), "sent bytes 0 to 2, not 2 to 4"),
        (reply(206, b"23", "bytes 2-3/10"), "sent bytes 2 to 3"),
        (reply(206, b"2345", "bytes 2-5/*"), "sent bytes 2 to 5"),
        (reply(206, b"23", "bytes 2-4/10"), "the 3 bytes"),
        (reply(206, b"2345", "bytes 2-4/10"), "the 3 bytes"),
        (reply(206, b"234", "bytes 2-4/10", "gzip"), "packed"),
    ],
)
def test_wrong_replies_are_refused(reader, web, wrong, why):
    with pytest.raises(RuleError, match=why):
        reader.read(web.serve("/file", wrong), 2, 3)


def test_a_file_that_changes_its_size_is_refused(reader, web):
    url = web.serve("/file", DATA, DATA * 2)
    reader.read(url, 0, 1)
    with pytest.raises(RuleError, match="changed"):
        reader.read(url, 1, 1)


def test_whole_files_are_bounded(web):
    reader = RangeReader(Limits(download_bytes=100, unpacked_bytes=100))
    for large in (reply(200, bytes(101)), reply(200, gzip.compress(bytes(101)), encoding="gzip")):
        with pytest.raises(RuleError, match="too large"):
            reader.read(web.serve("/file", large), 0, 1)


def test_no_password_from_netrc_is_sent(reader, web, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login someone password made-up\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    url = web.serve("/file", lambda exchange: exchange.send(200, exchange.headers.get("Authorization", "none")))
    assert reader.read(url) == b"none"


@unix_only
def test_connections_that_the_server_ends_are_let_go(reader, web):
    headers = {"Content-Range": "bytes 0-0/10", "Connection": "close"}
    url = web.serve("/file", lambda exchange: exchange.send(206, b"0", headers))
    before = len(os.listdir("/dev/fd"))
    for _ in range(60):
        reader.read(url, 0, 1)
    assert len(os.listdir("/dev/fd")) < before + 30
