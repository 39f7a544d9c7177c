"""The Submission workflow, played with its own commands, conditions and permissions."""

import json
import shutil

import pytest

import builder

from support.commands import git
from support.forms import correction_body, form_body
from support.pulls import comment_event, start_repository
from support.runner import Runner, workflow
from support.stock import MANY, ROOT
from support.tables import delimited

ROWS = [["organ", "cell", "gene"], *([["Liver", "Gut"][n // 4], "TB"[n % 2], MANY[n]] for n in range(8))]
ANSWERED = {"check": 0, "comment": 0}


@pytest.mark.slow
def test_the_whole_life_of_a_collection(stock, github, tmp_path):
    shutil.copytree(ROOT / "schemas", "schemas")
    play_life(stock, github, Runner(github, tmp_path))


def play_life(stock, github, runner):
    """Runs the story in the feedstock `stock`. For its own workflows, give the runner `root=stock.root`."""
    github.repository = stock.add().root
    start_repository(stock.root)
    github.writers.add("boss")

    def play(event, name="submission"):
        return runner.play(name, git(stock.root, "rev-parse", "main"), event)

    def opened(body, author):
        issue, event = github.open_issue(body, author)
        assert play(event) == ANSWERED, runner.log
        return issue

    def released(issue):
        """Accepts and squashes, and returns the notes of the release that follows."""
        statuses = play(github.comment_on_issue(issue, "boss", "/accept"))
        assert statuses == {"locate": 0, "accept": 0, "check-pull": 0, "comment-pull": 0}, runner.log
        assert github.meets("Feedstock verdict", github.pulls[-1]["head"]["sha"]), github.answers(github.pulls[-1])
        github.squash(github.pulls[-1])
        assert set(play("{}", "release").values()) == {0}, runner.log
        return github.releases[-1]["body"]

    def released_sets():
        return builder.read_sets(github.releases[-1]["body"].partition("GESEL_DATABASE_URL=")[2].split()[0])

    issue = opened(form_body(delimited(ROWS).decode()), "ada")
    asked = github.answers(issue)
    assert '1. A set for each name in column `"cell"`' in asked[0]
    assert (play(github.comment_on_issue(issue, "eve", "/answer 2")), github.answers(issue)) == (ANSWERED, asked)
    assert play(github.comment_on_issue(issue, "ada", "/answer 1\n\n> 2. A set for each")) == ANSWERED
    assert ["Passed" in github.answers(issue)[0], "/accept" in github.answers(issue)[1]] == [True, True]
    assert play(github.comment_on_issue(issue, "ada", "/accept")) == {"locate": 0}
    first = released(issue)
    assert released_sets()["T"] == MANY[:8:2]

    issue = opened(correction_body("Liver markers", file=delimited([*ROWS, ["Gut", "T", "TP53"]]).decode()), "bo")
    assert "@ada added this collection" in github.answers(issue)[0]
    released(issue)
    assert released_sets()["T"] == ["TP53", *MANY[:8:2]]

    assert "It was retracted" in released(opened(correction_body("Liver markers", reason="It was retracted."), "ada"))
    assert ("T" in released_sets(), github.releases[0]["body"], len(github.releases)) == (False, first, 3)


def test_no_job_runs_for_other_issues_and_comments(stock, github, tmp_path):
    main, runner = start_repository(stock.add().root), Runner(github, tmp_path)
    issue, opened = github.open_issue(form_body("https://a.invalid/a"))
    events = [
        github.open_issue("The search is slow.")[1],
        github.comment_on_issue(issue, "ada", "Thank you"),
        comment_event(github.open_pull(main), "boss", "/accept"),
        json.dumps(json.loads(opened) | {"action": "edited", "issue": issue | {"state": "closed"}}),
    ]
    assert [runner.play("submission", main, event) for event in events] == [{}] * 4


def test_only_the_job_behind_a_maintainers_word_may_write_contents():
    jobs = workflow("submission")["jobs"]
    writes = {key: [s for s, level in job["permissions"].items() if level == "write"] for key, job in jobs.items()}
    assert [writes[key] for key in ("check", "locate", "check-pull", "comment")] == [[], [], [], ["issues"]]
    assert [key for key in jobs if "contents" in writes[key]] == ["accept"]


def test_the_pull_request_is_checked_with_the_bots_own_flags_and_permissions():
    def essentials(job):
        (command,) = [step["run"] for step in job["steps"] if "run" in step]
        return command.replace(' --pr "$PULL"', ""), job["permissions"]

    ours, bots = workflow("submission")["jobs"], workflow("bot")["jobs"]
    assert [essentials(ours[f"{key}-pull"]) for key in ("check", "comment")] == [
        essentials(bots[key]) for key in ("check", "comment")
    ]
