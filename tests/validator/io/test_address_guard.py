import socket

import pytest

from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.io.download import Downloader
from validator.io.guard import is_public

from support.stock import gmt
from support.web import redirect

NOT_PUBLIC = [
    *("127.0.0.1", "127.9.9.9", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.0.1", "169.254.1.1", "100.64.0.1"),
    *("224.0.0.1", "255.255.255.255", "::1", "::", "fe80::1%eth0", "fc00::1", "fec0::1", "ff02::1"),
    *("::ffff:127.0.0.1", "::10.0.0.1", "64:ff9b::10.0.0.1", "2002:a00:1::"),
]


@pytest.mark.parametrize("address", NOT_PUBLIC)
def test_addresses_that_are_not_public(address):
    assert not is_public(address)


@pytest.mark.parametrize("address", ["93.184.216.34", "172.32.0.1", "2606:2800:220:1::1", "::ffff:93.184.216.34"])
def test_public_addresses(address):
    assert is_public(address)


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_loopback_is_refused_before_any_request(stock, web, host):
    stock.add(url=web.serve("/sets.gmt", gmt()).replace("127.0.0.1", host))
    stock.validate().only("private-address", "--allow-private-hosts")
    assert web.log == []


def test_a_cached_copy_does_not_get_round_the_guard(stock, web):
    assert stock.add(url=web.serve("/sets.gmt", gmt())).validate("--allow-private-hosts").status == 0
    assert stock.validate().only("private-address")


def test_every_redirect_is_guarded(web):
    inner = web.serve("/inner", gmt()).replace("127.0.0.1", "127.0.0.2")
    with pytest.raises(RuleError) as refused:
        Downloader(Limits(), "127.0.0.1".__eq__).get(web.serve("/outer", redirect(inner)))
    assert (refused.value.rule, web.statuses("/inner")) == ("private-address", [])


def test_the_address_that_was_checked_is_the_one_connected_to(web, monkeypatch):
    resolve, answers = socket.getaddrinfo, ["127.0.0.1", "127.0.0.2"]

    def changing(host, *more, **options):
        return resolve(answers.pop(0) if host == "sets.invalid" else host, *more, **options)

    monkeypatch.setattr(socket, "getaddrinfo", changing)
    url = web.serve("/sets.gmt", "text").replace("127.0.0.1", "sets.invalid")
    _, body = Downloader(Limits(), "127.0.0.1".__eq__).get(url)
    with body:
        assert (body.read(), answers) == (b"text", ["127.0.0.2"])
