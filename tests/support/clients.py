"""The real gesel clients. Both give the same kind of answer."""

import os
import sys
import tempfile

from support.commands import PEERS, need_npm_peers, spawn


def python_client(url, genes, words="", species="9606"):
    with tempfile.TemporaryDirectory() as cache:
        settings = {"GESEL_DATABASE_URL": url, "GESEL_GENE_URL": url, "GESEL_CACHE_DIRECTORY": cache}
        return spawn(sys.executable, PEERS / "python_client.py", species, genes, words, env=os.environ | settings).json


def npm_client(url, genes, words, species="9606"):
    need_npm_peers()
    return spawn("node", PEERS / "npm_client.js", url, species, genes, words).json
