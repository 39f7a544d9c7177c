"""Words the bot's comment."""

from datetime import UTC, datetime

from validator.bot.event import Recheck
from validator.bot.title_line import hidden_line
from validator.core import shell
from validator.core.quoting import count, listing, printable
from validator.core.report import PullRequest, Report
from validator.render import markdown
from validator.render.escaping import size
from validator.render.review import folded
from validator.render.verdict import Verdict

MARKER = "<!-- gesel-feedstock bot -->"
# Comments and the summaries of check runs must both stay below 65,535 characters.
_ROOM = 64_000
_NEXT_STEP = {
    Verdict.PASSED: "",
    Verdict.WARNINGS: "Nothing stands in the way of a merge, but please read the warnings.",
    Verdict.NEEDS_CHANGES: (
        "Please fix the errors below and push to the same branch. This comment will be updated."
    ),
    Verdict.OUR_FAILURE: (
        "The failure is on our side, so there is no verdict on this pull request yet."
    ),
}


def comment_body(
    report: Report, about: PullRequest, repo_url: str, recheck: Recheck | None = None
) -> str:
    """Returns the whole comment in Markdown, short enough for GitHub."""
    checked = f"Checked commit [`{about.commit[:7]}`]({repo_url}/commit/{about.commit})."
    lead = f"{checked} {_NEXT_STEP[Verdict.of(report.without_old_findings())]}".strip()
    if recheck:
        lead += f"\n\n{_answer(recheck, f'{repo_url}/pull/{about.number}')}"
    if report.suggestions:
        lead += f"\n\n{_fixes(report)}"
    if about.also_changes:
        lead += f"\n\n> [!IMPORTANT]\n> {_other_changes(about)}"
    footer = f"{_footer(report, about)}\n\n{hidden_line(report, about)}".rstrip()
    main = markdown.render(report, _ROOM - size(footer), f"{repo_url}/blob/{about.commit}", lead)
    return f"{MARKER}\n{main}\n\n{footer}"


def says_passed(body: str) -> bool:
    """Tells whether a comment of the bot's has a verdict that lets its pull request be merged."""
    headings = [markdown.heading(verdict) for verdict in Verdict if verdict.passes]
    return any(line in headings for line in body.splitlines()[:2])


def _answer(recheck: Recheck, pull_url: str) -> str:
    request = "`/recheck`"
    if recheck.comment_id:
        request = f"[{request}]({pull_url}#issuecomment-{recheck.comment_id})"
    now = datetime.now(UTC)
    return f"Checked again on {now:%Y-%m-%d at %H:%M:%S} UTC, in answer to {request}."


def _fixes(report: Report) -> str:
    fixable = sum(1 for finding in report.findings if finding.fix)
    return (
        f"`validate --fix` can mend {count(fixable, 'finding')}. Or look under **Files changed** "
        "for the bot's suggestions, which you can commit with a click."
    )


def _other_changes(about: PullRequest) -> str:
    unused = [kind for kind in about.also_changes if kind in ("code", "workflows")]
    if unused == about.also_changes:
        use = "The check ran without those changes, so a maintainer needs to review them."
    elif unused:
        use = (
            f"The check ran without the changes to {listing(unused)}. "
            "A maintainer needs to review them all."
        )
    else:
        use = "The check read those changes, but a maintainer still needs to review them."
    return f"This pull request also changes **{listing(about.also_changes)}**. {use}"


def _footer(report: Report, about: PullRequest) -> str:
    path = printable(report.manifest[:200]).replace("`", "")
    validate = f"validate {shell.word(path)}"
    if about.base_commit:
        folder = f"../base-{about.base_commit[:7]}"
        base = shell.word(f"{folder}/{path}")
        commands = [
            f"git worktree add --detach {folder} {about.base_commit}",
            f"{validate} --base {base}",
        ]
    else:
        commands = [validate]
    block = "\n".join(["```sh", *commands, "```"])
    yourself = folded("Check it yourself", f"In your clone, at this commit:\n\n{block}")
    return f"{yourself}\n\nTo run this check again, comment `/recheck`."
