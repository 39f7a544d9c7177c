"""What the bot's comment shows without a click."""

import html
import re
import shutil

import cmarkgfm
import pytest

from validator.bot.wording import comment_body
from validator.core.finding import Finding
from validator.core.report import PullRequest, Report

ABOUT = PullRequest(number=1, commit="a" * 40, base_commit="b" * 40, also_changes=["code"])


def unfolded(body):
    page = cmarkgfm.github_flavored_markdown_to_html(body, cmarkgfm.Options.CMARK_OPT_UNSAFE)
    for _ in range(2):
        page = re.sub(r"(?s)<details>(<summary>[^\n]*</summary>)((?!<details>).)*?</details>", r"\1", page)
    return [line for line in html.unescape(re.sub(r"(?s)<.*?>", "", page)).splitlines() if line.strip()]


@pytest.mark.parametrize("species", ["9606", "human"])
def test_many_findings_and_changes_fit_a_screen_and_none_is_lost(stock, tmp_path, species):
    for number in range(8):
        stock.add(title=f"Old {number}")
    base = shutil.copytree(stock.root, tmp_path / "base") / "manifest.json"
    stock.entries.clear()
    for number in range(12):
        stock.add("Table S2\n0\ta\tTP53\tBAX\n", url=f"{number}.gmt", species=species if number % 2 else "9606")
    report = Report.model_validate(stock.validate("--base", base).report)
    body = comment_body(report, ABOUT, "https://example.org")
    seen = unfolded(body)
    assert len(seen) <= 30
    assert len("".join(seen)) < 2200
    assert any(line.startswith("Error" if species == "human" else "Warning") for line in seen)
    assert len(re.findall(r"- \*\*(Error|Warning|Note)|named by bare numbers", body)) == len(report.findings)


def test_a_very_long_error_shows_its_start_and_is_whole_in_the_fold():
    error = Finding(rule="blank-field", severity="error", message="Long " * 500 + "end.", hint="Fill it.")
    body = comment_body(Report(ok=False, findings=[error], collections=[]), ABOUT, "https://example.org")
    seen = "".join(unfolded(body))
    assert ("Long Long" in seen, "Fill it." in seen, "end." in seen, "end." in body) == (True, True, False, True)
