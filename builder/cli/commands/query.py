"""Defines `feedstock query`."""

import os
import sys
from dataclasses import replace
from typing import IO

import click

from builder.cli import options
from validator.cli import shared_options
from validator.core.offline import require_local


@click.command()
@click.argument("path_or_url", metavar="DIR_OR_URL", shell_complete=shared_options.complete_path)
@click.option(
    "--gene",
    "genes",
    multiple=True,
    help="Symbols or IDs, spelled as in a GMT file, with commas between. "
    "Sets with more of them come first.",
)
@click.option(
    "--gene-file",
    type=click.File("rb"),
    metavar="FILE",
    help="A list or a table of genes, or - for standard input.",
)
@click.option("--enrich", is_flag=True, help="Rank by p-value, and give the false discovery rate.")
@click.option(
    "--background",
    metavar="coding|collection|database|FILE",
    shell_complete=shared_options.complete_path,
    help="The universe of --enrich. Best is a file of all the genes that you measured. "
    "Default: the protein-coding genes, where they are known and suit the list.",
)
@options.some_collections
@click.option(
    "--min-size",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Only sets of N genes or more.",
)
@click.option(
    "--max-size", type=click.IntRange(0), metavar="N", help="Only sets of N genes or fewer."
)
@click.option("--text", help="Words that must all occur.")
@click.option("--name", help="A set's whole name.")
@click.option("--members", is_flag=True, help="Show the genes of each set.")
@options.species_of_database
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=10,
    show_default=True,
    help="Sets to show; 0 for all.",
)
@click.option("--format", "layout", type=click.Choice(["table", "json", "tsv"]), default="table")
@click.option(
    "--genes",
    "gene_files",
    metavar="DIR_OR_URL",
    shell_complete=shared_options.complete_path,
    help="The gene files, if they are kept elsewhere. Their synonyms explain outdated symbols.",
)
@options.local_only
def query(
    path_or_url: str,
    genes: tuple[str, ...],
    gene_file: IO[bytes] | None,
    enrich: bool,
    background: str | None,
    collections: tuple[str, ...],
    min_size: int,
    max_size: int | None,
    text: str | None,
    name: str | None,
    members: bool,
    species: str | None,
    limit: int,
    layout: str,
    gene_files: str | None,
    offline: bool,
) -> None:
    """Find sets by genes, words or name.

    It searches a database or an EMBLCD export. A repository's releases address stands for its
    newest release.

    Letter case is ignored, and * and ? are wildcards.
    """
    from builder.query.asked_genes import WORD
    from builder.query.gene_list import read_gene_list

    if background is not None and not enrich:
        raise click.UsageError("--background is the universe of a test, so it needs --enrich.")
    if max_size is not None and min_size > max_size:
        raise click.UsageError("--min-size cannot be more than --max-size.")
    background_genes = _own_background(background)
    asked = [value for value in genes if WORD.search(value)]
    if enrich and not (asked or gene_file):
        if sys.stdin.isatty() or genes:
            raise click.UsageError("--enrich needs genes, from --gene or --gene-file.")
        gene_file = sys.stdin.buffer
    if gene_file:
        asked.append(read_gene_list(gene_file))
    if not (asked or collections) and text is None and name is None:
        raise click.UsageError("Say what to look for, with --gene, --text or --name.")
    if offline:
        require_local(path_or_url, gene_files)
    from builder.database.damage import damage_explained
    from builder.query import table, tsv
    from builder.query.json_fields import json_fields
    from builder.query.locate import open_index
    from builder.query.records import Question
    from builder.query.search import search
    from builder.query.summary import release_note, summary
    from builder.query.synonyms import Synonyms
    from validator.render.json_text import as_json

    question = Question(
        asked,
        text,
        name,
        limit,
        members,
        enrich,
        background=None if background_genes else background,
        background_genes=background_genes,
        collections=collections,
        min_size=min_size,
        max_size=max_size,
    )
    with damage_explained(path_or_url):
        index = open_index(path_or_url, species, gene_files)
        searched = index.release.address if index.release else path_or_url
        synonyms = Synonyms(gene_files or searched, index.species)
        answer = replace(search(index, synonyms, question), release=index.release)
    if layout == "tsv":
        wanted = {"overlap": asked, "pvalue": enrich, "fdr": enrich, "members": members}
        wanted["size_in_universe"] = bool(answer.universe and answer.universe.cuts_sets)
        click.echo(tsv.render(answer, {column for column, given in wanted.items() if given}))
        for note in [*summary(answer), *table.gene_notes(answer), *release_note(answer)]:
            click.echo(note, err=True)
        if len(answer.sets) < answer.total:
            click.echo(f"{answer.total:,} sets fit. --limit 0 gives them all.", err=True)
    else:
        click.echo(as_json(json_fields(answer)) if layout == "json" else table.render(answer))


def _own_background(background: str | None) -> str | None:
    """Returns the text of the file that --background names, unless it names a kind of universe."""
    from builder.query.gene_list import read_gene_list
    from builder.query.universe import KINDS
    from validator.core.quoting import listing, quote_path

    if background is None or background in KINDS:
        return None
    if not os.path.exists(background) or os.path.isdir(background):
        raise click.BadParameter(
            f"there is no file {quote_path(background)}. "
            f"Give a file of genes, or {listing(KINDS, last='or')}.",
            param_hint="--background",
        )
    with open(background, "rb") as file:
        return read_gene_list(file, "The background")
