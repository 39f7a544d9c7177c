"""Defines `feedstock import go` and `feedstock import msigdb`."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from builder.cli import options
from builder.cli.groups import SuggestingGroup
from builder.importers.go.evidence import EVIDENCE_CODES
from builder.importers.imported import SizeBounds
from validator.cli import shared_options
from validator.core.quoting import count, listing, printable, quote, quote_path

if TYPE_CHECKING:
    from builder.authoring.importing import FinishedImport, ImportedEntry
    from validator.manifest.feedstock import Feedstock

_text_file = partial(
    click.option, metavar="FILE_OR_URL", shell_complete=shared_options.complete_path
)
_size = partial(click.option, type=click.IntRange(min=1), metavar="N")
_SHARED_OPTIONS = [
    click.option("--maintainer", help="Who looks after the sets. Needed the first time."),
    _size("--min-size", default=1, help="Leave out sets with fewer genes."),
    _size("--max-size", help="Leave out sets with more genes."),
    options.manifest_option,
    shared_options.genes,
    options.local_only,
    shared_options.allow_private_hosts,
    shared_options.no_cache,
]


def _shared_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SHARED_OPTIONS):
        command = option(command)
    return command


def _evidence_codes(
    _context: click.Context, _parameter: click.Parameter, values: tuple[str, ...]
) -> frozenset[str]:
    codes = frozenset(" ".join(values).replace(",", " ").upper().split())
    if unknown := sorted(codes - set(EVIDENCE_CODES)):
        known = listing(EVIDENCE_CODES, len(EVIDENCE_CODES))
        raise click.BadParameter(f"{quote(unknown[0])} is no evidence code. They are {known}.")
    return codes


@click.group("import", cls=SuggestingGroup)
def import_() -> None:
    """Add or renew collections from the Gene Ontology or MSigDB."""


@import_.command()
@options.required_species
@click.option("--orgdb", type=shared_options.FILE, help="Annotations: the SQLite file of an OrgDb.")
@_text_file("--gene2go", help="Annotations: NCBI's gene2go, of one species or of all.")
@_text_file("--gaf", help="Annotations: a GO annotation file.")
@click.option("--godb", type=shared_options.FILE, help="The ontology: the SQLite file of GO.db.")
@_text_file("--obo", help="The ontology: an OBO file, such as go-basic.obo.")
@click.option("--propagate", is_flag=True, help="Give each term the genes of the terms below it.")
@click.option(
    "--exclude-evidence",
    multiple=True,
    metavar="CODES",
    callback=_evidence_codes,
    help="Leave out annotations with these evidence codes, as in IEA,ND.",
)
@click.option(
    "--branch",
    type=click.Choice(["process", "function", "component"]),
    help="Only this one of GO's three branches.",
)
@click.option(
    "--id",
    "id_type",
    type=click.Choice(["entrez", "ensembl"]),
    help="The IDs to take from an OrgDb. Default: entrez.",
)
@click.option("--name", help="The collection to make or update. Default: go, or go-BRANCH.")
@click.option("--title", help="Unique within the species.")
@_shared_options
def go(species: str, **flags: Any) -> None:
    """Make a set of each Gene Ontology term.

    It takes one source of annotations and one ontology.

    Run it again to update the collection. Nothing is written unless the sets pass.
    """
    _require_one(flags, "orgdb", "gene2go", "gaf")
    _require_one(flags, "godb", "obo")
    if flags["id_type"] and not flags["orgdb"]:
        raise click.UsageError("--id goes only with --orgdb. Leave it out.")
    from builder.authoring.import_sources import import_go
    from builder.importers.go.collection import Selection
    from builder.importers.go.sources import GoSources

    files = {name: flags[name] for name in ("godb", "obo", "orgdb", "gene2go", "gaf")}
    sources = GoSources(**files, id_type=flags["id_type"] or "entrez")
    selection = Selection(
        flags["propagate"], flags["exclude_evidence"], flags["branch"], _bounds(flags)
    )
    _run(flags, lambda feedstock, stated: import_go(feedstock, species, sources, selection, stated))


@import_.command()
@click.argument("archive", metavar="ZIP_OR_URL", shell_complete=shared_options.complete_path)
@_shared_options
def msigdb(archive: str, **flags: Any) -> None:
    """Add the collections of MSigDB whose licences allow it.

    It takes MSigDB's zip for human or mouse.

    Run it again to update them. Nothing is written unless they all pass.
    """
    from builder.authoring.import_sources import import_msigdb

    bounds = _bounds(flags)
    _run(flags, lambda feedstock, stated: import_msigdb(feedstock, archive, bounds, stated))


def _require_one(flags: dict[str, Any], *names: str) -> None:
    if sum(1 for name in names if flags[name]) != 1:
        raise click.UsageError(f"Give exactly one of {listing(f'--{name}' for name in names)}.")


def _bounds(flags: dict[str, Any]) -> SizeBounds:
    if flags["max_size"] and flags["max_size"] < flags["min_size"]:
        raise click.UsageError("--max-size must not be less than --min-size.")
    return SizeBounds(flags["min_size"], flags["max_size"])


def _run(
    flags: dict[str, Any], work: Callable[["Feedstock", dict[str, str]], "FinishedImport"]
) -> None:
    """Opens the feedstock, does the import with the fields that the flags state, and reports."""
    from validator.cli.output import print_report
    from validator.core.refusal import RefusedError
    from validator.manifest.feedstock import Feedstock

    network = {name: flags[name] for name in ("offline", "allow_private_hosts", "no_cache")}
    feedstock = Feedstock.open(flags["manifest"], flags["genes"], **network)
    fields = ("maintainer", "title", "name")
    stated = {name: flags[name] for name in fields if flags.get(name) is not None}
    try:
        finished = work(feedstock, stated)
    except RefusedError as refusal:
        print_report(refusal.report)
        raise
    print_report(finished.report)
    for entry in finished.entries:
        _print_entry(entry)
    if finished.files:
        click.echo(f"Commit {listing(map(quote_path, finished.files))}, and open a pull request.")
    else:
        click.echo("Nothing was written.")


def _print_entry(entry: "ImportedEntry") -> None:
    from builder.cli.change_display import change_lines

    if entry.old_origin is None:
        click.echo(f"Added {quote(entry.title)}, with {count(entry.sets, 'set')}.")
        click.echo(f"  {printable(entry.origin)}")
        return
    if not entry.is_changed:
        click.echo(f"{quote(entry.title)} is up to date.")
        return
    click.echo(f"Updated {quote(entry.title)}.")
    if entry.old_origin != entry.origin:
        click.echo(f"  Before: {printable(entry.old_origin or 'no version')}")
        click.echo(f"  Now:    {printable(entry.origin)}")
    if entry.changes is None:
        reason = printable(entry.obstacle)
        click.echo(f"  The old version cannot be had, so the sets were not compared. {reason}")
    else:
        for line in change_lines(entry.changes):
            click.echo(f"  {line}")
