"""The fake is strict enough to fail a wrong client, and is itself held to GitHub's OpenAPI description."""

import pytest
import requests

from support.fake_github import REPO, WRITE_TOKEN, openapi, token_for

needs_description = pytest.mark.skipif(
    not openapi.DESCRIPTION.exists(), reason="no request is checked against GitHub's description: run make peers"
)


def test_a_token_may_do_only_what_its_job_asked_for(github):
    def status(permissions):
        headers = {"Authorization": f"token {token_for(permissions)}"}
        return requests.post(f"{github.base}/issues", json={"title": "A", "body": ""}, headers=headers).status_code

    assert [status({"contents": "write"}), status({"issues": "read"}), status({"issues": "write"})] == [403, 403, 201]


@needs_description
@pytest.mark.parametrize(
    ("method", "path", "fields", "fault"),
    [
        ("GET", "/pull", None, "no such route"),
        ("GET", "/pulls?status=open", None, "no parameter status"),
        ("GET", "/pulls?state=merged", None, "'merged' is not one of"),
        ("GET", "/pulls?per_page=many", None, "not of type 'integer'"),
        ("POST", "/issues", {"body": ""}, "'title' is a required property"),
        ("POST", "/issues", {"title": "A", "body": "", "lables": []}, "no field lables"),
        ("POST", "/statuses/abc", {"state": "success", "context": None}, "None is not of type 'string'"),
    ],
)
def test_a_request_that_github_does_not_describe_is_a_complaint(github, method, path, fields, fault):
    requests.request(method, github.base + path, json=fields, headers={"Authorization": f"token {WRITE_TOKEN}"})
    complaints, github.complaints = github.complaints, []
    assert fault in complaints[0]


@needs_description
def test_a_wrong_type_or_status_in_a_reply_is_a_complaint(github):
    github.open_pull("a" * 40)["head"]["sha"] = 7
    requests.get(f"{github.base}/pulls")
    complaints, github.complaints = github.complaints, []
    assert complaints == [f"GET /repos/{REPO}/pulls: $[0].head.sha: 7 is not of type 'string'"]
    assert "the status is 201" in openapi.reply_faults("POST", f"/repos/{REPO}/pulls/1/reviews", 201, {})[0]
