import threading

import pytest
import requests

from builder.site.serve import make_preview

from support.commands import run
from support.stock import write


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
