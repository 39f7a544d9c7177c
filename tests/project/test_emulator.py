"""Against a GitHub that somebody else wrote."""

import base64
import socket
import subprocess

import pytest
import requests

from support.commands import PEERS, need_npm_peers, run
from support.stock import HUMAN, contents, write_genes


@pytest.fixture
def api(monkeypatch):
    need_npm_peers()
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    for name, value in {"API_URL": url, "TOKEN": "token", "REPOSITORY": "lab/feedstock"}.items():
        monkeypatch.setenv(f"GITHUB_{name}", value)

    def call(method, path, **fields):
        headers = {"Authorization": "Bearer token"}
        answer = requests.request(method, f"{url}/repos/lab/feedstock{path}", json=fields or None, headers=headers)
        assert answer.ok, answer.text
        return answer.json()

    command = ["node", PEERS / "emulator.js", str(port)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as emulator:
        assert emulator.stdout.readline() == "ready\n"
        yield call


def test_the_bot(api, stock):
    def push(path):
        content = base64.b64encode((stock.root / path).read_bytes()).decode()
        api("PUT", f"/contents/{path}", message="Change", content=content, branch="sets")

    def bot(status):
        run("bot", "check", "--pr", number, "--out", "report.json", status=status)
        run("bot", "comment", "--pr", number, "--report", "report.json", "--login", "lab", status=0)
        pull, (comment,) = api("GET", f"/pulls/{number}"), api("GET", f"/issues/{number}/comments")
        check = max(api("GET", f"/commits/{pull['head']['sha']}/check-runs")["check_runs"], key=lambda run: run["id"])
        return comment["body"].split("\n")[1], check["conclusion"], [label["name"] for label in pull["labels"]]

    api("POST", "/git/refs", ref="refs/heads/sets", sha=api("GET", "/git/ref/heads/main")["object"]["sha"])
    stock.add("A\ta\tTP53\n", species="9598")
    push("sets.gmt")
    push("manifest.json")
    number = api("POST", "/pulls", title="Add sets", head="sets", base="main")["number"]
    assert bot(1) == ("## ❌ Needs changes", "failure", ["feedstock: needs changes"])
    # The emulator does not move a pull request's head, so here it is the maintainer who mends the fault.
    write_genes(stock.root / "genes", "9598", HUMAN)
    assert bot(0) == ("## ✅ Passed", "success", ["feedstock: passed"])


def test_publish(api, stock):
    run("publish", stock.add().build(), status=0)
    assert "unchanged" in run("publish", stock.out, status=0).out
    run("publish", stock.add_mouse().build(), status=0)
    releases = {release["tag_name"]: release for release in api("GET", "/releases")}
    assert {tag: r["draft"] for tag, r in releases.items()} == {"indices-v0.1.0": False, "indices-v0.1.1": False}
    assets = api("GET", f"/releases/{releases['indices-v0.1.1']['id']}/assets?per_page=100")
    assert sorted((a["name"], a["size"]) for a in assets) == [(n, len(d)) for n, d in contents(stock.out).items()]
