import gzip
import json

import pytest

from support.stock import entry, gmt, validate
from support.tables import xls, xlsx

ROWS = [["set", "gene"], ["A", "TP53"], ["A", "BAX"]]
CSV = "set,gene\nA,TP53\nA,BAX\n"
SETS = {
    "gmt": gmt(),
    "csv": CSV,
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "windows": "Naïve;TP53\nNaïve;BAX\n".encode("cp1252"),
    "packed": gzip.compress(CSV.encode(), mtime=0),
    "xlsx": xlsx({"S": ROWS}),
    "xls": xls({"S": ROWS}),
    "list": "# A list\nTP53\nBAX\n",
    "object": '{"A": ["TP53"], "B": ["BAX"]}',
    "msigdb": '{"A": {"msigdbURL": "https://example.org", "geneSymbols": ["TP53"]}}',
    "records": '[{"set": "A", "gene": "TP53"}]',
    "array": '["TP53", "BAX"]',
}
MANIFESTS = {
    "one entry": json.dumps(entry(maintainer=["A", "B"])),
    "wrapped": json.dumps({"genesets": [entry()]}),
    "no start": json.dumps([entry()], indent="\t")[1:].replace("{", ""),
    "yaml": "- title: A\n  url: a.gmt\n",
    "csv": "title,maintainer,url\nA,B,a.gmt\n",
    "files": '["a.gmt", "b.gmt"]',
    "prose": "Dear all, here it is.\nThanks, and goodbye.\n",
}


@pytest.mark.parametrize("kind", SETS)
def test_sets_in_place_of_a_manifest_get_the_add_command(stock, kind):
    stock.write("my sets", SETS[kind])
    validate("my sets").only("manifest-shape", 'feedstock add "my sets"')


@pytest.mark.parametrize("kind", MANIFESTS)
def test_a_faulty_manifest_is_not_taken_for_sets(stock, kind):
    findings = validate(stock.write("other.json", MANIFESTS[kind]))
    assert findings.status == 1
    assert "feedstock add" not in json.dumps(findings.all)


def test_a_table_is_over_the_size_of_a_manifest(stock):
    stock.limit(manifest_bytes=20).write("x.csv", CSV * 10)
    validate("x.csv").only("manifest-shape", "feedstock add x.csv")
