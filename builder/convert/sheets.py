"""Chooses among the sheets of a file, and puts the outcomes of several together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from builder.convert.options import EVERY_SHEET, Options
from builder.convert.questions import Offer, Problem
from builder.convert.readings import Readings
from builder.convert.result import Result
from builder.convert.sources.found import Found
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import closest, count, listing, quote
from validator.core.rule import Rule, Topic
from validator.tables.choices import SHEETS
from validator.tables.evidence import Effect

SHEET_SKIPPED = Rule(
    "sheet-skipped",
    "warning",
    Topic.CONVERTING,
    what="A sheet is hidden, has no known genes, or has none that were selected",
    remedy="Name it with `--sheet`, if it is meant",
)
SETS_UNITED = Rule(
    "sets-united",
    "warning",
    Topic.CONVERTING,
    what="With `--layout sheets`, a sheet that names several sets became one",
    remedy='Give `--set-column`, or `--sheet "{}"` in place of the layout',
)
_MOST_OFFERED_SHEETS = 6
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


def skipped(names: Sequence[str | None], why: str) -> list[Problem]:
    """Returns the warning that these sheets gave no set, if there are any."""
    message = f"Skipped {count(len(names), 'sheet')}, {why}: {listing(map(quote, names))}."
    return [Problem(message, "Check that no set is missing.", about=SHEET_SKIPPED.name)] * bool(
        names
    )


def is_one_list(readings: Readings) -> bool:
    """Tells whether a sheet can only be one set."""
    return {rival.reading.layout.name for rival in readings.decision.rivals} == {"list"}


def which_sheet(chosen: Sequence[Found], left_out: Sequence[Problem]) -> Problem:
    """Returns the question of which sheets are meant."""
    names = [str(one.sheet.name) for one in chosen]
    offers: list[Offer] = [
        ({"sheet": EVERY_SHEET}, f"the sets of all {len(names):,} sheets"),
        ({"layout": SHEETS}, "one set from each sheet"),
        *(
            ({"sheet": name}, f"only the sheet {quote(name)}")
            for name in names[:_MOST_OFFERED_SHEETS]
        ),
    ]
    hint, others = " ".join(one.message for one in left_out), names[_MOST_OFFERED_SHEETS:]
    return Problem("Several sheets hold genes.", hint, offers, True, "sheet", {"sheet": others})


def named_after_sheets(results: Sequence[Result]) -> Iterator[Result]:
    """Puts its sheet's name before each set's. A title above one list describes that set."""
    titles = [
        next(filter(None, one.table.rows_above[0])) if one.table.top.header_at else ""
        for one in results
    ]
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
    if any(
        r.has(Effect.CLAIMS) and r.reading.layout.name != "list" for r in unprompted.decision.rivals
    ):
        hint = f"To keep them apart, give {say.setting('sheet', EVERY_SHEET)} and no layout."
        yield Problem(
            "It seems to hold several sets, which are now one.", hint, about=SETS_UNITED.name
        )


def once_each(problems: Sequence[tuple[Found, Problem]]) -> Iterator[Problem]:
    """Yields each kind of problem for the first sheet that has it, and counts the other sheets."""
    sheets: dict[tuple[str, bool], dict[Found, list[Problem]]] = {}
    for found, problem in problems:
        sheets.setdefault((problem.about, problem.stops), {}).setdefault(found, []).append(problem)
    for by_sheet in sheets.values():
        (found, its_problems), *others = by_sheet.items()
        more = f" The like goes for {len(others):,} more of the sheets." if others else ""
        for one in its_problems:
            yield replace(one, message=f"Sheet {quote(found.sheet.name)}: {one.message}{more}")
