"""Prints a report in the format that was asked for."""

import json

import click

from validator.formats import text
from validator.report import Report


def as_json(value: object) -> str:
    """Safe in a runner's log too, which obeys ##[ anywhere. That can occur only inside a string."""
    return json.dumps(value, indent=2).replace("##[", "##\\u005b")


def print_report(report: Report, layout: str = "text") -> None:
    click.echo(as_json(report.model_dump()) if layout == "json" else text.render(report))
