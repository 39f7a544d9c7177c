"""Refuses, in the same words for every command, work that cannot be done offline."""

from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.core.terms import is_remote


def needs_network(what: str, otherwise: str = "") -> InputError:
    """Returns the error for `what`. `otherwise` is a way to do without the network, if any."""
    remedy = "Run again without --offline"
    if otherwise:
        remedy += f", or {otherwise}"
    return InputError(f"{what} needs the network, but --offline was given.", f"{remedy}.")


def require_local(*paths_or_urls: str | None) -> None:
    """Refuses the first of these that is a link."""
    for path_or_url in paths_or_urls:
        if path_or_url and is_remote(path_or_url):
            raise needs_network(
                f"Reading {quote_path(path_or_url)}", "give the path of a copy on this machine"
            )


def require_local_genes(path_or_url: str) -> None:
    """Refuses gene files that are at a link."""
    if is_remote(path_or_url):
        raise needs_network(
            f"Reading the gene files at {quote_path(path_or_url)}",
            "give --genes a folder on this machine",
        )
