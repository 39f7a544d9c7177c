from pathlib import Path

import click

from builder.commands import options


@click.command()
@options.manifest
@options.out
@options.genes
@click.option("--species", multiple=True, metavar="TAXID", help="Build only this species. May be repeated.")
@options.allow_private_hosts
def build(manifest: Path, out: Path, genes: str | None, species: tuple[str, ...], allow_private_hosts: bool) -> int:
    """Validate a manifest and write its gesel database."""
    from builder.build import by_species, check_species, write_database
    from builder.provenance import built_files, describe
    from builder.staging import require_replaceable
    from validator.feedstock import Feedstock
    from validator.formats.output import print_report
    from validator.quoting import count, quote_place

    require_replaceable(out, built_files)
    feedstock = Feedstock.open(manifest, genes, allow_private_hosts=allow_private_hosts)
    entries = feedstock.manifest()
    outcome = check_species(feedstock, entries, species)
    print_report(outcome.report)
    if not outcome.report.ok:
        click.echo("Nothing was built.")
        return outcome.report.exit_status
    databases = by_species(outcome.collections)
    write_database(databases, describe(feedstock, entries, outcome.collections), out)
    total = sum(len(sets) for database in databases for _, sets in database.collections)
    click.echo(f"Built {count(total, 'set')} for {len(databases)} species in {quote_place(out)}.")
    return 0
