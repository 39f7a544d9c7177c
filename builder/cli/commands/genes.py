from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.required_species
@click.option(
    "--gene-info", metavar="FILE_OR_URL", help="NCBI's gene_info, of one species or of all."
)
@click.option("--gene2ensembl", metavar="FILE_OR_URL", help="NCBI's gene2ensembl.")
@click.option(
    "--ensembl", metavar="FILE_OR_URL", help="An Ensembl BioMart export, or Ensembl's entrez.tsv."
)
@click.option("--orgdb", type=options.FILE, help="The SQLite file of a Bioconductor OrgDb package.")
@options.out
@options.allow_private_hosts
@options.no_cache
def genes(
    species: str,
    gene_info: str | None,
    gene2ensembl: str | None,
    ensembl: str | None,
    orgdb: Path | None,
    out: Path,
    allow_private_hosts: bool,
    no_cache: bool,
) -> None:
    """Write a species' gene files from NCBI, Ensembl or Bioconductor annotation."""
    if not (gene_info or ensembl or orgdb):
        raise click.UsageError("Give at least one of --gene-info, --ensembl and --orgdb.")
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
    click.echo(
        f"Wrote {count(len(found), 'gene')} of species {organisms.label(species)} to {quote_path(out)}."
    )
    for kind, words in (
        ("entrez", "an Entrez ID"),
        ("ensembl", "an Ensembl ID"),
        ("symbol", "a symbol"),
    ):
        click.echo(f"  {sum(bool(getattr(gene, kind)) for gene in found):,} with {words}")
