"""Defines the arguments and options that `validate` shares with other commands."""

import os
from functools import partial
from pathlib import Path

import click
from click.shell_completion import CompletionItem

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
TARGET = click.Path(path_type=Path)
DEFAULT_MANIFEST = "manifest.json"


def complete_path(
    _context: click.Context, _parameter: click.Parameter, typed: str
) -> list[CompletionItem]:
    """Has the shell offer paths for a value that may also be a link, and so is plain text."""
    return [CompletionItem(typed, type="file")]


def _default_manifest() -> str:
    context = click.get_current_context()
    is_completing = context.resilient_parsing
    if not os.path.exists(DEFAULT_MANIFEST) and not is_completing:
        raise click.UsageError(
            f"There is no {DEFAULT_MANIFEST} in this folder. "
            "Change to the feedstock's folder, or give the manifest's path.",
            context,
        )
    return DEFAULT_MANIFEST


def _as_taxids(
    _context: click.Context, _parameter: click.Parameter, value: str | tuple[str, ...] | None
) -> str | tuple[str, ...] | None:
    if value is None or value == ():
        return value
    from validator.genes.organisms import taxid_of

    return taxid_of(value) if isinstance(value, str) else tuple(map(taxid_of, value))


manifest = click.argument("manifest", type=FILE, default=_default_manifest, required=False)
genes = click.option(
    "--genes",
    metavar="DIR_OR_URL",
    shell_complete=complete_path,
    help="Where the gene files are. Default: the setting in feedstock.toml, else genes/ beside "
    "the manifest, else gesel's own release.",
)
offline = click.option(
    "--offline", is_flag=True, help="Use no network, and say what could not be checked."
)
allow_private_hosts = click.option(
    "--allow-private-hosts",
    is_flag=True,
    help="Allow downloads from loopback and private addresses.",
)
no_cache = click.option(
    "--no-cache", is_flag=True, help="Download every file afresh, and keep no copy."
)
species = partial(click.option, "--species", metavar="TAXID_OR_NAME", callback=_as_taxids)
some_species = species(multiple=True, help="Only this species. May be repeated.")
view = click.option(
    "--view", type=TARGET, metavar="FILE", help="Only what this alias file selects."
)
