"""Words what an enrichment test found, and against which universe."""

from builder.query.enrichment import SIGNIFICANT
from builder.query.records import Answer
from builder.query.universe import Universe
from validator.core.quoting import count, listing, printable, quote

_OWN_BACKGROUND = "For results to rely on, give --background a file of all genes that you measured."
_DATABASE_RISK = (
    "Against this universe even random protein-coding genes can look significant, "
    "as they are in more sets than other genes. Gene files with gene types avoid that."
)


def summary(answer: Answer) -> list[str]:
    """Returns the lines that an answer starts with: its warnings, and what a test found."""
    universe, lines = answer.universe, list(filter(is_warning, answer.notes))
    if universe is None:
        return lines
    lines += [
        f"{count(answer.significant or 0, 'significant set')} (FDR under {SIGNIFICANT}) "
        f"of {answer.tested:,} tested.",
        f"Universe: {_described(universe)}. It holds {universe.inside:,} of your genes.",
    ]
    if universe.outside:
        genes = listing(map(quote, universe.outside), 20)
        lines.append(f"Left out, as outside the universe: {genes}.")
    return lines + advice(universe)


def is_warning(note: str) -> bool:
    """Tells whether a note must be read before the results."""
    return note.startswith("Warning: ")


def release_note(answer: Answer) -> list[str]:
    """Returns the line that names the release, if the answer is from one."""
    if answer.release is None:
        return []
    tag, address = quote(answer.release.tag), printable(answer.release.address)
    return [f"Searched the release {tag}. To repeat this result, query {address}"]


def advice(universe: Universe) -> list[str]:
    """Returns what to know before trusting a test against this universe."""
    risks = [_DATABASE_RISK] if universe.kind == "database" else []
    return [] if universe.kind == "file" else [*risks, _OWN_BACKGROUND]


def _described(universe: Universe) -> str:
    genes = count(universe.size, "gene")
    if universe.types:
        types = listing(map(quote, universe.types), 20, "or")
        return f"the {genes} of type {types}, since most of yours code for no protein"
    if universe.collections:
        sizes = (f"{size:,} in {quote(title)}" for title, size in universe.collections.items())
        return (
            f"the genes of each set's own collection ({listing(sizes)}), {universe.size:,} in all"
        )
    return {
        "coding": f"the {count(universe.size, 'protein-coding gene')}",
        "database": f"the {genes} in any set of the database",
        "file": f"the {genes} of your background",
    }[universe.kind]
