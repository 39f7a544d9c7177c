"""Identifiers that `add` drops or turns into Entrez IDs."""

import json

import pytest

from support.stock import HUMAN, MANY, built_sets, write_genes, write_lines
from support.tables import add_table, added_sets

CLONES = ["AL445623.2", "AC012400.9", "TP35"]


def one_list(genes):
    return [["gene"], *([gene] for gene in genes)]


def test_clone_names_are_left_out_unasked_and_a_typing_error_only_with_the_flag(stock):
    said = add_table(stock, one_list(MANY + CLONES), name="unasked.csv").out
    assert ("100% names of clones" in said, added_sets(stock)) == (True, {"unasked": [*MANY, "TP35"]})
    assert '"AC012400.9", "AL445623.2" and "TP35"' in add_table(stock, one_list(MANY + CLONES), "--drop-unknown").out
    record = json.loads(stock.manifest.read_bytes())[0]["conversion"]
    assert (record["identifiers_left_out"], record["dropped"]) == (3, sorted(CLONES))
    assert (added_sets(stock), stock.validate().all) == ({"table": MANY}, [])


def test_a_gmt_file_can_lose_its_unknown_genes_too(stock):
    add_table(stock, "\t".join(["A", "a set", *MANY, *CLONES]) + "\n", "--drop-unknown", name="x.gmt")
    assert built_sets(stock.build()) == [("A", "a set", sorted(MANY))]


@pytest.mark.parametrize(("unknown", "status"), [(4, 0), (5, 1)])
def test_at_most_a_tenth_is_dropped(stock, unknown, status):
    rows = one_list(MANY[:36] + [f"NOPE{n}" for n in range(unknown)])
    assert ("--drop-unknown" in add_table(stock, rows, status=1).text) == (not status)
    add_table(stock, rows, "--drop-unknown", status=status)


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        (one_list([*(gene.title() for gene in MANY), "Trp53"]), ["--species=9606"], "Mus musculus"),
        ([["gene", "rank"], *([g, 1022 + n] for n, g in enumerate(MANY))], ["--gene-column=rank"], "ranks or counts"),
    ],
)
def test_a_wrong_species_or_column_is_not_let_through(stock, rows, flags, words):
    assert words in add_table(stock, rows, "--drop-unknown", *flags, status=1).err


@pytest.mark.parametrize(("known", "is_kept"), [(1, False), (2, False), (3, True)])
def test_a_set_with_hardly_any_known_gene_is_left_out_whole(stock, known, is_kept):
    odd = [*MANY[:known], *(f"NOPE{n}" for n in range(9 - known))]
    rows = [["set", "gene"], *([s, g] for s in "AB" for g in MANY), *(["C", gene] for gene in odd)]
    assert "--drop-unknown" in add_table(stock, rows, status=1).err
    said = add_table(stock, rows, "--drop-unknown").out
    assert ("C" in added_sets(stock), 'Made no set of "C"' in said) == (is_kept, not is_kept)


@pytest.mark.parametrize(
    ("known", "unknown", "status"),
    [
        ("GENE{}", [f"RP11-{n}A.1" for n in range(40)], 0),
        ("GENE{}", [f"RP11-{n}A.1" for n in range(41)], 1),
        ("10{:02}", [f"80000{n}" for n in range(5)], 0),
        ("10{:02}", [f"80000{n}" for n in range(6)], 1),
    ],
)
def test_clones_and_retired_ids_excuse_only_so_much(stock, known, unknown, status):
    rows = one_list([*map(known.format, range(40)), *unknown])
    ran = add_table(stock, rows, "--layout=list", "--gene-column=gene", status=status)
    assert ("unknown-dropped" in ran.out, "low-match-rate" in ran.out) == (not status, bool(status))


@pytest.fixture
def accessions(stock):
    lines = [
        "P04637\tHGNC:11998",
        "Q07812\tHGNC:959\tP99999",
        "P38398\tP99999",
        *(f"O{n:05}" for n in range(len(HUMAN) - 3)),
    ]
    write_lines(stock.root / "genes/9606_accessions.tsv.gz", lines)
    write_lines(stock.root / "genes/10090_accessions.tsv.gz", ["MGI:98834", *[""] * 60])


@pytest.mark.parametrize(
    ("data", "sets"),
    [
        ("set,uniprot\nA,P04637\nA,Q07812-2\nB,sp|P38398|BRCA1_HUMAN\n", {"A": ["7157", "581"], "B": ["672"]}),
        ("A\ta set\tP04637\tQ07812\nB\tanother\tP38398\n", {"A": ["7157", "581"], "B": ["672"]}),
        ("set,proteins\nA,P04637;Q07812\nB,P38398;P04637\n", {"A": ["7157", "581"], "B": ["672", "7157"]}),
        ("Up,Down\nHGNC:11998,hgnc:959\n", {"Up": ["7157"], "Down": ["581"]}),
        ("MGI:MGI:98834\n", {"table": ["22059"]}),
        ("symbol,uniprot\nTP53,P04637\nBAX,Q07812\n", {"table": ["TP53", "BAX"]}),
    ],
)
def test_accessions_become_entrez_ids(stock, accessions, data, sets):
    add_table(stock, data)
    assert (added_sets(stock), stock.validate().all) == (sets, [])


def test_what_is_ambiguous_or_lost_is_said(stock, accessions):
    said = add_table(stock, one_list(["P99999", "Q00000", *(f"O{n:05}" for n in range(30))])).out
    assert ('"P99999" (2 genes)' in said, 'no gene for 1 accession: "Q00000"' in said) == (True, True)
    assert added_sets(stock)["table"][:3] == ["581", "672", "Q00000"]


def test_a_symbol_with_the_form_of_an_accession_stays_a_symbol(stock, accessions):
    write_genes(stock.root / "genes", "9606", [("O00001", "7157", ""), ("P2RY12", "581", ""), *HUMAN[2:]])
    add_table(stock, one_list(["O00001", "P2RY12"]))
    assert added_sets(stock) == {"table": ["O00001", "P2RY12"]}
