"""Pull requests with more files than an hour has requests."""

import pytest

from validator.io import blobs
from validator.io.report_file import load_report

from support.commands import run
from support.fake_github import FAULTS, Refusal
from support.stock import entry


@pytest.fixture
def with_files(stock, propose):
    """Proposes that many collections, each with a file of its own."""

    def propose_files(number):
        for n in range(number):
            stock.write(f"many/{n}.gmt", f"S{n}\ta\tTP53\r\n")
            stock.entries.append(entry(url=f"many/{n}.gmt", title=f"Set {n}"))
        stock.save()
        propose()

    return propose_files


@pytest.fixture
def check(tmp_path):
    def checked(status=0):
        run("bot", "check", "--pr", 1, "--out", tmp_path / "report.json", status=status)
        return load_report(tmp_path / "report.json")

    return checked


@pytest.fixture
def early_archive(monkeypatch):
    monkeypatch.setattr(blobs, "REQUESTS_BEFORE_ARCHIVE", 1)


def single_files(github):
    return sum(path.startswith("/git/blobs") for _, path in github.requests)


def test_1100_files_need_few_requests(github, with_files, check, pauses):
    with_files(1100)
    assert len(check().collections) == 1100
    assert (len(github.requests) < 50, pauses) == (True, [])


def test_what_the_archive_alters_or_leaves_out_is_read_from_the_commit(stock, github, with_files, check, early_archive):
    stock.write(".gitattributes", "many/0.gmt export-ignore\nodd.gmt export-subst\n")
    stock.add("A\ta\t$Format:TP53$\n", url="odd.gmt")
    stock.write("odd.gmt", "A\ta\t$Format:TP53$\n")
    with_files(5)
    report = check(status=1)
    assert [summary.matched for summary in report.collections] == [0, 1, 1, 1, 1, 1]
    # Two manifests, and those two files.
    assert single_files(github) == 4


@pytest.mark.parametrize("path", ["/tarball/", "/codeload/"])
@pytest.mark.parametrize("fault", [*FAULTS, Refusal(404, "Not Found"), Refusal(200, "No archive")])
def test_an_archive_that_cannot_be_had_changes_no_result(github, with_files, check, early_archive, path, fault):
    with_files(3)
    if (path, fault) == ("/codeload/", "rate limit"):
        fault = Refusal(429, "Too Many Requests")
    github.fault = lambda _, method, asked: fault if asked.startswith(path) else None
    assert len(check().collections) == 3


def test_an_archive_is_held_to_the_limits(stock, github, with_files, check, early_archive):
    with_files(3)
    stock.limit(unpacked_bytes=2000)
    assert (len(check().collections), single_files(github)) == (3, 5)


def test_the_hours_requests_are_not_used_up(stock, github, with_files, check, early_archive, monkeypatch):
    monkeypatch.setattr(blobs, "MOST_REQUESTS", 5)
    stock.write(".gitattributes", "* export-ignore\n")
    with_files(10)
    assert ".gitattributes" in check(status=3).findings[0].hint
    assert single_files(github) == 5


def test_a_check_waits_for_the_next_hour_when_no_request_is_left(github, with_files, check, pauses):
    with_files(2)
    github.requests_left = 3
    assert len(check().collections) == 2
    assert [pause > 3000 for pause in pauses] == [True]
