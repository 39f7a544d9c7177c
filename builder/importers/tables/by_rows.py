"""Converts the layouts in which one column holds the genes: long tables, joined genes, lists."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from builder.importers.named_sets import NamedSet
from builder.importers.tables import column_roles, outline
from builder.importers.tables.body import Account, Body, row_numbers
from builder.importers.tables.choices import ChoiceNeeded, Choices
from builder.importers.tables.directions import warn_of_directions
from builder.importers.tables.joined import split_genes
from builder.importers.tables.significance import warn_of_insignificant_rows
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote
from validator.genes.files import Genes
from validator.gmt.columns import Content, is_blank
from validator.gmt.shape import Layout, gene_columns


def sets_of_rows(
    body: Body,
    layout: Layout,
    choices: Choices,
    species: Sequence[Genes],
    list_name: str,
    account: Account,
) -> tuple[list[NamedSet], Choices]:
    """Returns the sets, and the choices with the columns that were used. A list is `list_name`."""
    naming = [body.position_of(column) for column in choices.set_column]
    if not naming and layout is Layout.LONG:
        naming = [column_roles.set_column_of_long(body, choices)]
    if not naming and layout is Layout.ROWS:
        naming = [column_roles.set_column_of_rows(body, choices)]
    genes_at = column_roles.gene_column(body, choices, naming, species)
    # Before any row is left out, since that may be the one that holds the name of the others.
    row_names = _names(body, naming, list_name, account)
    if choices.keep:
        names = dict(zip(body.numbers, row_names, strict=True))
        outline.keep_rows(body, choices.keep, account)
        row_names = [names[number] for number in body.numbers]
    described_at = None
    if naming:
        described_at = column_roles.description_column(
            body, choices, row_names, [*naming, genes_at]
        )
    if layout is Layout.ROWS:
        _require_one_line_for_each_name(body, row_names, naming, genes_at)

    used = {*naming, genes_at, described_at}
    unused = [position for position in range(body.width) if position not in used]
    _describe_columns(body, naming, genes_at, described_at, account)
    _warn_of_a_second_block(body, genes_at, unused, account)
    warn_of_directions(body, unused, row_names, account)
    if layout is not Layout.ROWS:
        warn_of_insignificant_rows(body, unused, choices.keep, account)
    sets = _grouped(body, row_names, genes_at, described_at, layout, account)
    if layout is Layout.LONG:
        _require_one_spelling_of_each_name(sets, choices, account)
        sets = _with_shared_rows(sets, account)
    return sets, replace(
        choices,
        set_column=tuple(map(body.flag_value, naming)),
        gene_column=body.flag_value(genes_at) if body.width > 1 else None,
        description_column=None if described_at is None else body.flag_value(described_at),
    )


def _names(body: Body, naming: list[int], list_name: str, account: Account) -> list[str]:
    """Returns the name of each row's set."""
    if not naming:
        return [list_name] * len(body.numbers)
    columns = outline.parts_of_names(body, naming)
    for position, names in zip(naming, columns, strict=True):
        if "" not in names and any(map(is_blank, set(body.cells(position)))):
            account.understood.append(
                f"Read each blank in {body.label(position)} as the name above it."
            )
    if len(columns) == 1:
        return columns[0]
    return [" - ".join(filter(None, parts)) for parts in zip(*columns, strict=True)]


def _require_one_line_for_each_name(
    body: Body, names: list[str], naming: list[int], genes_at: int
) -> None:
    # Merged cells repeat a name together with its genes, which does no harm.
    lines = dict.fromkeys(zip(names, body.cells(genes_at), strict=True))
    times = Counter(name for name, _ in lines)
    repeated = [name for name in times if name and times[name] > 1]
    if not repeated:
        return
    telling_apart = [
        column.position
        for column in body.table.columns
        if column.position not in (*naming, genes_at)
        and column.content is Content.TEXT
        and len(set(zip(names, body.cells(column.position), strict=True))) > len(set(names))
    ]
    options = column_roles.column_options(body, "set_column", telling_apart)
    also = " Another --set-column, beside the first, makes longer names." if options else ""
    raise ChoiceNeeded(
        f"Several lines are named {listing(map(quote, repeated), 3)}.{also} "
        "--layout long unites such lines, and --keep selects among them.",
        options + column_roles.layout_options(Layout.LONG),
    )


def _describe_columns(
    body: Body, naming: list[int], genes_at: int, described_at: int | None, account: Account
) -> None:
    roles = [f"genes from {body.label(genes_at)}"]
    if naming:
        roles.append(f"names from {listing(map(body.label, naming))}")
    if described_at is not None:
        roles.append(f"descriptions from {body.label(described_at)}")
    where = f" in the sheet {quote(body.sheet)}" if body.sheet else ""
    account.understood.append(f"Took {listing(roles)}{where}.")


def _warn_of_a_second_block(body: Body, genes_at: int, unused: list[int], account: Account) -> None:
    """Notices a table that goes on to the right, under the same headings, as in print."""

    def plain_heading(position: int) -> str:
        # R and pandas number a heading that comes again.
        return re.sub(r"[._]\d+$", "", body.heading(position))

    if genes_at >= len(body.table.columns):
        return
    again = [
        column.position
        for column in gene_columns(body.table)
        if column.position in unused
        and column.id_type == body.table.columns[genes_at].id_type
        and plain_heading(column.position) == plain_heading(genes_at)
    ]
    if again:
        numbers = listing(str(position + 1) for position in again)
        account.warnings.append(
            f"Took none of the genes in column {numbers}. If the table goes on there, move that "
            "part below the first."
        )


def _grouped(
    body: Body,
    names: list[str],
    genes_at: int,
    described_at: int | None,
    layout: Layout,
    account: Account,
) -> list[NamedSet]:
    cells = body.cells(genes_at)
    body.note_dates(genes_at, cells, account)
    descriptions = [""] * len(cells) if described_at is None else body.cells(described_at)
    column = body.table.columns[genes_at] if genes_at < len(body.table.columns) else None
    is_joined = layout is Layout.ROWS or (column and column.content is Content.JOINED_GENES)
    empty_cells = set(filter(body.table.is_empty, set(cells)))
    sets: dict[str, NamedSet] = {}
    nameless, geneless = [], []
    for number, name, description, cell in zip(
        body.numbers, names, descriptions, cells, strict=True
    ):
        if cell in empty_cells:
            geneless.append(number)
        elif not name:
            nameless.append(number)
        else:
            if name not in sets:
                sets[name] = NamedSet(name, description, [])
            if is_joined:
                sets[name].genes.extend(split_genes(cell, column.id_type if column else None))
            else:
                sets[name].genes.append(cell)
    if geneless:
        account.understood.append(f"Skipped {row_numbers(geneless)}: no gene.")
        account.warn_of_empty_sets(name for name in dict.fromkeys(names) if name not in sets)
    if nameless:
        account.warnings.append(f"Left out {row_numbers(nameless)}: no name of a set.")
    return list(sets.values())


def _require_one_spelling_of_each_name(
    sets: list[NamedSet], choices: Choices, account: Account
) -> None:
    """Refuses names that differ only as a slip of the hand would, unless the user has spoken."""
    spellings: dict[str, str] = {}
    for one in sets:
        plain = " ".join(unicodedata.normalize("NFKC", one.name).casefold().split()).rstrip(".")
        other = spellings.setdefault(plain, one.name)
        if other == one.name:
            continue
        message = f"The names {quote(other)} and {quote(one.name)} look like one, spelled two ways."
        if not (choices.layout and choices.set_column):
            raise InputError(
                message,
                "Spell them alike. If they are two sets, give both --layout long and --set-column.",
            )
        account.warnings.append(f"{message} They are kept as two sets.")


def _with_shared_rows(sets: list[NamedSet], account: Account) -> list[NamedSet]:
    """Gives the genes of a name such as "CD4 T, CD8 T" to the sets that it lists."""
    by_name = {one.name: one for one in sets}
    shared, doubtful = [], []
    for one in sets:
        parts = re.split(r"\s*[,;|]\s*", one.name)
        known = [by_name[part] for part in parts if part in by_name and len(parts) > 1]
        if len(known) == len(parts):
            shared.append(one.name)
            for other in known:
                other.genes.extend(one.genes)
        elif known:
            doubtful.append(one.name)
    if shared:
        account.warnings.append(
            f"Read {count(len(shared), 'name')} as a list of other sets, which got its genes: "
            f"{listing(map(quote, shared), 3)}."
        )
    if doubtful:
        account.warnings.append(
            f"Kept {listing(map(quote, doubtful), 3)} as one set each. If such a name lists "
            "several sets, give each a row of its own."
        )
    for name in shared:
        del by_name[name]
    return list(by_name.values())
