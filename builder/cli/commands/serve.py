"""Defines `feedstock serve`."""

from pathlib import Path

import click

from builder.cli import options


@click.command()
@options.database
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 picks a free one.",
)
def serve(folder: Path, port: int) -> None:
    """Show a database's search page on this machine, until Ctrl-C."""
    from builder.emblcd.layout import ENTRIES
    from builder.site.live_page import LivePage
    from builder.site.serve import HOST, make_preview
    from validator.core.quoting import quote_path

    server = make_preview(folder, port)
    url = f"http://{HOST}:{server.port}"
    advice = f"Serving {quote_path(folder)} at {url} until Ctrl-C.\n"
    if LivePage(folder).exists():
        advice += "Open that address in a browser for the search page. "
    advice += f'In another terminal, try\n\n  feedstock query {url} --text "*"'
    is_lookup_index = (folder / ENTRIES).exists()
    if not is_lookup_index:
        advice += (
            "\n\nor start Python, and point gesel's client at it. "
            "That never refreshes its cache, so give it an empty one:\n\n"
            "import os, tempfile\n"
            f'os.environ["GESEL_DATABASE_URL"] = os.environ["GESEL_GENE_URL"] = "{url}"\n'
            'os.environ["GESEL_CACHE_DIRECTORY"] = tempfile.mkdtemp()'
        )
    click.echo(advice)
    server.serve_forever()
