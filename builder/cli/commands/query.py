"""Defines `feedstock query`."""

import sys
from typing import IO

import click

from builder.cli import options
from validator.core.offline import require_local


@click.command()
@click.argument("path_or_url", metavar="DIR_OR_URL", shell_complete=options.complete_path)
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
    help="A text file of genes, or - for standard input.",
)
@click.option("--enrich", is_flag=True, help="Rank by p-value, and give the false discovery rate.")
@click.option("--text", help="Words that must all occur.")
@click.option("--name", help="A set's whole name.")
@click.option("--members", is_flag=True, help="Show the genes of each set.")
@click.option(
    "--species", metavar="TAXID", callback=options.taxid, help="Needed if there are several."
)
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
    shell_complete=options.complete_path,
    help="The gene files, if they are kept elsewhere. Their synonyms explain outdated symbols.",
)
@options.local_only
def query(
    path_or_url: str,
    genes: tuple[str, ...],
    gene_file: IO[bytes] | None,
    enrich: bool,
    text: str | None,
    name: str | None,
    members: bool,
    species: str | None,
    limit: int,
    layout: str,
    gene_files: str | None,
    offline: bool,
) -> None:
    """Find sets in a database or an EMBLCD export, by genes, words or name.

    Letter case is ignored, and * and ? are wildcards.
    """
    from builder.query.asked_genes import WORD
    from builder.query.gene_list import read_gene_list

    asked = [value for value in genes if WORD.search(value)]
    if enrich and not (asked or gene_file):
        if sys.stdin.isatty() or genes:
            raise click.UsageError("--enrich needs genes, from --gene or --gene-file.")
        gene_file = sys.stdin.buffer
    if gene_file:
        asked += read_gene_list(gene_file)
    if not asked and text is None and name is None:
        raise click.UsageError("Say what to look for, with --gene, --text or --name.")
    if offline:
        require_local(path_or_url, gene_files)
    from builder.query import table, tsv
    from builder.query.damage import damage_explained
    from builder.query.json_fields import json_fields
    from builder.query.locate import open_index
    from builder.query.search import Question, search
    from builder.query.synonyms import Synonyms
    from validator.render.json_text import as_json

    with damage_explained(path_or_url):
        index = open_index(path_or_url, species, gene_files)
        synonyms = Synonyms(gene_files or path_or_url, index.species)
        answer = search(index, synonyms, Question(asked, text, name, limit, members, enrich))
    if layout == "tsv":
        wanted = {"overlap": asked, "pvalue": enrich, "fdr": enrich, "members": members}
        click.echo(tsv.render(answer, {column for column, given in wanted.items() if given}))
        for note in table.gene_notes(answer):
            click.echo(note, err=True)
        if len(answer.sets) < answer.total:
            click.echo(f"{answer.total:,} sets fit. --limit 0 gives them all.", err=True)
    else:
        click.echo(as_json(json_fields(answer)) if layout == "json" else table.render(answer))
