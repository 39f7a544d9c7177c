"""The file of accessions is read only on demand, and nothing that is published depends on it."""

import pyarrow as pa
import pytest

from validator.core.settings import Limits
from validator.genes.files import GeneFileError
from validator.genes.index import UNKNOWN
from validator.genes.library import GeneLibrary
from validator.io.sources import Network

from support.stock import HUMAN, contents, write_lines

NAME = "9606_accessions.tsv.gz"
LINES = ["HGNC:11998\tP62805", "P62805", *[""] * (len(HUMAN) - 2)]


def human(where):
    return GeneLibrary(str(where), Network(Limits(), allow_private_hosts=True)).genes("9606")


def test_a_server_is_asked_for_it_on_demand_and_once(stock, web):
    write_lines(stock.root / "genes" / NAME, LINES)
    genes = human(web.serve_folder(stock.root / "genes"))
    assert NAME not in str(web.log)
    one, several, unknown = genes.accessions().find(pa.array(["HGNC:11998", "P62805", "11998"]))
    assert (one, genes.accessions().genes_named(several), unknown) == (0, [0, 1], UNKNOWN)
    assert str(web.log).count(NAME) == 1
    assert NAME not in genes.checksums


def test_it_may_be_absent(stock, web):
    assert human(stock.root / "genes").accessions() is None
    url = web.serve_folder(stock.root / "genes")
    assert human(url).accessions() is None
    web.serve(f"{url.removeprefix(web.url).rstrip('/')}/{NAME}", 403)
    assert human(url).accessions() is None


@pytest.mark.parametrize(("damaged", "words"), [(False, "has 1 line and the others"), (True, "cannot be used")])
def test_a_faulty_one_stops_only_those_who_ask_for_it(stock, damaged, words):
    expected = contents(stock.add().build())
    write_lines(stock.root / "genes" / NAME, ["P04637"])
    if damaged:
        stock.write(f"genes/{NAME}", b"\x1f\x8bdamaged")
    assert stock.validate("--strict").all == []
    assert contents(stock.build()) == expected
    with pytest.raises(GeneFileError) as raised:
        human(stock.root / "genes").accessions()
    assert (raised.value.name, words in raised.value.message) == (NAME, True)
