"""What a carried collection says of its origin, and what is no reason to carry one over."""

import errno
import io

import pytest

from support.commands import run
from support.stock import contents, gmt

PRIVATE = "--allow-private-hosts"


@pytest.fixture
def released(stock, web):
    stock.add(url=web.serve("/a.gmt", gmt())).build(PRIVATE)
    return stock


def rebuild(stock, previous, status=0):
    flags = ["--out", stock.out, "--previous", previous, PRIVATE, "--no-cache"]
    return " ".join(run("build", stock.manifest, *flags, status=status).text.split())


def record_of(stock):
    return stock.provenance()["species"]["9606"]["collections"][0]


def test_it_names_the_release_that_last_read_the_link_however_often_it_is_carried(released, web):
    web.serve("/a.gmt", 404)
    for tag in ("indices-v1.0.0", "indices-v1.0.1"):
        said = rebuild(released, web.serve_folder(released.out, f"/releases/download/{tag}"))
        assert 'carried over from the release "indices-v1.0.0"' in said
        assert record_of(released)["carried"]["release"] == "indices-v1.0.0"


class FullDisk(io.BytesIO):
    def write(self, _):
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_failure_of_our_own_is_not_taken_for_a_dead_link(released, monkeypatch):
    before = contents(released.out)
    monkeypatch.setattr("tempfile.SpooledTemporaryFile", lambda _: FullDisk())
    said = rebuild(released, released.out, status=3)
    assert ("No space left" in said, "carried" in said) == (True, False)
    assert contents(released.out) == before
