"""Defines `validator.validate`, the way in for notebooks and scripts."""

import os
from pathlib import Path

from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.report import Report
from validator.engine import Base, check
from validator.manifest.feedstock import Feedstock


def validate(
    path: str | os.PathLike[str] = "manifest.json",
    *,
    genes: str | os.PathLike[str] | None = None,
    base: str | os.PathLike[str] | None = None,
    offline: bool = False,
    strict: bool = False,
    allow_private_hosts: bool = False,
    no_cache: bool = False,
) -> Report:
    """Checks a manifest and every GMT file that it lists, and returns the report.

    What is wrong with the feedstock is a finding in the report, and raises nothing.

    Args:
        path: The manifest.
        genes: The folder or URL of the gene files, in place of the feedstock's own.
        base: An earlier manifest. Only what the change from it can affect is judged.
        offline: Use no network, and note in the report what could not be checked.
        strict: Fail on warnings too.
        allow_private_hosts: Allow downloads from loopback and private addresses.
        no_cache: Download every file afresh, and keep no copy.

    Raises:
        InputError: `path` or `base` is not a file.
    """
    feedstock = open_feedstock(
        path, genes, offline=offline, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    earlier = None if base is None else Base(feedstock.manifest(_manifest_file(base)))
    return check(feedstock, feedstock.manifest(), base=earlier, strict=strict).report


def open_feedstock(
    path: str | os.PathLike[str],
    genes: str | os.PathLike[str] | None,
    *,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> Feedstock:
    """Opens the feedstock that the arguments of a public function name."""
    return Feedstock.open(
        _manifest_file(path),
        None if genes is None else os.fspath(genes),
        offline=offline,
        allow_private_hosts=allow_private_hosts,
        no_cache=no_cache,
    )


def _manifest_file(path: str | os.PathLike[str]) -> Path:
    file = Path(path)
    if file.is_dir() or not file.exists():
        raise InputError(
            f"There is no file {quote_path(os.fspath(path))}.",
            "Give the path of a manifest, such as my-feedstock/manifest.json.",
        )
    return file
