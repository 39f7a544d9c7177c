import re
import time

import pytest

from builder.release import contents as release_contents
from validator.io.github import GitHub

from support.commands import run
from support.fake_github import FAULTS, RETRY_AFTER, Refusal
from support.runner import workflow
from support.stock import contents, write

FIRST = "indices-v0.1.0"


@pytest.fixture
def database(stock):
    return stock.add().build()


def publish(folder, *flags, status=0):
    return run("publish", folder, *flags, status=status)


def assert_one_whole_release(github, folder):
    assert [(release["tag_name"], release["draft"]) for release in github.releases] == [(FIRST, False)]
    assert github.published_with == {FIRST: contents(folder)}
    assert sorted(github.stored) == sorted(contents(folder)), "a finished asset was uploaded again"


def test_a_first_release(github, database, monkeypatch):
    monkeypatch.setenv("GITHUB_SHA", "a" * 40)
    github.page_size = 5
    publish(database)
    assert_one_whole_release(github, database)
    assert (github.tags, github.latest) == ({FIRST: "a" * 40}, FIRST)
    for setting in ("GESEL_DATABASE_URL", "GESEL_GENE_URL"):
        assert f"{setting}={github.html}/releases/download/{FIRST}\n" in github.releases[0]["body"]


def test_the_notes_list_what_was_added_changed_and_removed(github, stock):
    publish(stock.add(title="Kept").add(title="Edited").add("D\td\tBAX\n", title="Dropped").build())
    stock.entries.pop()
    stock.write("sets1.gmt", "A\ta\tTP53\n")
    publish(stock.add(title="@everyone").build())
    assert github.releases[1]["tag_name"] == "indices-v0.1.1"
    assert [line for line in github.releases[1]["body"].split("\n") if line.startswith("- ")] == [
        '- Added: `"@everyone"`, species `9606`: 2 sets',
        '- Changed: `"Edited"`, species `9606`: 1 set added and 2 sets removed, by its source',
        '- Removed: `"Dropped"`, species `9606`: 1 set',
    ]


def test_unchanged_database_files_make_no_release(github, stock, database):
    publish(database)
    writes = github.writes()
    stock.write("manifest.json", stock.manifest.read_text() + "\n")
    assert f"unchanged since {FIRST}" in publish(stock.build()).out
    assert github.writes() == writes


def test_the_next_tag_passes_every_used_one_and_other_releases_are_left_alone(github, database):
    github.page_size = 2
    for tag in ("indices-v0.9.0", "indices-v0.10.2", "genes-v3.0.0"):
        github.add_release(tag)
    theirs = dict(github.add_release("indices-v0.10.3", draft=True))
    github.tags["indices-v0.10.4"] = "a deleted release"
    publish(database)
    assert (github.latest, github.releases[3]) == ("indices-v0.10.5", theirs)


def test_a_given_tag_is_used_and_an_older_one_is_not_made_latest(github, database):
    github.add_release("indices-v2.0.0")
    publish(database, "--tag", "indices-v1.5.0")
    assert (list(github.tags), github.latest) == (["indices-v2.0.0", "indices-v1.5.0"], "indices-v2.0.0")


def test_a_published_release_is_never_altered(github, database):
    github.add_release("v1")
    assert "never altered" in publish(database, "--tag", "v1", status=1).err
    assert github.writes() == []


def test_a_dry_run_prints_the_plan(github, database, monkeypatch):
    monkeypatch.delenv("GITHUB_TOKEN")
    said = publish(database, "--dry-run").out
    assert (f"Would publish {FIRST}" in said, "9606_sets.tsv" in said, github.writes()) == (True, True, [])


def test_what_is_damaged_partial_or_too_large_is_refused(github, stock, database, monkeypatch):
    write(database / "9606_sets.tsv", "")
    assert "fails verification" in publish(database, status=1).err
    assert "10090 is missing" in publish(stock.add_mouse().build("--species", "9606"), status=1).err
    write(stock.root / "part.nal", "DBLIST sets")
    assert "--tag" in publish(stock.build("--view", "part.nal"), status=1).err
    assert "tag of its own" in publish(stock.out, "--tag", "indices-v0.2.0", status=1).err
    monkeypatch.setattr(release_contents, "MOST_ASSET_BYTES", 100)
    assert "under 2 GiB" in publish(stock.build(), status=1).err
    monkeypatch.setattr(release_contents, "MOST_ASSETS", 42)
    assert "43 files" in publish(stock.build(), status=1).err
    assert github.writes() == []


def test_an_empty_token_list_is_left_out_and_the_release_still_verifies(github, stock, tmp_path):
    publish(stock.add("A\t\tTP53\n").build())
    for name, data in github.published_with[FIRST].items():
        write(tmp_path / "downloaded" / name, data)
    assert not (tmp_path / "downloaded/9606_tokens-descriptions.tsv").exists()
    run("verify", tmp_path / "downloaded", status=0)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("lasting", [False, True], ids=["once", "until the next run"])
@pytest.mark.slow
def test_a_fault_at_any_request_still_ends_with_one_whole_release(github, database, pauses, fault, lasting):
    publish(database)
    for faulty in range(len(github.requests)):
        github.reset()
        pauses.clear()
        later = "502 before" if lasting else None
        github.fault = lambda n, *_, at=faulty, later=later: fault if n == at else later if n > at else None
        publish(database, status=3 if lasting else 0)
        assert pauses[0] == (RETRY_AFTER if fault == "rate limit" else 1)
        if lasting:
            assert github.published_with in ({}, {FIRST: contents(database)})
            drafts = [release["id"] for release in github.releases]
            github.fault = lambda *_: None
            publish(database)
            assert drafts in ([], [github.releases[0]["id"]])
        assert_one_whole_release(github, database)


def once_at_upload(github, fault):
    faults = [None, fault]
    github.fault = lambda _, method, path: faults.pop(0) if faults and method == "POST" and "assets" in path else None


@pytest.mark.parametrize("digests", [True, False])
def test_the_empty_asset_that_a_502_leaves_is_replaced(github, database, digests):
    github.gives_digests = digests
    once_at_upload(github, "starter")
    publish(database)
    assert_one_whole_release(github, database)


def test_an_upload_to_the_other_host_times_out(github, database, monkeypatch):
    monkeypatch.setattr("validator.io.github.TIMEOUT_SECONDS", 1)
    once_at_upload(github, "silent")
    assert "no answer in time" in publish(database).err
    assert_one_whole_release(github, database)


def test_the_hourly_limit_is_waited_out(github, database, pauses):
    reset = {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": int(time.time()) + 1800}
    once_at_upload(github, Refusal(403, "API rate limit exceeded", reset))
    publish(database)
    assert pauses == [pytest.approx(1800, abs=600)]


def test_writes_are_paced(github, database, pauses, monkeypatch):
    monkeypatch.setattr("validator.io.github._WRITES_A_MINUTE", 20)
    monkeypatch.setattr("validator.io.github.monotonic", lambda: sum(pauses))
    publish(database)
    assert sum(pauses) == 60


def test_writes_are_paced_for_the_hour_too(pauses, monkeypatch):
    monkeypatch.setattr("validator.io.github.monotonic", lambda: sum(pauses))
    client, times = GitHub("lab/feedstock", "http://127.0.0.1", None), []
    for _ in range(release_contents.MOST_ASSETS + 2):
        client.pace()
        times.append(sum(pauses))
    for most, seconds in ((80, 60), (500, 3600)):
        assert min(later - earlier for earlier, later in zip(times, times[most:], strict=False)) >= seconds
    # There is time left for the uploads themselves, and for a limit that takes an hour.
    assert times[-1] + 2 * 3600 < workflow("release")["jobs"]["publish"]["timeout-minutes"] * 60


@pytest.mark.parametrize("status", [403, 429])
@pytest.mark.parametrize(("minutes", "exit_status"), [(60, 0), (999, 3)])
def test_a_limit_that_names_no_end_is_waited_out_ever_longer(github, database, pauses, status, minutes, exit_status):
    limit = Refusal(status, "You have exceeded a secondary rate limit.", {"X-RateLimit-Remaining": 900})
    github.fault = lambda *_: limit if len(github.assets) == 3 and sum(pauses) < minutes * 60 else None
    publish(database, status=exit_status)
    assert pauses == [60, 120, 240, 480, 960, 1920]
    github.fault = lambda *_: None
    publish(database)
    assert_one_whole_release(github, database)


def reserve(github, drafts_too):
    github.reserved_tags, github.refuses_reserved_drafts = {FIRST, "indices-v0.1.1"}, drafts_too


def assert_released_past_the_reserved_tags(github, folder):
    (release,) = github.releases
    assert (release["name"], github.latest) == ("indices-v0.1.2", "indices-v0.1.2")
    assert github.published_with == {"indices-v0.1.2": contents(folder)}
    assert set(re.findall(r"indices-v[0-9.]+", release["body"])) == {"indices-v0.1.2"}
    assert sorted(github.stored) == sorted(contents(folder))


@pytest.mark.parametrize("drafts_too", [False, True])
def test_reserved_tags_are_passed_over(github, database, drafts_too):
    reserve(github, drafts_too)
    assert "never been used" in publish(database, "--tag", FIRST, status=1).err
    assert github.published_with == {}
    assert "Published indices-v0.1.2 " in publish(database).out
    assert_released_past_the_reserved_tags(github, database)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("drafts_too", [False, True])
@pytest.mark.slow
def test_a_fault_while_passing_reserved_tags_ends_with_one_whole_release(github, database, drafts_too, fault):
    reserve(github, drafts_too)
    publish(database)
    writes = [n for n, (method, path) in enumerate(github.requests) if method != "GET" and "assets" not in path]
    for faulty in writes:
        github.reset()
        reserve(github, drafts_too)
        github.fault = lambda n, *_, at=faulty: fault if n == at else None
        publish(database)
        assert_released_past_the_reserved_tags(github, database)


def test_an_asset_that_differs_on_github_stops_the_release_and_is_mended(github, database):
    def spoil(_, method, path):
        if len(github.assets) == len(contents(database)):
            github.assets[0]["digest"] = "sha256:other"

    github.fault = spoil
    assert "not as it was built" in publish(database, status=3).err
    assert github.published_with == {}
    github.fault = lambda *_: None
    publish(database)
    assert (github.published_with, len(github.stored)) == ({FIRST: contents(database)}, 23)


def test_a_draft_of_other_files_is_not_finished(github, stock, database):
    github.gives_digests = False
    github.fault = lambda _, method, path: "502 before" if method == "PATCH" else None
    publish(database, status=3)
    github.fault = lambda *_: None
    stock.entries[0]["title"] = "Makrers"
    publish(stock.save().build())
    assert (len(github.releases), github.published_with) == (1, {FIRST: contents(database)})


def test_a_commit_whose_workflows_differ_falls_back_on_the_default_branch(github, database):
    assert "Trying the default branch" in publish(database, "--commit", "f" * 40).err
    assert github.tags == {FIRST: "main"}
