"""Puts what a decision leaves open as questions, whose options show their first sets."""

from collections.abc import Iterator, Sequence

import numpy as np

from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import count, quote
from validator.tables.choices import Flag, Option, Question
from validator.tables.decide import Decision
from validator.tables.gene_columns import likely_gene_columns
from validator.tables.headings import Role, is_heading
from validator.tables.members import Members
from validator.tables.reading import Candidate, Effect, Reading

_MOST_JUDGED, _MOST_OPTIONS = 30, 12
_SHOWN_SETS, _SHOWN_GENES = 2, 3


def open_questions(decision: Decision, say: Phrasing) -> Iterator[Question]:
    """Yields the question of which sets are meant, and that of which genes, where they are open."""
    rivals = _by_their_sets(decision.rivals)
    genes = max(rivals, key=len)
    if len(rivals) > 1 or decision.doubts or len(_gene_flags(genes)) == 1:
        yield Question(_which_sets(decision), readings_as_options(decision), _hint(rivals, say))
    if len(_gene_flags(genes)) > 1:
        options = [_as_gene_option(one.reading) for one in _gene_flags(genes).values()]
        message = "Several columns hold genes, and they give different sets."
        if len(rivals) == 1 and not decision.doubts:
            options += _options(decision, _by_their_sets(decision.second_choices))
        has_wide = any(group[0].reading.layout.name == "wide" for group in rivals)
        hint = f"{say.setting('layout', 'wide')} takes them all, and needs none of these."
        yield Question(message, tuple(options[:_MOST_OPTIONS]), hint if has_wide else "")


def readings_as_options(decision: Decision, with_layout: bool = False) -> tuple[Option, ...]:
    """Returns an option for each way to make sets that is not absurd."""
    groups = _by_their_sets([*decision.rivals, *decision.second_choices])
    sensible = [group for group in groups[:_MOST_JUDGED] if _makes_sense(group[0].reading)]
    if len(sensible) > 1:
        groups = [*sensible, *groups[_MOST_JUDGED:][-1:]]
    if len(groups) > _MOST_OPTIONS:
        # The last is the plain list, which must always be there.
        groups[_MOST_OPTIONS - 1 : -1] = []
    return tuple(_options(decision, groups, with_layout))


def _makes_sense(reading: Reading) -> bool:
    """Tells whether a reading is worth offering beside others: it gives sets of several genes."""
    try:
        sizes = reading.members.sizes
    except InputError:
        return False
    naming = [reading.table.columns[at] for at in reading.set_columns]
    is_headed_so = any(c.role is Role.SET or is_heading(c.heading) for c in naming)
    return bool(sizes.any() and (is_headed_so or np.median(sizes[sizes > 0]) > 1))


def _by_their_sets(candidates: Sequence[Candidate]) -> list[list[Candidate]]:
    """Groups the candidates that differ only in their column of genes."""
    groups: dict[object, list[Candidate]] = {}
    for one in candidates:
        flags = tuple(flag for flag in one.reading.flags if flag[0] != "gene_column")
        groups.setdefault((one.reading.layout.name, flags), []).append(one)
    return list(groups.values())


def _gene_flags(group: list[Candidate]) -> dict[tuple[int, ...], Candidate]:
    return {candidate.reading.gene_columns: candidate for candidate in group}


def _options(
    decision: Decision, groups: list[list[Candidate]], with_layout: bool = False
) -> Iterator[Option]:
    asks_for_genes = any(len(group) > 1 for group in _by_their_sets(decision.rivals))
    for group in groups:
        for one in group[:1] if asks_for_genes else group[:3]:
            reading = one.reading
            left_out = ["description_column"]
            if asks_for_genes or len(likely_gene_columns(reading.table)) < 2:
                left_out.append("gene_column")
            flags: list[Flag] = [flag for flag in reading.flags if flag[0] not in left_out]
            is_implied = flags and flags[0][0] == "set_column" and not one.has(Effect.DOUBTS)
            if with_layout or not (is_implied or decision.choices.layout):
                flags.insert(0, ("layout", reading.layout.name))
            if flags:
                yield Option(tuple(flags), first_sets_of(reading))


def _which_sets(decision: Decision) -> str:
    if len(_by_their_sets(decision.rivals)) == 1 and decision.doubts:
        return " ".join(decision.doubts)
    ways = {candidate.reading.layout.name for candidate in decision.rivals}
    if ways == {"gmt"}:
        fact = "Column 2 would describe the sets, but it holds genes."
        return " ".join([*decision.doubts, fact])
    if all(candidate.reading.set_columns for candidate in decision.rivals) and "gmt" not in ways:
        return " ".join(["It is not clear which columns name the sets.", *decision.doubts])
    return " ".join(["The table can be read in ways that give different sets.", *decision.doubts])


def _hint(rivals: list[list[Candidate]], say: Phrasing) -> str:
    namings = [group[0].reading for group in rivals if group[0].reading.layout.name == "long"]
    if sum(not one.table.columns[one.set_columns[0]].has_genes for one in namings) > 1:
        return f"For names made of two columns, {say.repeat('set_column')}."
    return ""


def _as_gene_option(reading: Reading) -> Option:
    """Shows the column's own first cells, which do not depend on the answer about the sets."""
    table, column = reading.table, reading.table.columns[reading.gene_columns[0]]
    values = table.values(column.position)
    cells = dict.fromkeys(table.body.texts_of(values[np.flatnonzero(values)[:100]]))
    shown = ", ".join(quote(cell, 30) for cell in list(cells)[:_SHOWN_GENES])
    meaning = f"{count(column.filled, 'row')}: {shown}, …"
    if len(reading.gene_columns) > 1:
        meaning = "all of those columns together"
    elif column.role is Role.NEGATIVE_MARKERS:
        meaning = f"headed like negative markers; {meaning}"
    return Option(reading.flags_for("gene_column"), meaning)


def first_sets_of(reading: Reading) -> str:
    """Says what a reading would give, so that a person can recognise it."""
    try:
        members = reading.members
    except InputError as error:
        return error.message
    owners = np.unique(members.owners).tolist()
    shown = [_first_genes(members, owner) for owner in owners[:_SHOWN_SETS]]
    more = "; …" if owners[_SHOWN_SETS:] else ""
    return f"{count(len(owners), 'set')}: {'; '.join(shown)}{more}"


def _first_genes(members: Members, owner: int) -> str:
    places = np.flatnonzero(members.owners == owner)[:100]
    genes = list(dict.fromkeys(members.genes.take(places).to_pylist()))
    shown = ", ".join(quote(gene, 20) for gene in genes[:_SHOWN_GENES])
    name = f"{quote(members.names[owner], 30)} with " if members.names[owner] else ""
    return name + shown + (", …" if genes[_SHOWN_GENES:] else "")


def header_question(reading: Reading) -> Question | None:
    """Returns the question about a first row that may be the header as well as data."""
    table = reading.table
    names_need_no_header = "set_column" in reading.layout.takes or reading.names == ("",)
    if table.top.unclear_at is None or not names_need_no_header:
        return None
    at = table.top.unclear_at
    cells = ", ".join(quote(cell, 20) for cell in table.sheet.row(at)[:4])
    options = (
        Option((("header_row", int(table.sheet.numbers[at])),), "it is the header"),
        Option((("header_row", 0),), "it is data, and there is no header"),
    )
    where = table.sheet.name_rows(slice(at, at + 1))
    return Question(f"It is not clear whether {where} is a header: {cells}.", options)


def explanation(decision: Decision) -> Iterator[str]:
    """Yields the profile, and each candidate with its evidence."""
    table = decision.table
    for column in table.columns[:30]:
        content = column.content.name.lower().replace("_", " ")
        kind = f" ({column.id_type})" if column.id_type else ""
        role = column.role.name.lower().replace("_", " ")
        yield (
            f"{table.subject(column.position)}: {content}{kind}, {column.distinct:,} different in "
            f"{count(column.filled, 'cell')}; role {role}."
        )
    for one in decision.candidates[:60]:
        standing = "ruled out"
        if one in decision.rivals or one in decision.second_choices:
            standing = "in question" if one in decision.rivals else "second choice"
        flags = ", ".join(f"{name.replace('_', ' ')} {quote(v)}" for name, v in one.reading.flags)
        yield f"Layout {one.reading.layout.name}{flags and ', '}{flags}: {standing}."
        yield from (f"  {piece.effect.value}: {piece.fact}" for piece in one.evidence)
