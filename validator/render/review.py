"""Renders in Markdown what a maintainer decides on: what to look at, and each collection."""

import html
import re

from validator.core.conversion_record import ConversionRecord
from validator.core.quoting import count, listing, quote, shortened
from validator.core.report import Report, Review, ShownSet, Summary
from validator.core.review_rules import DESERVE_A_LOOK
from validator.render.escaping import cell, code, fitting, prose, size

LOGIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,38}")
_SHOWN_WARNINGS = 5
_UNFOLDED_LOOKS, _UNFOLDED_LOOK_BYTES, _UNFOLDED_REASONS = 2, 600, 2


def folded(summary: str, text: str) -> str:
    """Returns a section that opens with a click, or '' without text. `summary` is HTML."""
    return f"<details><summary>{summary}</summary>\n\n{text}\n\n</details>" if text else ""


def existing_collections(report: Report) -> str:
    """Says which collections are removed or changed, and mentions each who added one, once."""
    changes = report.changes or []
    parts = []
    for kind, verb in (("removed", "removes"), ("changed", "changes")):
        if titles := [code(quote(one.title)) for one in changes if one.kind == kind]:
            parts.append(f"**{verb}** {listing(titles, 3)}")
    if not parts:
        return ""
    logins = dict.fromkeys(one.added_by for one in changes if LOGIN.fullmatch(one.added_by or ""))
    owners = f" Added by {listing((f'@{login}' for login in logins), 10)}." if logins else ""
    # The bot puts a withdrawal's reason into a note, which the folded findings have in full.
    reasons = [one for one in report.findings if one.rule == "collection-removed" and one.excerpt]
    lines = [
        "[!CAUTION]",
        f"This {', and '.join(parts)}, which the feedstock has already.{owners}",
        *(f"- {prose(_cut_quotation(one.message, 300))}" for one in reasons[:_UNFOLDED_REASONS]),
    ]
    if more := len(reasons[_UNFOLDED_REASONS:]):
        lines.append(f"- And {count(more, 'more reason')}, among the notes below.")
    return "\n".join(f"> {line}" for line in lines)


def _cut_quotation(message: str, longest: int) -> str:
    """Shortens a message that ends in a quotation, which stays closed."""
    return message if len(message) <= longest else message[:longest].rstrip("\\") + '…"'


def deserves_a_look(report: Report, room: int) -> str:
    """Lists the signs of wrong sets, which leave the verdict alone."""
    titles = {one.entry: code(quote(one.title, 60)) for one in report.collections}
    lines = [
        f"- {titles.get(note.entry or 0, 'It')}: {prose(note.message)} {prose(note.hint)}"
        for note in report.findings
        if note.breaks(*DESERVE_A_LOOK)
    ]
    for review in report.reviews:
        if review.conversion and review.conversion.warnings:
            warning, *more = review.conversion.warnings
            rest = f" See below for {len(more):,} more." if more else ""
            warning = prose(shortened(warning, 300))
            lines.append(
                f"- {titles.get(review.entry, 'It')}: its conversion warned: {warning}{rest}"
            )
    if not lines:
        return ""
    first = lines[:_UNFOLDED_LOOKS]
    while size("".join(first)) > min(room, _UNFOLDED_LOOK_BYTES) and first:
        first.pop()
    others = lines[len(first) :]
    alert = "\n> ".join(["> [!WARNING]", "**This deserves a look.**", *first])
    listed = fitting(others, room - size(alert), lambda left: f"And {left:,} more.")
    summary = count(len(others), "more thing" if first else "thing")
    return f"{alert}\n\n{folded(f'{summary} to look at', listed)}".strip()


def reviews(report: Report, room: int) -> str:
    """Returns a folded section for each collection, with as much detail as there is room for."""
    summaries = {one.entry: one for one in report.collections}
    pairs = [(summaries[one.entry], one) for one in report.reviews if one.entry in summaries]
    room -= 100
    for longest, most_sets in ((600, 3), (80, 1), (40, 0)):
        sections = [_section(*pair, longest, most_sets) for pair in pairs]
        if sum(size(section) + 1 for section in sections) <= room:
            break
    text = fitting(sections, room, lambda left: f"There is no room to show {left:,} more.")
    return folded(f"About the {len(pairs):,} collections", text) if len(pairs) > 1 else text


def _section(summary: Summary, review: Review, longest: int, most_sets: int) -> str:
    def text(value: str) -> str:
        return code(shortened(value, longest))

    lines = [
        f"- Description: {text(review.description)}",
        f"- Maintainer: {text(review.maintainer)}",
        f"- Source: {text(review.source)}",
        f"- Licence: {text(review.license) if review.license else 'none is stated'}",
    ]
    if review.conversion:
        lines += _conversion(review.conversion, review.is_from_the_form, longest)
    if shown := review.sets[:most_sets]:
        lines += ["", "| Set | Genes | First genes | Closest set at hand |", "|---|--:|---|---|"]
        lines += map(_row, shown)
    # Markdown does not work in a summary. GitHub looks for no mention in <code> either.
    title = html.escape(quote(summary.title))
    return folded(f"About <code>{title}</code>", "\n".join(lines)) + "\n"


def _conversion(record: ConversionRecord, is_from_the_form: bool, longest: int) -> list[str]:
    who = (
        "Converted by the form"
        if is_from_the_form
        else "The contributor states that it was converted"
    )
    counts = {"row": record.rows_left_out, "unknown identifier": record.identifiers_left_out}
    left_out = (
        listing(count(number, noun) for noun, number in counts.items() if number) or "nothing"
    )
    flags = code(shortened(" ".join(record.flags), 2 * longest))
    lines = [f"- {who} from {code(record.table[:longest])} with {flags}, leaving out {left_out}."]
    if record.link:
        lines.append(f"  - It is refreshed from {code(shortened(record.link, 2 * longest))}.")
    if longest < 100:
        return lines + [f"  - {count(len(record.warnings), 'warning')}"] * bool(record.warnings)
    lines += [f"  - Warning: {prose(one[:longest])}" for one in record.warnings[:_SHOWN_WARNINGS]]
    if more := len(record.warnings[_SHOWN_WARNINGS:]):
        lines.append(f"  - And {more:,} more, in the entry.")
    return lines


def _row(one: ShownSet) -> str:
    genes = ", ".join(gene[:30] for gene in one.first_genes[:10])
    closest = "None shares a gene"
    if near := one.closest:
        about = f" ({cell(shortened(near.description, 50))})" if near.description else ""
        closest = (
            f"{cell(quote(near.name, 60))}{about} in {cell(quote(near.collection, 40))}: "
            f"{near.shared:,} of its {count(near.size, 'gene')}"
        )
    more = ", …" if one.size > len(one.first_genes) else ""
    return f"| {cell(quote(one.name, 60))} | {one.size:,} | {cell(genes + more)} | {closest} |"
