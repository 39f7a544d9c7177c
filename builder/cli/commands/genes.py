"""Defines `feedstock genes`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from builder.cli import options
from validator.cli import shared_options
from validator.core.offline import require_local

if TYPE_CHECKING:
    from validator.core.difference import Difference
    from validator.genes.orthologs import Orthologs
    from validator.manifest.feedstock import Feedstock

_table = partial(click.option, metavar="FILE_OR_URL", shell_complete=shared_options.complete_path)


@click.command()
@options.required_species
@_table("--gene-info", help="NCBI's gene_info, of one species or of all.")
@_table("--gene2ensembl", help="NCBI's gene2ensembl.")
@_table("--gene-history", help="NCBI's gene_history, so that replaced Entrez IDs are mapped.")
@_table("--ensembl", help="An Ensembl BioMart export, or Ensembl's entrez.tsv.")
@_table("--uniprot", help="UniProt's idmapping_selected.tab, so that add can read accessions.")
@_table("--orthologs", help="HCOP's file or NCBI's gene_orthologs, for the setting orthologs.")
@click.option(
    "--orgdb", type=shared_options.FILE, help="The SQLite file of a Bioconductor OrgDb package."
)
@click.option(
    "--ncbi-url",
    default="https://ftp.ncbi.nlm.nih.gov/gene/DATA",
    show_default=True,
    metavar="URL",
    help="NCBI's folder of gene data, or a mirror of it.",
)
@click.option(
    "--out",
    type=shared_options.TARGET,
    metavar="DIR",
    help="The folder to write. Default: the feedstock's gene folder.",
)
@options.manifest_option
@click.option(
    "--force", is_flag=True, help="Replace gene files even if a type of identifier is lost."
)
@options.local_only
@shared_options.allow_private_hosts
@shared_options.no_cache
def genes(
    species: str,
    gene_info: str | None,
    gene2ensembl: str | None,
    gene_history: str | None,
    ensembl: str | None,
    uniprot: str | None,
    orthologs: str | None,
    orgdb: Path | None,
    ncbi_url: str,
    out: Path | None,
    manifest: Path,
    force: bool,
    offline: bool,
    allow_private_hosts: bool,
    no_cache: bool,
) -> None:
    """Write a species' gene files.

    They come from NCBI's, Ensembl's or Bioconductor's annotation.

    Without --gene-info, --ensembl or --orgdb, a common organism's gene_info is downloaded.
    But --orthologs alone leaves the gene files as they are, if there are any.
    """
    from builder.annotation.inputs import SOURCE_LIMITS
    from builder.annotation.make import collect
    from builder.annotation.ncbi_paths import gene_info_of
    from builder.annotation.write import gene_folder
    from builder.authoring.renew_genes import read_orthologs_for, write_genes, write_orthologs
    from builder.database.gene_files import CODING
    from validator.core.quoting import count, quote_path
    from validator.genes import organisms
    from validator.genes.library import GeneLibrary
    from validator.io.sources import Network
    from validator.manifest.feedstock import Feedstock

    folder_notes: list[str] = []
    if out is None:
        if not manifest.is_file():
            raise click.UsageError(
                f"There is no {quote_path(manifest)}. "
                "Change to the feedstock's folder, or give --out."
            )
        out, folder_notes = gene_folder(manifest, species)
    network = Network(SOURCE_LIMITS, offline, allow_private_hosts, no_cache)
    feedstock = pairs = None
    if manifest.is_file():
        feedstock = Feedstock.open(manifest, None, offline, allow_private_hosts, no_cache)
    label = organisms.label(species)
    is_found = not (gene_info or ensembl or orgdb)
    if orthologs:
        if offline:
            require_local(orthologs)
        pairs = read_orthologs_for(species, orthologs, out, feedstock, network)
        is_alone = is_found and not (gene2ensembl or gene_history or uniprot)
        if is_alone and species in GeneLibrary(out.as_posix(), network).listed_species():
            effect = write_orthologs(species, pairs, out, feedstock)
            wrote = f"Wrote {count(len(pairs), 'ortholog')} of species {label}"
            click.echo(f"{wrote} to {quote_path(out)}.")
            _say_effect(effect)
            _say(_setting_notes(species, pairs, feedstock))
            return
    if is_found:
        gene_info = gene_info_of(species, ncbi_url)
    if offline:
        require_local(gene_info, gene2ensembl, gene_history, ensembl, uniprot)
    if is_found:
        click.echo(f"Reading {gene_info}", err=True)
    found, notes, sources = collect(
        species,
        {
            "--orgdb": str(orgdb) if orgdb else None,
            "--gene-info": gene_info,
            "--gene2ensembl": gene2ensembl,
            "--ensembl": ensembl,
            "--gene-history": gene_history,
            "--uniprot": uniprot,
        },
        network,
    )
    _say(notes)
    written, effect = write_genes(species, found, sources, out, feedstock, force, pairs)
    click.echo(f"Wrote {count(len(found), 'gene')} of species {label} to {quote_path(out)}.")
    click.echo(f"  {sum(1 for gene in found if gene.entrez):,} with an Entrez ID")
    click.echo(f"  {sum(1 for gene in found if gene.ensembl):,} with an Ensembl ID")
    click.echo(f"  {sum(1 for gene in found if gene.symbol):,} with a symbol")
    if gene_history:
        click.echo(f"  {sum(1 for gene in found if gene.history):,} with a replaced Entrez ID")
    if with_accessions := sum(1 for gene in found if gene.accessions):
        click.echo(f"  {with_accessions:,} with a UniProt accession or a database ID")
    if coding := sum(1 for gene in found if CODING in gene.biotype):
        click.echo(f"  {coding:,} that code for a protein")
    if pairs:
        click.echo(f"  {count(len(pairs), 'ortholog')}")
    _say_effect(effect)
    _say([*written.losses, *folder_notes, *_setting_notes(species, pairs, feedstock)])


def _setting_notes(
    species: str, pairs: "Orthologs | None", feedstock: "Feedstock | None"
) -> list[str]:
    if not pairs or (feedstock and species in feedstock.settings.orthologs):
        return []
    others = ", ".join(sorted({f'"{pair.other_species}"' for pair in pairs.pairs}))
    return [f'To use them, put orthologs = {{ "{species}" = [{others}] }} into feedstock.toml.']


def _say_effect(effect: "Difference") -> None:
    from validator.render.difference import as_text

    if effect.collections:
        click.echo(f"The new files change these sets:\n{as_text(effect)}")


def _say(notes: list[str]) -> None:
    for note in notes:
        click.echo(f"note: {note}", err=True)
