"""Puts the answers for one list or for many into a command's output."""

from dataclasses import replace

from builder.analysis.asking import Answers
from builder.query import table, tsv
from builder.query.json_fields import json_fields, json_of_lists
from builder.query.records import Question
from builder.query.summary import advice, is_warning, release_note, summary
from validator.core.quoting import quote
from validator.render.json_text import as_json


def output(answers: Answers, question: Question, layout: str) -> tuple[str, list[str]]:
    """Returns the results, and the notes that have no place among them."""
    each = {
        name: replace(one, sets=one.sets[: question.limit or None])
        for name, one in answers.each.items()
    }
    if layout == "json":
        named = {name: one for name, one in each.items() if name is not None}
        return as_json(
            json_of_lists(named, answers.notes) if named else json_fields(each[None])
        ), []
    if layout == "tsv":
        total = sum(one.total for one in each.values())
        shown = sum(len(one.sets) for one in each.values())
        more = [f"{total:,} sets fit. --limit 0 gives them all."] * (shown < total)
        return tsv.render(each, question), notes_of(answers) + more
    lines, shared = sorted(answers.notes, key=lambda note: not is_warning(note)), _advice(answers)
    for name, one in each.items():
        lines += [] if name is None else ["", f"List {quote(name)}"]
        lines += [line for line in table.render(one).split("\n") if line not in shared]
    if shared:
        lines += ["", *shared]
    return "\n".join(lines + _release_note(answers)).lstrip("\n"), []


def notes_of(answers: Answers) -> list[str]:
    """Returns all that is said beside the rows, the warnings first."""
    notes, shared = list(answers.notes), _advice(answers)
    warnings = list(filter(is_warning, notes))
    for name, one in answers.each.items():
        for note in [*summary(one), *table.gene_notes(one)]:
            named = note if name is None else f"{quote(name)}: {note}"
            if note not in shared:
                (warnings if is_warning(note) else notes).append(named)
    return list(dict.fromkeys([*warnings, *notes, *shared, *_release_note(answers)]))


def _release_note(answers: Answers) -> list[str]:
    """All lists were tested against the same release."""
    return release_note(next(iter(answers.each.values())))


def _advice(answers: Answers) -> list[str]:
    """Returns the advice that many lists would repeat."""
    universes = [one.universe for name, one in answers.each.items() if name is not None]
    return list(dict.fromkeys(line for one in universes if one for line in advice(one)))
