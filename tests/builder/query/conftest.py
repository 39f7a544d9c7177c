import pytest

from support.commands import run


@pytest.fixture(params=["database", "database URL", "emblcd", "emblcd URL"])
def publish(request, web, tmp_path):
    """Builds a feedstock, and returns the place to query, of each kind in turn."""

    def build(stock):
        folder = stock.build()
        if "emblcd" in request.param:
            run("export", "emblcd", folder, "--species", "9606", "--out", tmp_path / "index", status=0)
            folder = tmp_path / "index"
        return web.serve_folder(folder) if "URL" in request.param else folder

    return build
