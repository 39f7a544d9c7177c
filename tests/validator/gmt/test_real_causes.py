"""Files that some rule refuses anyway, and the cause that is named for them."""

import pytest

from support.stock import MANY

NUMBERED = "1\tGENE1\tGENE2\n2\tGENE3\tGENE4\n3\tGENE5\tNA\n4\tGENE6\tNA\n"
GENEWEAVER = "! Binary\n@ Homo sapiens\n\n: Up\n= Genes up\n+ In T cells.\nTP53\t1\nBAX\t1\n"


@pytest.mark.parametrize("header", ["A\tB", "pDC\tTh17", "TP53\tBAX", "\tTP53\tBAX", "1\t2"])
def test_a_wide_table_from_write_table(stock, header):
    stock.add(f"{header}\n{NUMBERED}").validate().only("wrong-layout", "--layout wide")


def test_numbered_sets_without_descriptions_are_no_wide_table(stock):
    sets = "0\tTP53\n1\tGENE1\tGENE2\n2\tGENE3\tGENE4\n"
    assert "wrong-layout" not in stock.add(sets).validate().rules()
    assert "no-description-column" in stock.validate().rules()


def test_a_file_that_passes_gets_no_new_refusal(stock):
    assert stock.add(f"TP53\tBAX\n{NUMBERED}", has_descriptions=False).validate().status == 0


@pytest.mark.parametrize("last", ["", "\t200060_s_at\n"])
def test_a_gmx_file_of_probes(stock, last):
    gmx = "A\tB\nna\tna\n1007_s_at\t121_at\n200024_at\t200053_at\n" + last
    stock.add(gmx).validate().only("wrong-layout", 'microarray probe IDs, such as "1007_s_at"')


def test_a_gmt_file_of_probes_is_no_other_layout(stock):
    stock.add("".join(f"S{n}\tna\t{n}_at\t121_at\n" for n in range(5))).validate().only("low-match-rate", "probe")


def test_sets_named_by_accessions_keep_their_own_fault(stock):
    sets = "".join(f"P0463{n}\tP0463{n}\t{MANY[n]}\tTP53\tBAX\tBRCA1\tGENE9\tNOPE\n" for n in range(5))
    stock.add(sets).validate().only("low-match-rate")


@pytest.mark.parametrize("sets", [1, 2])
def test_a_batch_file_of_geneweaver(stock, sets):
    stock.add(GENEWEAVER * sets).validate().only("wrong-layout", "GeneWeaver")
