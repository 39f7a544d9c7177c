"""Defines `feedstock query`."""

import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import IO, Any

import click

from builder.cli import options
from validator.cli import shared_options
from validator.core.offline import require_local


class _Query(click.Command):
    """Has the flags for a table too, unless a run has no use for them. They are slow to load."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = {flag for parameter in self.params for flag in parameter.opts}
        ctx.meta["is_plain"] = all(word in own for word in args if word.startswith("-"))
        return super().parse_args(ctx, args)

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        if ctx.meta.get("is_plain"):
            return super().get_params(ctx)
        return [*self.params, *_table_flags(), *super().get_params(ctx)[len(self.params) :]]


@cache
def _table_flags() -> list[click.Parameter]:
    from builder.cli.table_options import table_options

    return click.command("table")(table_options(lambda: None)).params


@click.command(cls=_Query)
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
@click.option(
    "--lists",
    metavar="FILE",
    shell_complete=shared_options.complete_path,
    help="A table of many lists, such as each cluster's markers, to test one by one. "
    "It is read as add reads it, with the flags from --layout on.",
)
@click.option("--enrich", is_flag=True, help="Rank by p-value, and give the false discovery rate.")
@click.option(
    "--background",
    metavar="coding|collection|database|FILE",
    shell_complete=shared_options.complete_path,
    help="The universe of --enrich. Best is a file of all the genes that you measured. "
    "Default: the protein-coding genes, where they are known and suit the list.",
)
@click.option(
    "--plot", type=options.OUT_FILE, metavar="FILE", help="Save a dot plot, as .svg, .pdf or .png."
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
    help="Sets to show for each list; 0 for all.",
)
@click.option(
    "--format", "output_format", type=click.Choice(["table", "json", "tsv"]), default="table"
)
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
    lists: str | None,
    enrich: bool,
    plot: Path | None,
    background: str | None,
    collections: tuple[str, ...],
    min_size: int,
    max_size: int | None,
    text: str | None,
    name: str | None,
    members: bool,
    species: str | None,
    limit: int,
    output_format: str,
    gene_files: str | None,
    offline: bool,
    **how: Any,
) -> None:
    """Find sets by genes, words or name.

    It searches a database or an EMBLCD export. A repository's releases address stands for its
    newest release.

    Letter case is ignored, and * and ? are wildcards.
    """
    from builder.analysis.asking import Table, ask, with_background
    from builder.analysis.showing import output
    from builder.query.gene_list import read_gene_list
    from builder.query.records import Question

    how = {flag: value for flag, value in how.items() if value not in (None, ())}
    if how and lists is None:
        raise click.UsageError("The flags for a table, such as --keep and --top, need --lists.")
    if plot:
        from builder.analysis.plot import dot_plot, require_drawable, save

        if not enrich:
            raise click.UsageError("--plot shows a test, so it needs --enrich.")
        require_drawable(plot)
    if offline:
        require_local(path_or_url, gene_files)
    question = Question(genes, text, name, limit, members, enrich, collections=collections)
    question = replace(
        question, min_size=min_size, max_size=max_size, with_all_significant=bool(plot)
    )
    question = with_background(question, background)
    if enrich and not (genes or gene_file or lists or sys.stdin.isatty()):
        gene_file = sys.stdin.buffer
    if gene_file:
        question = replace(question, genes=[*genes, read_gene_list(gene_file)])
    table = None if lists is None else Table(sys.stdin.buffer if lists == "-" else lists, how)
    answers = ask(path_or_url, species, gene_files, question, table)
    if plot:
        save(dot_plot(answers.each), plot)
    results, notes = output(answers, question, output_format)
    for note in notes:
        click.echo(note, err=True)
    click.echo(results)
