"""Prints a report in the format that was asked for."""

import os

import click

from validator.core.report import Report
from validator.render import annotations, markdown, sarif, text
from validator.render.json_text import as_json


def print_report(report: Report, layout: str = "text") -> None:
    if layout == "json":
        click.echo(as_json(report.model_dump()))
    elif layout == "sarif":
        click.echo(as_json(sarif.render(report)))
    elif layout == "markdown":
        click.echo(markdown.render(report))
    elif layout == "github":
        click.echo("\n".join([*annotations.commands(report), text.render(report)]))
        if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
            with open(summary, "a", encoding="utf-8") as file:
                print(markdown.render(report), file=file)
    else:
        click.echo(text.render(report))
