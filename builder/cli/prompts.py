"""Asks the user for an entry's fields, and for how to read a table."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from validator.core.phrasing import AS_FLAGS
from validator.core.quoting import printable

if TYPE_CHECKING:
    from builder.authoring.tables import Dialogue
    from builder.convert.questions import Option, Question

FaultOf = Callable[[str], str | None]


def ask(field: str, explanation: str, fault_of: FaultOf) -> str:
    """Returns the user's value for a field. A terminal asks again until it has no fault.

    Piped answers are taken as they come: asking again would give this field the next one's line.
    """
    click.echo(explanation, err=True)
    try:
        if on_a_terminal():
            return _edited_line(field.capitalize(), fault_of)
        return _piped_line(field.capitalize())
    except EOFError:
        raise click.UsageError(
            f"Nobody answered the prompt. Give the {field} with --{field}."
        ) from None


def choose(question: "Question") -> "Option | None":
    """Asks a question by number, on a terminal. Returns None where nobody answers."""
    if not on_a_terminal() or not question.options:
        return None
    by_number = {str(number): option for number, option in enumerate(question.options, 1)}
    click.echo(printable(question.text), err=True)
    for number, option in by_number.items():
        click.echo(printable(f"  {number}. {option.worded(AS_FLAGS)}"), err=True)
    for note in question.notes(AS_FLAGS):
        click.echo(printable(note), err=True)

    def fault_of(answer: str) -> str | None:
        return None if answer in by_number else "Type one of the numbers above, or Ctrl-C to stop."

    try:
        return by_number[_edited_line("Number", fault_of)]
    except EOFError:
        return None


def accept(usual: "Option") -> bool:
    """Offers the usual selection for a table. It is never the default."""
    click.echo(
        printable(f"The usual selection for such a table: {usual.worded(AS_FLAGS)}"), err=True
    )
    return agrees("Apply it")


def agrees(question: str) -> bool:
    """Asks for yes or no on a terminal. Only a yes is one."""

    def fault_of(answer: str) -> str | None:
        return None if answer.lower() in ("y", "yes", "n", "no", "") else "Type y or n."

    try:
        return _edited_line(f"{question}? [y/N]", fault_of).lower().startswith("y")
    except EOFError:
        return False


def dialogue(explain: bool) -> "Dialogue":
    """Returns how to speak with the user of a command."""
    from builder.authoring.tables import Dialogue

    return Dialogue(choose=choose, explain=explain, accept=accept if on_a_terminal() else None)


def on_a_terminal() -> bool:
    """Tells whether somebody can answer."""
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _piped_line(label: str) -> str:
    try:
        return str(click.prompt(label, err=True)).strip()
    except click.Abort as stop:
        if isinstance(stop.__context__, EOFError):
            raise EOFError from None
        raise


def _edited_line(label: str, fault_of: FaultOf) -> str:
    """Reads lines until one has no fault. The up arrow brings back one that had."""
    from prompt_toolkit import PromptSession
    from prompt_toolkit.output import create_output

    session: PromptSession[str] = PromptSession(f"{label}: ", output=create_output(sys.stderr))
    while True:
        answer = session.prompt().strip()
        fault = fault_of(answer)
        if fault is None:
            return answer
        click.echo(printable(fault), err=True)
