"""Lays an answer out for the terminal."""

import textwrap

from builder.query.enrichment import scientific
from builder.query.records import Answer, FoundSet
from builder.query.summary import is_warning, summary
from validator.core.quoting import count, listing, printable, quote, shortened


def render(answer: Answer) -> str:
    """Returns a table of the sets, their number, and what became of the genes asked for."""
    described = [_cells(found) for found in answer.sets]
    rows = [list(described[0]), *(list(cells.values()) for cells in described)] if described else []
    widths = [min(60, max(map(len, column))) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines, set_lines = lines[:1], lines[1:]
    for line, found in zip(set_lines, answer.sets, strict=True):
        hits = (
            [f"    Your genes: {listing(map(printable, found.genes), 12)}"] if found.genes else []
        )
        lines += [line, *hits, *_member_lines(found.members or [])]
    more = (
        f"; the first {len(answer.sets):,} are shown (--limit 0 shows all)"
        if len(answer.sets) < answer.total
        else ""
    )
    lines.append(f"Found {count(answer.total, 'set')}{more}.")
    lead = summary(answer)
    return "\n".join([*lead, *[""] * bool(lead), *lines, *gene_notes(answer)])


def _cells(found: FoundSet) -> dict[str, str]:
    cells = {
        "Set": printable(found.name),
        "Collection": printable(shortened(found.collection, 40)),
        "Size": str(found.size),
    }
    if found.size_in_universe is not None:
        cells["In universe"] = str(found.size_in_universe)
    if found.overlap is not None:
        cells["Overlap"] = str(found.overlap)
    if found.logs:
        cells |= {"p": scientific(found.logs[0], 2), "FDR": scientific(found.logs[1], 2)}
        cells["Fold"] = f"{found.fold:.1f}"
    return cells | {"Description": printable(shortened(found.description, 80))}


def _member_lines(members: list[str]) -> list[str]:
    text = ", ".join(map(printable, members))
    lines = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return [f"    {line}" for line in lines]


def gene_notes(answer: Answer) -> list[str]:
    """Says what was skipped, which genes were read as others, and which are unknown."""
    notes = [note for note in answer.notes if not is_warning(note)]
    for kind in dict.fromkeys(one.kind for one in answer.read_as):
        alike = [one for one in answer.read_as if one.kind == kind]
        pairs = [f"{quote(one.text)} as {listing(map(quote, one.genes), 20)}" for one in alike]
        if len(alike) > 1:
            notes.append(f"Read {count(len(alike), 'name')} {kind}: {listing(pairs)}.")
        else:
            notes.append(f"Read {pairs[0]}, {kind}." if alike[0].outdated else f"Read {pairs[0]}.")
    if answer.unknown_genes:
        note = f"The index does not know {listing(map(quote, answer.unknown_genes), 20)}."
        if answer.wanted_file:
            note += (
                " To look up outdated symbols, give --genes the feedstock's gene files, "
                f"with {quote(answer.wanted_file)} among them."
            )
        notes.append(note)
    if guesses := [
        f"{quote(text)} may be a synonym of {listing(map(quote, genes), 20, 'or')}"
        for text, genes in answer.candidates.items()
    ]:
        more = [f"{len(guesses) - 5:,} more may be synonyms too"] * (len(guesses) > 5)
        notes.append(". ".join([*guesses[:5], *more, "Ask for the gene you mean."]))
    return notes
