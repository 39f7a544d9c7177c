"""Defines `feedstock genes`."""

from functools import partial
from pathlib import Path

import click

from builder.cli import options
from validator.core.offline import require_local

_table = partial(click.option, metavar="FILE_OR_URL", shell_complete=options.complete_path)


@click.command()
@options.required_species
@_table("--gene-info", help="NCBI's gene_info, of one species or of all.")
@_table("--gene2ensembl", help="NCBI's gene2ensembl.")
@_table("--ensembl", help="An Ensembl BioMart export, or Ensembl's entrez.tsv.")
@click.option("--orgdb", type=options.FILE, help="The SQLite file of a Bioconductor OrgDb package.")
@options.out
@options.local_only
@options.allow_private_hosts
@options.no_cache
def genes(
    species: str,
    gene_info: str | None,
    gene2ensembl: str | None,
    ensembl: str | None,
    orgdb: Path | None,
    out: Path,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> None:
    """Write a species' gene files from NCBI, Ensembl or Bioconductor annotation."""
    if not (gene_info or ensembl or orgdb):
        raise click.UsageError("Give at least one of --gene-info, --ensembl and --orgdb.")
    if offline:
        require_local(gene_info, gene2ensembl, ensembl)
    from builder.annotation.make import collect, write_genes
    from validator.core.quoting import count, quote_path
    from validator.genes import organisms

    found = collect(
        species,
        orgdb=orgdb,
        gene_info=gene_info,
        gene2ensembl=gene2ensembl,
        ensembl=ensembl,
        allow_private_hosts=allow_private_hosts,
        no_cache=no_cache,
    )
    write_genes(species, found, out)
    label = organisms.label(species)
    click.echo(f"Wrote {count(len(found), 'gene')} of species {label} to {quote_path(out)}.")
    click.echo(f"  {sum(1 for gene in found if gene.entrez):,} with an Entrez ID")
    click.echo(f"  {sum(1 for gene in found if gene.ensembl):,} with an Ensembl ID")
    click.echo(f"  {sum(1 for gene in found if gene.symbol):,} with a symbol")
