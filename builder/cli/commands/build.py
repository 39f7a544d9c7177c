from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.manifest
@options.out
@options.genes
@options.some_species
@options.view
@options.allow_private_hosts
@options.no_cache
def build(
    manifest: Path,
    out: Path,
    genes: str | None,
    species: tuple[str, ...],
    view: Path | None,
    allow_private_hosts: bool,
    no_cache: bool,
) -> int:
    """Validate a manifest and write its gesel database."""
    from builder.cli.output import print_report
    from builder.database.build import by_species, write_database
    from builder.database.provenance import built_files, describe
    from builder.database.staging import require_replaceable
    from validator.core.quoting import count, quote, quote_path
    from validator.engine import check, of_species
    from validator.manifest.feedstock import Feedstock

    require_replaceable(out, built_files)
    feedstock = Feedstock.open(
        manifest, genes, allow_private_hosts=allow_private_hosts, no_cache=no_cache
    )
    entries = feedstock.manifest()
    if view:
        from builder.views.evaluate import check_view

        checked, databases, about_view = check_view(feedstock, entries, view, species)
    else:
        checked = check(
            feedstock, entries, wanted=of_species(entries, species), repeated_sets=False
        )
        databases, about_view = by_species(checked.collections), {}
    print_report(checked.report)
    if not checked.report.ok:
        click.echo("Nothing was built.")
        return checked.report.exit_status
    provenance = describe(feedstock, entries, checked.collections)
    write_database(databases, provenance | ({"view": about_view} if view else {}), out)
    total = sum(len(sets) for database in databases for _, sets in database.collections)
    what = f"the view {quote(about_view['title'], 400)}" if view else f"{len(databases)} species"
    click.echo(f"Built {count(total, 'set')} for {what} in {quote_path(out)}.")
    return 0
