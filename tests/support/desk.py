"""Runs each job of the Submission workflow by itself, on one issue at a time."""

import json
import subprocess

from builder.submissions.record import load_record

from support.commands import run
from support.fake_github import READ_TOKEN, WRITE_TOKEN
from support.forms import form_body
from support.pulls import start_repository
from support.stock import MANY, gmt, write

FIRST, SECOND = gmt([("FIRST", "a set", MANY)]), gmt([("SECOND", "a set", MANY)])
BRANCH, FILE = "feedstock-submission-1000", "collections/liver-markers-1000.gmt"


class Desk:
    def __init__(self, stock, github, web, monkeypatch):
        self.stock, self.github, self.web, self.patch = stock, github, web, monkeypatch
        github.repository = stock.add().root
        start_repository(stock.root)
        self.runs = 0
        self.github.writers.add("boss")
        self.issue, self.opened = self.github.open_issue(self.body(FIRST))

    def body(self, data, **values):
        return form_body(self.web.serve("/sets.txt", data), **values)

    def record(self, number):
        return self.stock.root.parent / f"run-{number}.json"

    def job(self, event, *command, token=WRITE_TOKEN, status=0):
        self.patch.setenv("GITHUB_EVENT_PATH", str(write(self.stock.root.parent / "event.json", event)))
        self.patch.setenv("GITHUB_TOKEN", token)
        return run("submission", *command, status=status)

    def check(self, event):
        self.runs += 1
        out = self.record(self.runs)
        self.job(event, "check", "--out", out, "--allow-private-hosts", token=READ_TOKEN, status=None)
        return event, self.runs

    def comment(self, event, number):
        self.patch.setenv("GITHUB_RUN_ID", str(number))
        return self.job(event, "comment", "--record", self.record(number))

    def answer(self, event):
        return self.comment(*self.check(event))

    def edit(self, data, **values):
        return self.github.edit_issue(self.issue, self.body(data, **values))

    def say(self, login="boss", text="/accept", **more):
        return self.github.comment_on_issue(self.issue, login, text, **more)

    def accept(self, event=None, status=0):
        event = event or self.say()
        located = self.job(event, "locate", token=READ_TOKEN).out
        record = self.record(located.partition("run=")[2].strip())
        return self.job(event, "accept", "--record", record, status=status)

    def refused(self, event=None):
        self.accept(event, status=1)
        assert (self.github.pulls, list(self.github.branches())) == ([], ["main"])
        return self.text

    def bot_report(self):
        out = self.stock.root.parent / "report.json"
        run("bot", "check", "--pr", 1, "--out", out)
        return json.loads(out.read_text())

    @property
    def text(self):
        (text,) = [one for one in self.github.answers(self.issue) if one.startswith("<!-- gesel-feedstock submission")]
        return text

    @property
    def notes(self):
        """The bot's short comments, without their hidden lines."""
        return [one.partition("\n")[2] for one in self.github.answers(self.issue) if one != self.text]

    def open(self, body, author="ada"):
        """Goes on with a new issue, and answers it."""
        self.issue, self.opened = self.github.open_issue(body, author)
        self.answer(self.opened)

    def reply(self, text, login="ada"):
        self.answer(event := self.say(login, text))
        return event

    def altered(self, number, **fields):
        """Changes a record's change, as a job might that its input has taken over."""
        record = load_record(self.record(number))[0]
        record.model_copy(update={"change": record.change.model_copy(update=fields)}).save(self.record(number))

    def sets(self):
        """Those of the last record."""
        (data,) = [f.data for f in load_record(self.record(self.runs))[0].change.files if f.path.endswith(".gmt")]
        return {name: genes for name, _, *genes in (line.split("\t") for line in data.decode().splitlines())}

    def committed(self, path=FILE):
        (pull,) = self.github.pulls
        assert pull["head"]["sha"] == self.github.branches()[BRANCH]
        return subprocess.check_output(["git", "show", f"{BRANCH}:{path}"], cwd=self.stock.root).decode()
