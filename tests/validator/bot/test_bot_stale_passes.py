"""Two pull requests that each pass, and that git merges, but that cannot both be released."""

import pytest

from validator.bot.status import STATUS_NAME

from support.commands import git, run
from support.fake_github import FAULTS, Refusal
from support.pulls import commit, start_repository


@pytest.fixture
def propose_file(stock, github, bot):
    """Proposes one entry file, in a pull request that passes."""
    stock.use_entry_files().add_file("old", title="Old")
    github.repository, base = stock.root, start_repository(stock.root)

    def passed_pull(stem, data=None, **fields):
        git(stock.root, "checkout", "--quiet", "--detach")
        pull = github.open_pull(commit(stock.add_file(stem, data, **fields).root), base)
        git(stock.root, "checkout", "--quiet", "main")
        assert "✅ Passed" in bot(pull)
        return pull

    return passed_pull


def merge(stock, pull):
    git(stock.root, "merge", "--quiet", "--no-edit", pull["head"]["sha"])
    pull["state"] = "closed"


def is_green(github, pull):
    return github.meets(STATUS_NAME, pull["head"]["sha"])


def comment_on(github, pull):
    (body,) = [comment["body"] for comment in github.comments if comment["issue"] == pull["number"]]
    return body


@pytest.mark.parametrize("stem", ["second", "old"], ids=["added", "renamed"])
def test_a_pass_is_taken_back_when_its_title_is_merged(stock, github, propose_file, stem):
    first, second = propose_file("first", title="Liver cells"), propose_file(stem, title="LIVER  cells")
    head_files = git(stock.root, "rev-parse", f"{second['head']['sha']}:collections/{stem}.json")
    merge(stock, first)
    github.requests.clear()
    assert run("bot", "conflicts", status=0).out.split()[-1] == second["html_url"]
    assert (is_green(github, second), "`duplicate-title`" in comment_on(github, second)) == (False, True)
    # This job may write, so it reads nothing of the contributor's.
    read = [path for _, path in github.requests if path.startswith(("/git/", "/tarball"))]
    assert not any(head_files in path or second["head"]["sha"] in path for path in read)
    merge(stock, second)
    stock.validate().only("duplicate-title")


def test_the_manifest_may_have_another_name(stock, github, request):
    stock.write("other.json", "[]")
    propose_file = request.getfixturevalue("propose_file")
    first, second = propose_file("first", title="Liver"), propose_file("second", title="Liver")
    merge(stock, first)
    stock.manifest.unlink()
    run("bot", "conflicts", "--manifest", "other.json", status=0)
    assert not is_green(github, second)


def test_other_passes_stand(stock, github, propose_file):
    first = propose_file("first", title="Liver")
    others = [propose_file("second", title="Lung"), propose_file("old", "NEW\ta\tTP53\tBAX\n", title="Old")]
    merge(stock, first)
    github.requests.clear()
    run("bot", "conflicts", status=0)
    assert ([is_green(github, pull) for pull in others], github.writes()) == ([True, True], [])


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_at_each_request_changes_nothing(stock, github, propose_file, fault):
    first, second = propose_file("first", title="Liver"), propose_file("second", title="Liver")
    merge(stock, first)
    github.requests.clear()
    github.fault = lambda at, *request: None if request in github.requests[:at] else fault
    run("bot", "conflicts", status=0)
    assert (is_green(github, second), "`duplicate-title`" in comment_on(github, second)) == (False, True)


def test_one_locked_pull_request_leaves_no_other_pass_standing(stock, github, propose_file):
    first, *others = [propose_file(stem, title="Liver") for stem in ("a", "b", "c")]
    merge(stock, first)
    github.fault = lambda _, method, path: Refusal(403, "Locked") if method == "PATCH" else None
    run("bot", "conflicts", status=3)
    assert [is_green(github, pull) for pull in others] == [False, False]


def test_two_files_of_one_name_are_not_to_be_joined(stock, github, propose_file):
    first, second = propose_file("liver", title="Ours"), propose_file("liver", "B\tb\tBAX\tTP53\n", title="Theirs")
    merge(stock, first)
    run("bot", "conflicts", status=0)
    assert (is_green(github, second), "rename yours" in comment_on(github, second)) == (False, True)
