import gzip

from builder.release.contents import MOST_ASSETS, read_contents

from support.commands import run
from support.stock import HUMAN, MOUSE, write, write_genes, write_lines


def add_file(stock, kind, first_line, lines=None, species="9606"):
    write_lines(stock.root / f"genes/{species}_{kind}.tsv.gz", [first_line, *[""] * ((lines or len(HUMAN)) - 1)])


def test_genes_writes_the_types_that_its_source_has(tmp_path):
    def write_from(*types):
        rows = (f"9606\t{n}\tG{n}\t-\t-\t-\t1\t-\t-\t{kind}\tG{n}\n" for n, kind in enumerate(types, 1))
        run(
            "genes",
            "--species",
            "9606",
            "--gene-info",
            write(tmp_path / "info", "".join(rows)),
            "--out",
            "genes",
            status=0,
        )
        return tmp_path / "genes/9606_biotype.tsv.gz"

    assert gzip.decompress(write_from("protein-coding", "-", "ncRNA").read_bytes()) == b"protein-coding\n\nncRNA\n"
    assert not write_from("-", "-").exists()


def test_synonyms_make_a_release_only_beside_gene_types(stock):
    plain = read_contents(stock.add().build())
    add_file(stock, "synonyms", "P53")
    old = read_contents(stock.build())
    assert set(old.assets) - set(plain.assets) == {"9606_synonyms.tsv.gz"}
    assert plain.record.stands_for(old.record)
    add_file(stock, "biotype", "protein-coding")
    typed = read_contents(stock.build())
    add_file(stock, "synonyms", "LFS1")
    assert len({one.record.fingerprint for one in (old, typed, read_contents(stock.build()))}) == 3
    assert {name for name, asset in plain.assets.items() if asset != typed.assets[name]} == {"provenance.json"}


def test_a_release_still_holds_47_species_with_synonyms(stock):
    for species in map(str, range(900_001, 900_048)):
        write_genes(stock.root / "genes", species, MOUSE)
        add_file(stock, "synonyms", "p53", len(MOUSE), species)
        stock.add("M\tgenes\tTrp53\n", species=species)
    assert len(read_contents(stock.build("--offline")).assets) <= MOST_ASSETS


def test_types_of_other_genes_are_refused(stock):
    add_file(stock.add(), "biotype", "protein-coding", lines=3)
    assert "9606_biotype.tsv.gz" in run("build", "--out", stock.out, status=1).out
