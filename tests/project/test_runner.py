"""The stand-ins for GitHub are strict enough to fail a wrong workflow."""

import pytest
import requests

from support.expressions import evaluate, holds
from support.fake_github import token_for
from support.pulls import comment_event, start_repository
from support.runner import Runner


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a.b == 'X' && !a.none", True),
        ("a.none || a.b", "x"),
        ("a.none && a.b || 'it''s'", "it's"),
        ("contains(a.list.*.name, 'N') && (a.b != 'x' || startsWith(a.b, 'y'))", False),
        ("fromJSON('[1]')", [1]),
    ],
)
def test_expressions(text, value):
    assert evaluate(text, {"a": {"b": "x", "list": [{"name": "n"}]}}) == value


def test_after_a_failure_only_what_asks_about_the_status_runs():
    conditions = [None, "true", "${{ !cancelled() }}", "failure()"]
    assert [holds(condition, {}, False, True) for condition in conditions] == [False, False, True, True]


def test_a_token_may_do_only_what_its_job_asked_for(github):
    def status(permissions):
        headers = {"Authorization": f"token {token_for(permissions)}"}
        return requests.post(f"{github.base}/issues", json={"body": ""}, headers=headers).status_code

    assert [status({"contents": "write"}), status({"issues": "read"}), status({"issues": "write"})] == [403, 403, 201]


def test_no_job_runs_for_an_ordinary_comment_or_a_push_to_another_branch(stock, github, tmp_path):
    main, runner = start_repository(stock.add().root), Runner(github, tmp_path)
    assert runner.play("bot", main, comment_event(github.open_pull(main), "ada", "Thank you")) == {}
    assert runner.play("release", main, branch="my-sets") == {}
    assert runner.play("release", main, '{"inputs": {}}', branch="my-sets") == {}
