"""Words the bot's answer to a submission, and the pull request that is made of one."""

from builder.submissions.record import Submission
from validator.core.errors import Failure
from validator.render import markdown
from validator.render.escaping import code, fitting, prose, size
from validator.render.verdict import Verdict

# A comment must stay below 65,536 characters, with its hidden line and a notice.
_ROOM = 58_000
_ACCEPT = "A maintainer can now comment `/accept`, which opens a pull request with this version."
_NEXT_STEP = {
    Verdict.PASSED: f"Please see that the sets are as you mean them. {_ACCEPT}",
    Verdict.WARNINGS: f"Please read the warnings. {_ACCEPT}",
    Verdict.NEEDS_CHANGES: "Please edit the issue to fix the errors below.",
    Verdict.OUR_FAILURE: "The failure is on our side, so there is no verdict on your sets yet.",
}
_HOW_TO_EDIT = (
    "### To change something\n\n"
    "Choose **Edit** in the **…** menu of the issue's first post. Write each value below its "
    "heading, without quotes, in place of `_No response_`. This comment is updated after each "
    "edit. To run the check again without one, comment `/recheck`."
)


def answer_text(submission: Submission) -> str:
    """Returns the answer to one version of the issue, in Markdown."""
    return f"{_result(submission, _NEXT_STEP[Verdict.of(submission.report)])}\n\n{_HOW_TO_EDIT}"


def accepted_text(submission: Submission | None, pull: int) -> str:
    """Returns the last answer, with the version that was committed if that is at hand."""
    lead = (
        f"**Accepted as pull request #{pull}.** Edits of this issue no longer change it, and no "
        "other pull request is opened for it. To submit another version, open a new issue."
    )
    return _result(submission, lead) if submission else lead


def refusal_notice(refusal: Failure) -> str:
    """Returns the one line that says why `/accept` opened no pull request."""
    return f"**`/accept` opened no pull request.** {prose(refusal.message)} {prose(refusal.hint)}"


def pull_request_text(submission: Submission, author: str, maintainer: str) -> str:
    """Returns the description of the pull request."""
    credit = f"Submitted by @{author}, and accepted by @{maintainer}. Closes #{submission.issue}."
    return f"{credit}\n\n{_details(submission)}"


def _result(submission: Submission, lead: str) -> str:
    details = _details(submission)
    report = markdown.render(submission.report, _ROOM - size(details), None, lead)
    return f"{report}\n\n{details}".strip()


def _details(submission: Submission) -> str:
    files = [f"- {code(file.path[:300])}, {len(file.data):,} bytes" for file in submission.files]
    sections = {
        "What was understood": [_understood(line) for line in submission.understood],
        "The form, as it was read": [
            f"- {prose(label)}: {code(text)}" for label, text in submission.fields.items()
        ],
        f"Files of version {code(submission.sha256[:8])}": files,
    }
    return "\n\n".join(
        f"### {heading}\n\n" + fitting(lines, _ROOM // 5, lambda left: f"And {left:,} more.")
        for heading, lines in sections.items()
        if lines
    )


def _understood(line: str) -> str:
    indent = "  " if line.startswith(" ") else ""
    return f"{indent}- {prose(line)}"
