import json
import os
import re
import subprocess
from html.parser import HTMLParser

import cmarkgfm
import jsonschema
import pytest
from cmarkgfm.cmark import Options
from hypothesis import example, given
from hypothesis import strategies as st

from scripts import generate
from validator.bot.wording import MARKER, comment_body
from validator.cli import progress_display
from validator.core.finding import Finding
from validator.core.quoting import quote
from validator.core.report import Change, PullRequest, Report, Summary
from validator.render import annotations, text

from support.commands import run, unix_only
from support.stock import ROOT, entry, gmt


def printed(stock, layout, status=1):
    return run("validate", stock.manifest, "--format", layout, status=status).out


def test_text_shows_the_line_the_fix_and_a_summary(stock):
    assert printed(stock.add(species="human").add(title="Good"), "text") == (
        "manifest.json:5:16  error  species-not-taxid\n"
        '  "species" is "human", but it must be an NCBI taxonomy ID.\n'
        '  5 |     "species": "human",\n'
        "                     ^\n"
        '  Use "9606" (Homo sapiens).\n\n'
        '"Good" (9606): 2 sets of 3 to 40 genes (median 40), 100% of 43 identifiers matched\n\n'
        "Needs changes: 1 error and 0 warnings; 1 collection read.\n"
    )


@unix_only
def test_text_is_coloured_on_a_terminal(stock):
    reader, terminal = os.openpty()
    subprocess.run(["validate", stock.add(species="human").manifest], stdout=terminal, check=False)
    assert b"\x1b[31m" in os.read(reader, 4096)
    os.close(reader)
    os.close(terminal)


def test_long_work_shows_progress(stock, web, monkeypatch):
    def slow(exchange):
        exchange.server.stopping.wait(0.2)
        exchange.send(200, gmt())

    monkeypatch.setattr(progress_display, "_LOG_SECONDS", 0.01)
    ran = run("validate", stock.add(url=web.serve("/a", slow)).manifest, "--format", "json", "--allow-private-hosts")
    assert (ran.json["ok"], ran.err.startswith("Checking collections: 0 of 1")) == (True, True)


def test_the_schemas_are_those_of_the_models():
    assert {path.name: path.read_text("utf-8") for path in (ROOT / "schemas").iterdir()} == generate.schemas(), (
        "make generate"
    )


@pytest.mark.parametrize("name", ["manifest", "settings", "report"])
def test_every_property_of_a_schema_is_documented(name):
    schema = json.loads((ROOT / f"schemas/{name}.schema.json").read_bytes())
    jsonschema.Draft202012Validator.check_schema(schema)
    models = [schema, *schema["$defs"].values()]
    assert [key for m in models for key, about in m.get("properties", {}).items() if not about.get("description")] == []


def test_the_published_schemas_judge_manifests_and_reports(stock):
    manifests, reports = (
        jsonschema.Draft202012Validator(json.loads((ROOT / f"schemas/{name}.schema.json").read_bytes()))
        for name in ("manifest", "report")
    )
    assert manifests.is_valid([entry()])
    assert not any(manifests.is_valid([entry(**f)]) for f in ({"species": "9606\n"}, {"title": " "}, {"extra": 1}))
    reports.validate(stock.add().add(id="x").validate().report)


def test_github_annotates_the_right_lines_and_writes_a_summary(stock, tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary"))
    commands = printed(stock.add(id="100%").add("#\nTitle\n" + gmt(), url="a,b.gmt"), "github").splitlines()
    assert commands[0].startswith('::error file=manifest.json,line=8,col=11,title=unknown-id-type::"id" is "100%25"')
    assert commands[1].startswith("::warning file=a%2Cb.gmt,line=2,col=1,title=title-skipped::")
    assert (tmp_path / "summary").read_text("utf-8") == printed(stock, "markdown")


def test_a_fault_in_a_remote_file_is_annotated_on_its_entry(stock, web):
    stock.add(url=web.serve("/a.gmt", "Title\n" + gmt()))
    command = run("validate", "manifest.json", "--format", "github", "--allow-private-hosts").out.splitlines()[0]
    assert command.startswith("::warning file=manifest.json,line=9,")
    assert command.endswith(f"%0AFound in {web.url}/a.gmt:1:1")


def test_annotations_keep_to_githubs_limits():
    long = Finding(rule="r", severity="error", message="m" * 9000, hint="the fix")
    commands = list(annotations.commands(Report(ok=False, findings=[long] * 30, collections=[])))
    assert (len(commands), commands[-1]) == (10, "::error::21 more of this kind are in the job summary and the log.")
    assert len(commands[0]) < 4096
    assert commands[0].endswith("the fix")


def test_sarif_rules_say_what_is_wrong_and_what_to_do(stock):
    stock.add(species="human").add().write("view.nal", "DBLIST nothing")
    declared = {rule.name: rule for rule in generate.declared_rules()}
    for flags in ([], ["--view", "view.nal"]):
        rules = run("validate", "--format", "sarif", *flags, status=1).json["runs"][0]["tool"]["driver"]["rules"]
        assert rules
        for rule in rules:
            assert declared[rule["id"]].remedy in rule["help"]["markdown"]
            assert rule["defaultConfiguration"]["level"] == declared[rule["id"]].severity
            assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))


def test_sarif(stock):
    log = json.loads(printed(stock.add(species="human"), "sarif"))
    (result,) = log["runs"][0]["results"]
    assert (log["version"], result["ruleId"], result["level"]) == ("2.1.0", "species-not-taxid", "error")
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "manifest.json"},
        "region": {"startLine": 5, "startColumn": 16},
    }


class Page(HTMLParser):
    """Markdown as GitHub's own parser renders it."""

    def __init__(self, markdown):
        super().__init__()
        self.structure, self.outside_code, self.links, self._depth = [], "", [], 0
        self.feed(cmarkgfm.github_flavored_markdown_to_html(markdown, Options.CMARK_OPT_UNSAFE))

    def handle_starttag(self, tag, attributes):
        self._depth += tag == "code"
        self.structure += [tag] * (tag != "code")
        self.links += [value for name, value in attributes if name == "href"]

    def handle_endtag(self, tag):
        self._depth -= tag == "code"

    def handle_comment(self, data):
        self.structure.append("comment")

    def handle_data(self, data):
        self.outside_code += "" if self._depth else data


HOSTILE = [
    *("@octocat", "#1", "GH-1", "https://evil.example", "www.evil.example", "me@evil.example", "[a](b)", "![a](b)"),
    *(
        "<img src=x>",
        "</table>",
        "<!--",
        MARKER,
        "|",
        "\\|",
        "`",
        "```",
        "\\",
        '"',
        "\n",
        "\r",
        "\n\n# ",
        "**",
        "&#64;",
    ),
    *("::error::x", "\n::stop-commands::x", "##[error]", "\x1b[2J", "\u202e", " ", "$x$", ":smile:", "- ", "1. "),
]
hostile_texts = st.lists(st.sampled_from(HOSTILE), min_size=1, max_size=5).map("".join)


def report_with(theirs):
    finding = Finding(
        rule="rule",
        severity="error",
        message=f"It is {quote(theirs)}, or {theirs}",
        hint=f"Use {quote(theirs)}.",
        file=f"a{theirs}",
        line=1,
        entry=0,
        excerpt=theirs,
    )
    summary = Summary(entry=0, title=theirs, species=theirs, sets=1, identifiers=1, matched=1, size_histogram=[1])
    change = Change(kind="added", title=theirs, species=theirs)
    return Report(ok=False, findings=[finding], collections=[summary], changes=[change])


@given(hostile_texts)
@example("".join(HOSTILE))
def test_contributors_text_stays_text_in_a_comment(theirs):
    about = PullRequest(number=1, commit="a" * 40)
    body, plain = (comment_body(report_with(t), about, "https://host/repo") for t in (theirs, "plain"))
    page = Page(body)
    assert page.structure == Page(plain).structure
    assert all(link.startswith("https://host/repo/") for link in page.links)
    assert not re.search(r"@\w|#\d|GH-\d|evil|\$|:smile:", page.outside_code)
    assert body.count("<!--") == 1


@given(hostile_texts)
@example("".join(HOSTILE))
def test_contributors_text_stays_text_in_logs_and_terminals(theirs):
    report = report_with(theirs)
    (command,) = annotations.commands(report)
    log = re.sub(r"\x1b\[\d+m", "", text.render(report))
    assert not re.search(r"(?m)^\s*::|##\[|[\x1b\r\u202e]", log)
    assert not re.search(r"##\[|[\x1b\r\n]", command)
