"""Lets a command that needs a whole database in a folder take its URL or releases address too."""

from pathlib import Path
from typing import Any, NamedTuple

import click

from builder.cli.options import FOLDER
from validator.core.offline import require_local
from validator.core.terms import is_remote


class _FolderOrUrl(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return str(value if is_remote(str(value)) else FOLDER.convert(value, param, ctx))


FOLDER_OR_URL = _FolderOrUrl(file_okay=False)
argument = click.argument("path_or_url", metavar="DIR_OR_URL", type=FOLDER_OR_URL)


class AtHand(NamedTuple):
    """A database's folder, and its release's tag where that is known."""

    folder: Path
    tag: str = ""


def at_hand(path_or_url: str, offline: bool) -> AtHand:
    """Returns the folder itself, or a download that lasts until the command ends."""
    if not is_remote(path_or_url):
        return AtHand(Path(path_or_url))
    if offline:
        require_local(path_or_url)
    from builder.database.local_copy import local_copy
    from builder.database.store import Store
    from validator.core.quoting import quote_path

    store = Store(path_or_url)
    click.echo(f"Downloading {quote_path(store.path_or_url)}.", err=True)
    folder = click.get_current_context().with_resource(local_copy(store))
    return AtHand(folder, store.release.tag if store.release else "")
