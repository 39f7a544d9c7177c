"""Defines `feedstock serve`."""

import click

from builder.cli import databases, options


@click.command()
@databases.argument
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 picks a free one.",
)
@options.local_only
def serve(path_or_url: str, port: int, offline: bool) -> None:
    """Show a database's search page on this machine, until Ctrl-C."""
    from builder.emblcd.layout import ENTRIES
    from builder.site.live_page import LivePage
    from builder.site.serve import HOST, make_preview
    from validator.core.quoting import quote_path

    folder = databases.at_hand(path_or_url, offline).folder
    server = make_preview(folder, port)
    url = f"http://{HOST}:{server.port}"
    advice = f"Serving {quote_path(path_or_url)} at {url} until Ctrl-C.\n"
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
