"""Words the bot's comments on a submission, and its pull request.

What is unfolded fits one screen. No line starts with a command, since a reply by e-mail may hold
this text with no mark that it is quoted.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from builder.authoring.change import Change
from builder.convert.options import flags_of
from builder.convert.questions import Option, Question
from builder.submissions.phrasing import AS_REPLY
from builder.submissions.record import Submission, checksum, key_of
from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.quoting import count, percent, quote, shortened
from validator.core.report import Review
from validator.core.review_rules import DESERVE_A_LOOK
from validator.genes import organisms
from validator.render import markdown
from validator.render.escaping import cell, code, fitting, prose
from validator.render.locations import by_severity, location_text
from validator.render.set_comparison import comparison_text
from validator.render.verdict import Verdict

_UNFOLDED_OPTIONS, _UNFOLDED_FINDINGS = 6, 3
_ACCEPT = (
    "**A maintainer** can then comment `/accept`, which opens a pull request with this version."
)
_NEXT_STEP = {
    Verdict.PASSED: f"Please see that this is what you mean. {_ACCEPT}",
    Verdict.WARNINGS: f"Please read the warnings, and reply if they matter. {_ACCEPT}",
    Verdict.NEEDS_CHANGES: "Please reply as it says below, or edit the issue.",
    Verdict.OUR_FAILURE: "The failure is on our side, so there is no verdict yet.",
}
_HOW_TO_REPLY = (
    "To change anything, reply as in `/set title My markers` or `/set top 50`. To take an answer "
    "back, delete its comment, or reply as in `/unset top`. To check again, reply `/recheck`."
)
_CANNOT_HEAR = (
    "**Replies are not read** until a maintainer runs `feedstock upgrade`. Until then, edit the "
    "issue: for `/set top 50`, write `50` below a line `### Top`."
)


@dataclass(frozen=True)
class Page:
    """A record, with what only the job that writes knows about it."""

    submission: Submission
    sha256: str
    run_url: str
    owner: str | None = None
    """Who added the collection, if somebody else wants to change it."""
    hears_replies: bool = True


def answer_text(page: Page) -> str:
    """Returns the answer to one version of the issue, in Markdown."""
    one, footer = page.submission, _HOW_TO_REPLY if page.hears_replies else _CANNOT_HEAR
    if one.question and not one.change:
        top = ["## ❓ A question about your sets", *_question(one.question, page.hears_replies)]
        return _joined([*top, *_answers(one), _last_line(page, footer)])
    offer = _question(one.question, page.hears_replies) if one.question else ()
    lead = _NEXT_STEP[Verdict.of(one.report)]
    return _joined(
        [*_result(page, lead), *offer, *_answers(one), _more(one), _last_line(page, footer)]
    )


def accepted_text(page: Page | None, pull: int) -> str:
    """Returns the last answer, with the version that was committed if that is at hand."""
    lead = (
        f"**Accepted as pull request #{pull}.** Replies and edits no longer change it. Once it is "
        "merged, the form **Correct or withdraw gene sets** can."
    )
    return _details(page, lead) if page else lead


def pull_request_text(page: Page, author: str, maintainer: str) -> str:
    """Returns the description of the pull request."""
    credit = f"Submitted by @{author}, and accepted by @{maintainer}."
    return _details(page, f"{credit} Closes #{page.submission.issue}.")


def turn_of(one: Submission, author: str) -> tuple[str, str]:
    """Returns a key for the submission's state, and the line that tells whose turn it is."""
    if one.change:
        return checksum(one.change.model_dump_json())[:12], (
            "This has passed, as my first comment shows. A maintainer can now reply `/accept`."
        )
    if one.question:
        asked = _text(shortened(one.question.text, 300))
        return key_of(one.question), f"@{author}, I have a question. {asked} See my first comment."
    errors = [finding.message for finding in one.report.findings if finding.severity == "error"]
    line = f"@{author}, this needs a change. {_text(shortened(''.join(errors[:1]), 300))}"
    if Verdict.of(one.report) is Verdict.OUR_FAILURE:
        line = "The check could not finish, which is for a maintainer to look into."
    return checksum(str(errors))[:12], f"{line} See my first comment."


def help_line(login: str, mistake: Failure) -> str:
    """Returns the one line that answers a comment which was not understood."""
    return f"@{login}, I changed nothing. {_text(mistake.message)} {_text(mistake.hint)}"


def refusal_notice(refusal: Failure) -> str:
    """Returns the one line that says why `/accept` opened no pull request."""
    return f"**`/accept` opened no pull request.** {prose(refusal.message)} {prose(refusal.hint)}"


def full_report(one: Submission) -> str:
    """Returns all that the comment has no room for."""
    return _joined([markdown.render(one.report, 900_000), *map(_understood, one.understood)])


def _details(page: Page, lead: str) -> str:
    one = page.submission
    return _joined([*_result(page, lead), *_answers(one), _more(one), _last_line(page, "")])


def _result(page: Page, lead: str) -> Iterator[str]:
    one = page.submission
    yield markdown.heading(Verdict.of(one.report))
    if one.change:
        yield from _what_it_does(one.change, one, page.owner)
    yield lead
    yield _listed(list(map(_finding, _urgent(one)[:_UNFOLDED_FINDINGS])), 1500)
    if one.change and one.change.kind == "add":
        yield "\n".join(line for about in one.report.reviews[:1] for line in _first_sets(about))


def _what_it_does(change: Change, one: Submission, owner: str | None) -> Iterator[str]:
    """The kind and the collection are those that the job that writes will hold the change to."""
    summary = next(iter(one.report.collections), None)
    title = code(quote(change.title or (summary.title if summary else "")))
    species = organisms.scientific_name(change.species or (summary.species if summary else ""))
    line = f"This **{change.kind}s** {title}" + f" (*{prose(species or '')}*)" * bool(species)
    if summary:
        sizes = " to ".join(dict.fromkeys(f"{n:,}" for n in (summary.min_size, summary.max_size)))
        known = percent(summary.matched, summary.identifiers)
        line += f": {count(summary.sets, 'set')} of {sizes} genes, of which {known} are known"
    yield f"{line}." + f" @{owner} added this collection, and may want to have a say." * bool(owner)
    lines = [
        f"- The {name} was {code(quote(old, 120))}, and becomes {code(quote(new, 120))}."
        for name, old, new in one.edits
    ]
    if change.why:
        lines.append(f"- The next release's notes will give the reason: {code(change.why[:500])}")
    if one.comparison:
        lines.append("- Its sets:" + comparison_text(one.comparison, 600))
    yield _listed(lines, 1500)


def _first_sets(about: Review) -> Iterator[str]:
    yield from ("| Set | Genes | First genes |", "|---|--:|---|")
    for one in about.sets[:3]:
        genes = ", ".join(gene[:20] for gene in one.first_genes[:6]) + ", …" * (one.size > 6)
        yield f"| {cell(shortened(one.name, 60))} | {one.size:,} | {cell(genes)} |"


def _urgent(one: Submission) -> list[Finding]:
    findings = by_severity(one.report)
    return [f for f in findings if f.severity != "note" or f.breaks(*DESERVE_A_LOOK)]


def _finding(finding: Finding) -> str:
    label = {"error": "Error", "warning": "Warning", "note": "Note"}[finding.severity]
    where = f" in {code(location_text(finding)[-100:])}" if finding.file and finding.line else ""
    return f"- **{label}**{where}: {_text(finding.message[:500])} {_text(finding.hint[:500])}"


def _question(question: Question, hears_replies: bool) -> Iterator[str]:
    how = "Reply `/answer 1`, or with the number that you mean." if question.options[1:] else ""
    how = how or "If you want that, reply `/answer 1`." * bool(question.options)
    yield f"**{_text(shortened(question.text, 600))}** {how * hears_replies}"
    options = [
        _option(number, one, hears_replies) for number, one in enumerate(question.options, 1)
    ]
    yield _listed(options[:_UNFOLDED_OPTIONS], 2600)
    if rest := options[_UNFOLDED_OPTIONS:]:
        yield _folded(count(len(rest), "more option"), _listed(rest, 2000))
    yield _listed([f"- {_text(shortened(note, 300))}" for note in question.notes(AS_REPLY)], 800)


def _option(number: int, option: Option, hears_replies: bool) -> str:
    preview, meaning = option.preview, option.meaning[:1].upper() + option.meaning[1:200]
    line = f"{number}. {_text(meaning)}."
    if preview.sets:
        name, size, genes = preview.first[0]
        shown = code(", ".join(gene[:20] for gene in genes) + ", …" * (size > len(genes)))
        which = f"**{count(preview.sets, 'set')}**" + ", such as" * (preview.sets > 1)
        line += f"<br>{which} {code(quote(name, 40))} with {count(size, 'gene')}: {shown}"
    if preview.next_question:
        line += "<br>Another question follows."
    elif preview.warnings:
        line += f"<br>⚠️ {_text(shortened(preview.warnings[0], 130))}"
    return (
        line
        if hears_replies
        else f"{line}<br>{_text(AS_REPLY.settings(flags_of(option.arguments)))}"
    )


def _answers(one: Submission) -> Iterator[str]:
    lines = [f"- ✔ {_text(shortened(answer, 300))}" for answer in one.answers]
    lines += [
        f"- Not in force, since its question is no longer asked: {_text(a)}" for a in one.lapsed
    ]
    if lines:
        yield f"**Answers in force**\n\n{_listed(lines, 1000)}"


def _more(one: Submission) -> str:
    shown = _urgent(one)[:_UNFOLDED_FINDINGS]
    findings = [_finding(finding) for finding in by_severity(one.report) if finding not in shown]
    more_warnings = len(_urgent(one)) - len(shown)
    fields = [
        f"- {name.replace('license', 'licence').capitalize()}: "
        + code(shortened(getattr(about, name) or "none", 200))
        for about in one.report.reviews[:1]
        for name in ("description", "maintainer", "source", "license")
    ]
    files = [
        f"- {'Deletes' if file.data is None else 'Writes'} {code(file.path[:150])}"
        for file in (one.change.files if one.change else ())
    ]
    parts = [
        _listed(findings, 900),
        _listed(list(map(_understood, one.understood)), 1100),
        _listed([*fields, *files], 900),
    ]
    summary = (
        f"{count(more_warnings, 'more warning')}, and how it was read"
        if more_warnings
        else "Details"
    )
    return _folded(summary, _joined(parts))


def _last_line(page: Page, footer: str) -> str:
    version = f"This is version {code(page.sha256[:8])}: [full report]({page.run_url})."
    return f"<sub>{f'{footer} {version}'.strip()}</sub>"


def _understood(line: str) -> str:
    return f"{'  ' * line.startswith(' ')}- {_text(shortened(line, 300))}"


def _text(message: str) -> str:
    """Escapes a message. A command in it loses its quotes, to be copied as it stands."""
    return re.sub(
        r'`"(/(?:answer|set|unset)\b[^`]*)"`',
        lambda found: "`" + re.sub(r'\\(["\\])', r"\1", found[1]) + "`",
        prose(message),
    )


def _listed(lines: Sequence[str], room: int) -> str:
    return fitting(lines, room, lambda left: f"And {left:,} more, in the full report.")


def _folded(summary: str, text: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{text}\n\n</details>" if text else ""


def _joined(parts: Sequence[str]) -> str:
    return "\n\n".join(filter(None, parts))
