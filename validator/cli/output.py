"""Prints a report in the format that was asked for."""

import os

import click

from validator.cli.colours import coloured
from validator.core.report import Report
from validator.render import annotations, markdown, sarif, text
from validator.render.json_text import as_json


def print_report(report: Report, layout: str = "text") -> None:
    """Prints a report on standard output, in one of the layouts of `validate --format`."""
    if layout == "json":
        click.echo(as_json(report.model_dump()))
    elif layout == "sarif":
        click.echo(as_json(sarif.render(report)))
    elif layout == "markdown":
        click.echo(markdown.render(report))
    elif layout == "github":
        _print_for_github(report)
    else:
        click.echo(text.render(report, coloured))
        # Standard output ends with the verdict, which a script may read from its last line.
        if advice := text.fix_advice(report):
            click.echo(advice, err=True)


def print_briefly(report: Report, explain: bool = False) -> None:
    """Prints the report on one new entry. `explain` lists every unknown or guessed identifier."""
    if explain:
        click.echo("".join(map(text.identifiers, report.collections)), nl=False)
    click.echo(
        text.render_briefly(report, coloured) if report.ok else text.render(report, coloured)
    )


def print_every_finding(report: Report) -> None:
    """Prints a report as text, however many of its findings are alike."""
    click.echo(text.render(report, coloured, grouped=False))


def _print_for_github(report: Report) -> None:
    for command in annotations.commands(report):
        click.echo(command)
    # GitHub shows only a few annotations, and the last of them sends the reader to the log.
    print_every_finding(report)
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with open(summary, "a", encoding="utf-8") as file:
            print(markdown.render(report), file=file)
