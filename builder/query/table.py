"""Lays an answer out for the terminal."""

from builder.query.search import Answer
from validator.core.quoting import count, listing, printable, quote, shortened


def render(answer: Answer) -> str:
    """Returns a table of the sets, their number, and any unknown genes."""
    rows = [["Set", "Collection", "Size", "Overlap", "Description"]]
    rows += [
        [
            printable(found.name),
            printable(shortened(found.collection, 40)),
            str(found.size),
            str(found.overlap),
            printable(shortened(found.description, 80)),
        ]
        for found in answer.sets
    ]
    if answer.sets and answer.sets[0].overlap is None:
        rows = [row[:3] + row[4:] for row in rows]
    widths = [min(60, max(map(len, column))) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows] if answer.sets else []
    more = (
        f"; the first {len(answer.sets):,} are shown (--limit 0 shows all)"
        if len(answer.sets) < answer.total
        else ""
    )
    lines.append(f"Found {count(answer.total, 'set')}{more}.")
    if answer.unknown_genes:
        lines.append(f"The index does not know {listing(map(quote, answer.unknown_genes), 20)}.")
    return "\n".join(lines)
