"""The Submission workflow, played with its own commands, conditions and permissions."""

import json

from support.commands import git, run
from support.forms import PublicWeb, form_body
from support.pulls import comment_event, start_repository
from support.runner import Runner, workflow
from support.stock import built_sets
from support.tables import xlsx

ROWS = [["cluster", "gene"], ["T", "TP53"], ["T", "BAX"], ["B", "BRCA1"], ["B", "GENE1"]]


def test_from_a_workbook_to_a_checked_pull_request(stock, github, tmp_path):
    github.repository, runner = stock.add().root, Runner(github, tmp_path)
    main = start_repository(stock.root)
    github.writers.add("boss")
    with PublicWeb() as web:
        runner.environment |= web.environment
        file = web.attach("markers.xlsx", xlsx({"Liver": ROWS, "Gut": ROWS[:3]}))
        issue, opened = github.open_issue(form_body(file))
        assert runner.play("submission", main, opened) == {"check": 0, "comment": 0}
        assert '`"Liver"` under `"Sheet"`' in github.answers(issue)[0]
        edited = github.edit_issue(issue, form_body(file, sheet="Liver"))
        assert runner.play("submission", main, edited) == {"check": 0, "comment": 0}
        assert "✅ Passed" in github.answers(issue)[0]

    assert runner.play("submission", main, github.comment_on_issue(issue, "ada", "/accept")) == {"locate": 0}
    assert list(github.branches()) == ["main"]
    statuses = runner.play("submission", main, github.comment_on_issue(issue, "boss", "/accept"))
    assert statuses == {"locate": 0, "accept": 0, "check-pull": 0, "comment-pull": 0}, runner.log
    (pull,), (answer,) = github.pulls, github.answers(issue)
    assert "Accepted as pull request #1" in answer
    assert "✅ Passed" in github.answers(pull)[0]
    assert [(status["sha"], status["state"]) for status in github.statuses] == [(pull["head"]["sha"], "success")]
    git(stock.root, "merge", "--quiet", pull["head"]["sha"])
    run("build", stock.manifest, "--out", stock.out, status=0)
    assert built_sets(stock.out)[-2:] == [("T", "", ["BAX", "TP53"]), ("B", "", ["BRCA1", "GENE1"])]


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
