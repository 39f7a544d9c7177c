import threading

import pytest
import requests

from builder.site.serve import make_preview

from support.commands import run
from support.stock import contents, write

BROWSER = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}


@pytest.fixture
def server(stock):
    server = make_preview(stock.add().build(), 0)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()


def test_ranges_and_cors_on_loopback(stock, server):
    url = f"http://127.0.0.1:{server.port}"
    part = requests.get(f"{url}/9606_sets.tsv", headers={"Range": "bytes=2-4"})
    assert (part.status_code, part.content, part.headers["Access-Control-Allow-Origin"]) == (206, "ÏV".encode(), "*")
    assert requests.options(f"{url}/9606_sets.tsv").headers["Access-Control-Allow-Headers"] == "Range"
    assert requests.get(f"{url}/9606_sets.tsv.gz").content == (stock.out / "9606_sets.tsv.gz").read_bytes()
    assert server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("path", ["notes.txt", "..%2Fstock%2Fmanifest.json", "9606_tsne.tsv"])
def test_only_the_databases_files_are_served(stock, server, path):
    write(stock.out / "notes.txt", "private")
    assert requests.get(f"http://127.0.0.1:{server.port}/{path}").status_code == 404


def test_a_port_in_use_and_a_folder_without_a_database(stock, server):
    assert "another program" in run("serve", stock.out, "--port", server.port, status=1).err
    assert "holds no database" in run("serve", stock.root, status=1).err


def test_browsers_get_the_page_and_other_clients_the_list(stock, server, tmp_path):
    url = f"http://127.0.0.1:{server.port}"
    listing = requests.get(url)
    assert (listing.text.split(), listing.headers["Vary"]) == (list(contents(stock.out)), "Accept")
    run("site", stock.out, "--out", tmp_path / "site", status=0)
    site = contents(tmp_path / "site")
    assert requests.get(url, headers=BROWSER).content == site["index.html"]
    assert {name: requests.get(f"{url}/{name}").content for name in site} == site


def test_a_folders_own_files_do_not_pass_for_the_page(stock, server):
    for name in ("page-notes.js", "my.blocks", "site.json", "index.html"):
        write(stock.out / name, "private")
        assert "private" not in requests.get(f"http://127.0.0.1:{server.port}/{name}").text


def test_a_database_that_cannot_be_searched(stock, server):
    url = f"http://127.0.0.1:{server.port}"
    write(stock.out / "9606_symbol.tsv.gz", "damaged")
    assert "feedstock verify" in requests.get(url, headers=BROWSER).text
    (stock.out / "9606_symbol.tsv.gz").unlink()
    assert requests.get(url, headers=BROWSER).text == requests.get(url).text
