"""`query --genes` and `export emblcd --genes` take only the genes that the database was built with."""

import gzip

import pytest

from support.commands import run
from support.stock import HUMAN, unpacked, write, write_genes

SWAPPED = [HUMAN[2], HUMAN[1], HUMAN[0], *HUMAN[3:]]
REFUSAL = "does not hold the gene files that the database was built with"


@pytest.fixture(params=["query", "export"])
def use(request, stock, tmp_path):
    def with_genes(genes, status):
        if request.param == "query":
            return run("query", stock.out, "--gene", "TP53", "--genes", genes, status=status)
        flags = ["--species", "9606", "--out", tmp_path / "index", "--genes", genes]
        return run("export", "emblcd", stock.out, *flags, status=status)

    stock.add().build()
    return with_genes


def remove_gene_files(database):
    for kind in ("symbol", "entrez", "ensembl"):
        (database / f"9606_{kind}.tsv.gz").unlink()


@pytest.mark.parametrize("with_provenance", [True, False])
@pytest.mark.parametrize("genes", [SWAPPED, HUMAN[:-1], [("RENAMED", *HUMAN[0][1:]), *HUMAN[1:]]])
def test_other_genes_are_refused(use, stock, tmp_path, genes, with_provenance):
    if not with_provenance:
        (stock.out / "provenance.json").unlink()
    write_genes(tmp_path / "other", "9606", genes)
    assert REFUSAL in use(tmp_path / "other", 1).err
    use("genes", 0)


def test_the_same_genes_pass_in_another_layout_and_packing(use, tmp_path):
    write_genes(tmp_path / "other", "9606", HUMAN, "gene-type-")
    for path in (tmp_path / "other").iterdir():
        path.write_bytes(gzip.compress(unpacked(path).replace(b"\n", b"\r\n"), 1))
    write(tmp_path / "other/9606_gene-version.tsv", "0.2.0\n")
    write(tmp_path / "other/9606_gene-types.tsv", "symbol\nentrez\nensembl\n")
    use(tmp_path / "other", 0)


def test_a_bare_database_is_held_to_the_number_of_its_genes(use, stock, tmp_path):
    remove_gene_files(stock.out)
    (stock.out / "provenance.json").unlink()
    write_genes(tmp_path / "other", "9606", HUMAN[:-1])
    assert REFUSAL in use(tmp_path / "other", 1).err
    use("genes", 0)


def test_the_provenance_tells_where_the_gene_files_are_kept_elsewhere(stock, web, tmp_path):
    remove_gene_files(stock.add().build())
    write_genes(tmp_path / "other", "9606", SWAPPED)
    query = ["query", web.serve_folder(stock.out), "--gene", "TP53", "--genes"]
    assert REFUSAL in run(*query, tmp_path / "other", status=1).err
    assert "NAÏVE_UP" in run(*query, "genes", status=0).out
