import pytest

from support.clients import npm_client, python_client
from support.stock import gmt, in_order

FIRST = [
    ("NAÏVE_β", "Up in naïve T-cells, 5 µM 🧬", ["TP53", "BAX", "HLA-A"]),
    ("NOTHING", "an empty set", []),
    ("REPAIR", "DNA repair in T-cells", ["BRCA1", "TP53"]),
]
SECOND = [("LAST", "repair of 肝臓 cells", ["GENE59", "BAX", "TP53"])]


@pytest.mark.parametrize("client", [python_client, npm_client])
def test_a_real_client_finds_genes_sets_overlaps_and_words(client, stock, web):
    stock.add(gmt(FIRST), title="Première").add(gmt(SECOND), title="Second")
    url = web.serve_folder(stock.build())
    assert client(url, "tp53,581,ENSG00000227715", "repair,t-cells,cel*,empty,dna repair") == {
        "sets": [list(row) for row in in_order(FIRST + SECOND)],
        "sizes": [3, 0, 2, 3],
        "collections": ["Première", "Second"],
        "genes": ["TP53", "BAX", "HLA-A"],
        "overlaps": {"NAÏVE_β": 3, "REPAIR": 1, "LAST": 2},
        "words": {
            "repair": ["LAST", "REPAIR"],
            "t-cells": ["NAÏVE_β", "REPAIR"],
            "cel*": ["LAST"],
            "empty": ["NOTHING"],
            "dna repair": ["REPAIR"],
        },
    }
    assert 206 in web.statuses("/files/9606_set2gene.tsv")
