"""Arguments and options that several commands share."""

import re
from pathlib import Path

import click

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
TARGET = click.Path(path_type=Path)

manifest = click.argument("manifest", type=FILE)
genes = click.option(
    "--genes",
    metavar="DIR_OR_URL",
    help="Where the gene files are. Default: the setting in feedstock.toml, else genes/ beside the manifest, "
    "else gesel's own release.",
)
offline = click.option("--offline", is_flag=True, help="Use no network, and say what could not be checked.")
allow_private_hosts = click.option(
    "--allow-private-hosts", is_flag=True, help="Allow downloads from loopback and private addresses."
)
out = click.option("--out", required=True, type=TARGET, metavar="DIR", help="The folder to write.")


def taxid(_context: click.Context, _parameter: click.Parameter, value: str | None) -> str | None:
    if value is None or re.fullmatch("[1-9][0-9]*", value):
        return value
    from validator.organisms import suggestion

    raise click.BadParameter(f"it must be an NCBI taxonomy ID. {suggestion(value)}")
