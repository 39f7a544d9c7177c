"""Defines the arguments and options that several subcommands of `feedstock` share."""

import os
import re
from functools import partial
from pathlib import Path
from typing import Any

import click

from validator.cli.shared_options import DEFAULT_MANIFEST, TARGET, species
from validator.core.offline import needs_network

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _refuse_offline(context: click.Context, _parameter: click.Parameter, offline: bool) -> None:
    if offline and not context.resilient_parsing:
        raise needs_network(context.command_path)


class _OutFile(click.Path):
    """A file to write, which may not be one of a feedstock or a database."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if os.path.isfile(value):
            from builder.authoring.overwriting import require_spare

            require_spare(Path(value))
        return super().convert(value, param, ctx)


OUT_FILE = _OutFile(path_type=Path)
manifest_option = click.option(
    "--manifest",
    type=TARGET,
    default=DEFAULT_MANIFEST,
    show_default=True,
    metavar="FILE",
    help="The manifest.",
)
database = click.argument("folder", metavar="DIR", type=FOLDER)
local_only = click.option(
    "--offline", is_flag=True, help="Use no network, and stop if something must be downloaded."
)
never_offline = click.option(
    "--offline",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_refuse_offline,
    help="Stop before any request, since this command cannot work without the network.",
)
out = click.option("--out", required=True, type=TARGET, metavar="DIR", help="The folder to write.")


def _repository(
    _context: click.Context, _parameter: click.Parameter, value: str | None
) -> str | None:
    if value is None or re.fullmatch(r"[A-Za-z0-9_-]+/(?!\.+$)[A-Za-z0-9_.-]+", value):
        return value
    raise click.BadParameter("write it as OWNER/NAME, as in my-lab/feedstock.")


repo_option = partial(
    click.option,
    "--repo",
    metavar="OWNER/NAME",
    envvar="GITHUB_REPOSITORY",
    callback=_repository,
    help="The repository on GitHub. Default: $GITHUB_REPOSITORY.",
)
repo = repo_option(required=True)
optional_repo = repo_option()
# The Actions token may not ask GitHub who it is.
login = click.option(
    "--login",
    default="github-actions[bot]",
    show_default=True,
    metavar="NAME",
    help="The user that the token acts as.",
)
required_species = species(required=True, help="The NCBI taxonomy ID, or a name such as mouse.")
species_of_name = species(help="Needed if several species have this NAME.")
id_type = click.option(
    "--id", type=click.Choice(["entrez", "ensembl", "symbol"]), help="Default: detected."
)
license_ = click.option("--license", metavar="SPDX", help="The licence of the sets, as CC-BY-4.0.")
species_of_database = click.option(
    "--species", metavar="TAXID_OR_NAME", help="Needed if there are several."
)
some_collections = click.option(
    "--collection",
    "collections",
    multiple=True,
    metavar="TITLE",
    help="Only this collection. May be repeated.",
)
