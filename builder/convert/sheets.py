"""Chooses among the sheets of a file, and puts the outcomes of several together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from builder.convert.options import EVERY_SHEET, Options
from builder.convert.questions import Offer, Problem, warning
from builder.convert.readings import Readings
from builder.convert.result import Result
from builder.convert.sources.found import Found
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import closest, count, listing, quote
from validator.tables.choices import JSON, SHEETS
from validator.tables.reading import Effect

SHEET_SKIPPED = warning(
    "sheet-skipped",
    what="A sheet is hidden, has no known genes, or has none that were selected",
    remedy="Name it with `--sheet`, if it is meant",
)
SETS_UNITED = warning(
    "sets-united",
    what="With `--layout sheets`, a sheet that names several sets became one",
    remedy='Give `--set-column`, or `--sheet "{}"` in place of the layout',
)
_MOST_OFFERED = 6
Unprompted = Callable[[Found], Readings]


def chosen_sheets(
    every: Sequence[Found], options: Options, unprompted: Unprompted, say: Phrasing
) -> tuple[list[Found], list[Problem]]:
    """Returns the sheet that is named, or else those with genes, and a warning of the others."""
    names = [str(one.sheet.name) for one in every]
    if len(set(names)) < len(names):
        message = f"The file has the name {quote(max(names, key=names.count))} twice."
        raise InputError(message, "Rename one.")
    if every[0].sheet.name is None and (options.sheet or options.layout == SHEETS):
        name = say.field("sheet" if options.sheet else "layout")
        raise InputError("The file is no workbook, so it has no sheets.", f"Leave out {name}.")
    if options.sheet in names:
        return [every[names.index(options.sheet)]], []
    if options.sheet and options.sheet != EVERY_SHEET:
        near = closest(options.sheet, names)
        hint = f"{say.field('sheet')} can be {listing(map(quote, names), 20, 'or')}."
        message = f"The file has no sheet {quote(options.sheet)}."
        raise InputError(message, f"Did you mean {quote(near)}?" if near else hint)
    chosen = [one for one in every if len(one.sheet) and not one.is_hidden] or [every[0]]
    if chosen[1:]:
        tables = ((one, unprompted(one).decision.table) for one in chosen)
        chosen = [one for one, table in tables if any(c.has_genes for c in table.columns)] or chosen
    rest = [one for one in every if one not in chosen and (one.is_hidden or len(one.sheet))]
    return chosen, skipped([one.sheet.name for one in rest], "hidden or without known genes")


def takes_all(options: Options) -> bool:
    """Tells whether every sheet is to give sets."""
    return options.layout == SHEETS or options.sheet == EVERY_SHEET


def layout_of_one(options: Options) -> str | None:
    """Returns the layout that the options state or imply for a single sheet."""
    if options.layout not in (SHEETS, JSON, None):
        return options.layout
    if options.set_column:
        return None
    is_wide = "{}" in (options.gene_column or "")
    return "list" if options.layout == SHEETS else "wide" if is_wide else None


def skipped(names: Sequence[str | None], why: str) -> list[Problem]:
    """Returns the warning that these sheets gave no set, if there are any."""
    message = f"Skipped {count(len(names), 'sheet')}, {why}: {listing(map(quote, names))}."
    hint = "Check that no set is missing."
    return [Problem(message, hint, about=SHEET_SKIPPED)] if names else []


def is_one_list(readings: Readings) -> bool:
    """Tells whether a sheet can only be one set."""
    return {rival.reading.layout.name for rival in readings.decision.rivals} == {"list"}


def which_sheet(chosen: Sequence[Found], left_out: Sequence[Problem]) -> Problem:
    """Returns the question of which sheets are meant."""
    names = [str(one.sheet.name) for one in chosen]
    offers: list[Offer] = [
        ({"sheet": EVERY_SHEET}, f"the sets of all {len(names):,} sheets"),
        ({"layout": SHEETS}, "one set from each sheet"),
        *(({"sheet": name}, f"only the sheet {quote(name)}") for name in names[:_MOST_OFFERED]),
    ]
    hint, others = " ".join(one.message for one in left_out), names[_MOST_OFFERED:]
    return Problem("Several sheets hold genes.", hint, offers, True, "sheet", {"sheet": others})


def named_after_sheets(results: Sequence[Result]) -> Iterator[Result]:
    """Puts its sheet's name before each set's. A title above one list describes that set."""
    tables = [result.table for result in results]
    titles = [next(filter(None, one.rows_above[0])) if one.top.header_at else "" for one in tables]
    are_telling = all(titles) and len(set(titles)) == len(titles)
    for result, title in zip(results, titles, strict=True):
        members, sheet = result.members, result.table.sheet.name
        if result.reading.names != ("",) or members.groups is not None:
            members = replace(members, names=[f"{sheet} - {name}" for name in members.names])
        else:
            members = replace(members, descriptions=[title * are_telling] * len(members.names))
        yield replace(result, members=members)


def united(unprompted: Readings, say: Phrasing) -> Iterator[Problem]:
    """Warns if a sheet that is read as one set seems to hold several."""
    claimants = [one for one in unprompted.decision.rivals if one.has(Effect.CLAIMS)]
    if any(one.reading.layout.name != "list" for one in claimants):
        message = "It seems to hold several sets, which are now one."
        hint = f"To keep them apart, give {say.setting('sheet', EVERY_SHEET)} and no layout."
        yield Problem(message, hint, about=SETS_UNITED)


def once_each(problems: dict[Found, list[Problem]]) -> Iterator[Problem]:
    """Yields each kind of problem for the first sheet that has it, and counts the other sheets."""
    kinds = {found: {(p.about, p.stops) for p in its} for found, its in problems.items()}
    for found, its_problems in problems.items():
        for one in its_problems:
            first, *others = (sheet for sheet in kinds if (one.about, one.stops) in kinds[sheet])
            more = f" The like goes for {len(others):,} more of the sheets." if others else ""
            if found is first:
                yield replace(one, message=f"Sheet {quote(found.sheet.name)}: {one.message}{more}")
