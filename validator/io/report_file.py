"""Hands a report from one job of a workflow to the next."""

from pathlib import Path

from pydantic import ValidationError

from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.report import Report
from validator.io.marks import marked_encoding
from validator.io.writing import write_file


def save_report(report: Report, path: Path) -> None:
    """Writes the report as JSON."""
    write_file(path, report.model_dump_json(indent=2).encode() + b"\n")


def load_report(path: Path) -> Report:
    """Reads what `save_report` or `validate --format json` wrote."""
    try:
        data = path.read_bytes()
        return Report.model_validate_json(data.decode(marked_encoding(data) or "utf-8"))
    except (OSError, UnicodeError, ValidationError):
        hint = "Give the file that --out wrote in the step before."
        raise InputError(f"{quote_path(path)} is missing or is not a report.", hint) from None
