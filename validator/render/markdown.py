"""Renders a report in GitHub's Markdown: for the bot's comment, a job summary, or pasting."""

import re
from collections import Counter
from urllib.parse import quote as url_quote

from validator.core.finding import Finding
from validator.core.quoting import count, listing, percent, quote, shortened
from validator.core.report import Report, Summary
from validator.core.review_rules import DESERVE_A_LOOK
from validator.genes import organisms
from validator.render import review
from validator.render.difference import as_markdown
from validator.render.escaping import cell, code, fitting, prose, size
from validator.render.locations import by_severity, location_text, shown_location
from validator.render.set_comparison import comparison_text
from validator.render.verdict import Verdict, totals

_ICONS = {
    Verdict.PASSED: "✅",
    Verdict.WARNINGS: "⚠️",
    Verdict.NEEDS_CHANGES: "❌",
    Verdict.OUR_FAILURE: "🔧",
}
# What is unfolded must fit one screen.
_SCREEN, _UNFOLDED_FINDINGS, _UNFOLDED_CHANGE_LINES = 1600, 3, 6
_UNSEEN = re.compile(r"(?s)<details>.*?\n</details>|\]\(http[^)]*\)")
_TABLE_HEAD = [
    "| Collection | Species | Sets | Matched | Genes in a set: least, median, most |",
    "|---|---|--:|--:|--:|",
]


def render(
    report: Report, room: int = 1_000_000, files_url: str | None = None, lead: str = ""
) -> str:
    """Returns the report in at most `room` bytes, of which one screen is unfolded.

    With `files_url`, the address of the repository's files, locations are links.
    """
    top = [heading(Verdict.of(report)), totals(report), review.existing_collections(report), lead]
    top += [_old_warnings(report), _effect(report, room // 8)]
    report = report.without_old_findings()
    look = review.deserves_a_look(report, room // 12)
    screen = _SCREEN - _seen(*top, look)
    listed = [one for one in by_severity(report) if not one.breaks(*DESERVE_A_LOOK)]
    first, rest = _first_findings(listed, report, files_url, min(screen, room // 2))
    section = "\n".join(["### Findings\n", *first]) if first else ""
    bottom = [_changes(report, room // 6, screen - _seen(section)), _figures(report, room // 5)]
    room -= sum(size(part) + 2 for part in [*top, look, section, *bottom]) + 500
    more = _more_findings(rest, report, files_url, room, bool(first))
    reviews = review.reviews(report, room - size(more))
    guesses = _guesses(report, room - size(more) - size(reviews))
    middle = [section, more, look] if report.tally("error") else [look, section, more]
    return "\n\n".join(part.strip() for part in [*top, *middle, *bottom, reviews, guesses] if part)


def _old_warnings(report: Report) -> str:
    old = report.tally("warning") - report.without_old_findings().tally("warning")
    return f"Not shown: {count(old, 'warning')} that the default branch has too." if old else ""


def _effect(report: Report, room: int) -> str:
    """Says what changed gene files or settings do to the sets, starting with the lost genes."""
    if report.effect is None:
        return ""
    if not report.effect.collections:
        return "No set of an unchanged collection loses or gains a gene."
    sets = [one for collection in report.effect.collections for one in collection.sets_changed]
    lines = ["### Effect on the sets\n"]
    for how, genes in (
        ("Lost", Counter(gene for one in sets for gene in one.lost)),
        ("Gained", Counter(gene for one in sets for gene in one.gained)),
    ):
        if genes:
            named = (f"{code(quote(gene))} ({count(n, 'set')})" for gene, n in genes.most_common())
            lines.append(f"- **{how}: {count(len(genes), 'gene')}.** {listing(named, 10)}")
    title = f"The sets of {count(len(report.effect.collections), 'collection')}"
    return "\n".join([*lines, "", review.folded(title, as_markdown(report.effect, room))])


def _seen(*parts: str) -> int:
    """Measures in characters what a reader sees without a click. A short line takes room too."""
    lines = _UNSEEN.sub("", "\n".join(parts)).splitlines()
    return sum(max(len(line), 60) for line in lines if line)


def _first_findings(
    findings: list[Finding], report: Report, files_url: str | None, screen: int
) -> tuple[list[str], list[Finding]]:
    """Returns the items to leave unfolded, and the findings to fold.

    The first errors are unfolded, or else the first warnings. One always is, if only its start.
    """
    worst = "error" if report.tally("error") else "warning"
    urgent = [one for one in findings[:_UNFOLDED_FINDINGS] if one.severity == worst]
    items = [finding_item(finding, report, files_url) for finding in urgent]
    while items and _seen(*items) > max(screen, 600 if len(items) == 1 else 0):
        items.pop()
    if items or not urgent:
        return items, findings[len(items) :]
    start = {name: shortened(getattr(urgent[0], name), 200) for name in ("message", "hint")}
    cut = urgent[0].model_copy(update=start | {"excerpt": None})
    return [finding_item(cut, report, files_url)], findings


def _more_findings(
    findings: list[Finding], report: Report, files_url: str | None, room: int, follows: bool
) -> str:
    items = [finding_item(finding, report, files_url) for finding in findings]
    tally = Counter(finding.severity for finding in findings)
    # Errors and warnings may take all the room, but notes leave most of it to the reviews.
    urgent = sum(size(item) + 1 for item in items[: len(items) - tally["note"]])
    text = fitting(
        items,
        min(room, urgent + room // 5) if report.reviews else room,
        lambda left: (
            f"There is no room for {left:,} more. Run `validate` yourself to see them all."
        ),
    )
    counts = listing(count(number, severity) for severity, number in tally.items())
    return review.folded(f"More findings: {counts}" if follows else counts, text)


def heading(verdict: Verdict) -> str:
    """Returns the first line of a report with this verdict."""
    return f"## {_ICONS[verdict]} {verdict.value}"


def finding_item(finding: Finding, report: Report, files_url: str | None) -> str:
    """Returns one finding as an item of a list."""
    where = _where(finding, report, files_url)
    lines = [
        f"- **{finding.severity.capitalize()}** {code(finding.rule[:100])}{where}",
        prose(finding.message),
    ]
    if finding.excerpt and finding.severity != "note":
        lines.append(code(finding.excerpt[:200].replace("\t", "→")))
    lines.append(("" if finding.severity == "note" else "**Fix:** ") + prose(finding.hint))
    return "<br>\n  ".join(lines)


def _where(finding: Finding, report: Report, files_url: str | None) -> str:
    location = code(location_text(finding)[-500:])
    unlinked = f" in {location}" if finding.file else ""
    at = shown_location(finding, report)
    # A file that no entry names is the base branch's, and may not be the same at this commit.
    is_of_this_commit = finding.entry is not None or finding.file in (
        report.manifest,
        finding.entry_file,
    )
    if not (at and files_url and is_of_this_commit):
        return unlinked
    link = f"{files_url}/{url_quote(at.path[:500], errors='replace')}#L{at.line}"
    if at.stands_in:
        return f"{unlinked} ([its entry]({link}))"
    return f" in [{location}]({link})"


def _changes(report: Report, room: int, screen: int) -> str:
    if report.changes is None:
        return ""
    if not report.changes:
        return "No collection is added, changed or removed." if report.ok else ""
    lines = [
        f"- {c.kind.capitalize()}: {code(quote(c.title))}, {_species(c.species)}"
        for c in report.changes
    ]
    # Every collection is named before any room goes to sets, and each then gets an equal share.
    spare = room - sum(size(line) + 1 for line in lines)
    comparisons = {comparison.entry: comparison for comparison in report.set_comparisons}
    for position, change in enumerate(report.changes):
        if change.entry is not None and change.entry in comparisons:
            lines[position] += comparison_text(comparisons[change.entry], spare // len(comparisons))
    text = fitting(lines, room, lambda left: f"And {left:,} more.")
    if _seen(text) <= screen and text.count("\n") < _UNFOLDED_CHANGE_LINES:
        return f"### Changes\n\n{text}"
    kinds = Counter(change.kind for change in report.changes)
    counts = listing(f"{count(number, 'collection')} {kind}" for kind, number in kinds.items())
    return review.folded(f"Changes: {counts}", text)


def _figures(report: Report, room: int) -> str:
    if not report.collections:
        return ""
    rows = [*_TABLE_HEAD, *map(_row, report.collections)]
    table = fitting(rows, room, lambda left: f"And {count(left, 'more collection')}.")
    sets, matched, identifiers = (
        sum(getattr(one, name) for one in report.collections)
        for name in ("sets", "matched", "identifiers")
    )
    summary = f"{count(sets, 'set')}, with {percent(matched, identifiers)} of the genes matched"
    return review.folded(f"Figures: {summary}", table)


def _guesses(report: Report, room: int) -> str:
    """Lists as many guesses as fit. Synonyms come first, as the likeliest to be wrong."""
    # The effect on the sets says all that is new about the guesses of unchanged entries.
    changed = {change.entry for change in report.changes or []}
    summaries = [one for one in report.collections if not report.effect or one.entry in changed]
    guesses = [(summary, guess) for summary in summaries for guess in summary.guesses]
    guesses.sort(key=lambda pair: pair[1].kind != "synonym")
    top = f"{count(len(guesses), 'guessed spelling')} to review"
    room -= size(top) + 200
    if not guesses or room < 500:
        return ""
    rows = ["| In the file | Read as | By | Times | Collection |", "|---|---|---|--:|---|"]
    for summary, guess in guesses:
        cells = [
            cell(guess.text[:100]),
            cell(guess.gene[:100]),
            cell(guess.kind[:20]),
            f"{guess.count:,}",
        ]
        rows.append(f"| {' | '.join(cells)} | {cell(shortened(summary.title, 20))} |")
    table = fitting(
        rows, room, lambda left: f"And {left:,} more. `validate --format json` lists them all."
    )
    return review.folded(top, table)


def _row(summary: Summary) -> str:
    cells = [
        cell(quote(summary.title)),
        _species(summary.species),
        f"{summary.sets:,}",
        f"{percent(summary.matched, summary.identifiers)} of {summary.identifiers:,}",
        f"{summary.min_size:,} / {summary.median_size:,} / {summary.max_size:,}",
    ]
    return f"| {' | '.join(cells)} |"


def _species(taxid: str) -> str:
    name = organisms.scientific_name(taxid)
    return f"*{prose(name)}*" if name else f"species {cell(taxid[:40])}"
