"""Files on either side of each line that tells a GMT file from another table."""

import pytest

from support.stock import HUMAN, MANY, built_sets, gmt, write_genes


def table(*rows, separator="\t"):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


A, B, C, D, E, F, G, H = MANY[:8]
FOUR_GENES = [MANY[n : n + 4] for n in range(0, 24, 4)]
SIX = range(6)

TABLES = {
    "wide, headless, with one list that ends": (table((A, B, C), (D, "", E)), "wide"),
    "wide, by pandas, headed as markers": (
        table(("", "Markers1", "Markers2", "Markers3", "Markers4"), *[(n, *FOUR_GENES[n]) for n in SIX]),
        "wide",
    ),
    "wide, with a gene twice in a short list": (table(("Up", "Down"), (A, E), (B, E), (C, ""), (D, "")), "wide"),
    "wide, with a column of remarks": (
        table(("Liver", "Lung", "Skin", "Gut", "remark"), *[(*genes, "kept") for genes in FOUR_GENES]),
        "wide",
    ),
    "wide, with the same score throughout": (
        table(("Liver", "weight", "Lung"), *[(MANY[n], 2, MANY[n + 9]) for n in SIX]),
        "wide",
    ),
    "long, with a third of the genes unknown": (
        table(*[(f"S{n // 5}", gene if n % 3 < 2 else f"no{n}") for n, gene in enumerate(MANY)]),
        "long",
    ),
    "long, with a direction": (table(*[(f"S{n}", f"text {n}", MANY[n], ["up", "down"][n % 2]) for n in SIX]), "long"),
    "long, with a p-value": (
        table(("set", "description", "gene", "p"), *[(f"S{n}", f"text {n}", MANY[n], f"0.0{n}1") for n in SIX]),
        "long",
    ),
    "a list, with two flags among as many numbers": (
        table(("gene", "A", "B", "p", "q"), *[(MANY[n], n % 2, n // 3, f"0.0{n}1", f"0.{n}2") for n in SIX]),
        "list",
    ),
    "wide, with commas and lists that end early": (
        table(("Liver", "Lung", "Skin"), (A, B, C), (D, E), [F], [G], [H], separator=","),
        "wide",
    ),
    "long, with a last set named after a gene": (table(*[("Liver", g) for g in MANY[:9]], ("TP53", "BAX")), "long"),
    "a named vector, by R": (table(["x"], *[(f"p{n}", MANY[n]) for n in SIX]), "list"),
    "a list behind row names": (table(("", "gene", "logFC"), *[(f"p{n}", MANY[n], f"0.{n}1") for n in SIX]), "list"),
    "joined targets of regulators": (table(("tf", "targets"), (A, f"{B},{C}"), (D, f"{E},{F}")), "rows"),
    "joined genes, headless": (table(*[(f"S{n}", ",".join(FOUR_GENES[n])) for n in SIX]), "rows"),
    "joined genes, behind semicolons": (
        table(*[(f"S{n}", ",".join(FOUR_GENES[n])) for n in SIX], separator=";"),
        "rows",
    ),
    "a matrix of two sets": (table(("gene", "Up", "Down"), *[(MANY[n], n % 2, 1 - n % 2) for n in SIX]), "matrix"),
    "a matrix of ones and blanks": (table(("gene", "Up", "Down"), (A, 1, ""), (B, "", 1), (C, 1, 1)), "matrix"),
    "a matrix of two genes across": (table(("", A, B), ("Up", 1, 0), ("Down", 0, 1)), "matrix"),
}


@pytest.mark.parametrize("form", TABLES)
def test_a_table_close_to_another_layout_is_named_rightly(stock, form):
    data, layout = TABLES[form]
    stock.add(data).validate().only("wrong-layout", f"--layout {layout}")


def test_columns_of_entrez_ids_are_not_taken_for_row_numbers(stock):
    stock.add(table(("Up", "Down"), *[(1000 + n, 1020 + n) for n in SIX]), id="entrez")
    stock.validate().only("wrong-layout", "--layout wide")


UNDESCRIBED_SETS = {
    "a gap that the next line fills": [(A, B, C), (D, "", E), (F, G, H), (B, A)],
    "a gap in every line": [(A, B, "", C), (D, E, "", F), (G, H, "", A)],
    "one name that is a whole number": [("7", A), ("Liver", B), ("Lung", C)],
    "one name that is a fraction": [("1.5", A, B), ("Liver", C, D), ("Lung", E, F)],
}


@pytest.mark.parametrize("form", UNDESCRIBED_SETS)
def test_sets_without_descriptions_that_resemble_a_table_pass(stock, form):
    rows = UNDESCRIBED_SETS[form]
    built = built_sets(stock.add(table(*rows), has_descriptions=False).build())
    assert built == [(name, "", sorted(filter(None, genes))) for name, *genes in rows]


def test_a_header_that_numbers_the_members_is_that_of_a_gmt_file(stock):
    stock.add(table(("set", "member1", "member2"), (A, B, C), (D, E, F)), has_descriptions=False)
    assert built_sets(stock.build()) == [(A, "", [B, C]), (D, "", [E, F])]


def test_numbered_sets_may_all_be_described_by_one_gene(stock):
    sets = [(str(n), "TP53", FOUR_GENES[n][:2]) for n in SIX]
    assert built_sets(stock.add(gmt(sets), has_descriptions=True).build()) == sets


def test_joined_genes_below_the_header_of_a_gmt_file_pass(stock):
    stock.add(table(("Name", "Description", "Genes"), ("Up", "rises", f"{A},{B}"), ("Down", "falls", f"{C},{D}")))
    assert built_sets(stock.build()) == [("Up", "rises", [A, B]), ("Down", "falls", [C, D])]


def test_a_column_of_unknown_genes_is_blamed_on_the_genes(stock):
    stock.add(table(*[(f"S{n}", f"text {n}", MANY[n], f"no{n}") for n in SIX])).validate().only("low-match-rate")


def sets_with_sizes(counted):
    """Ten sets of Entrez IDs, of which the first few start with their size."""
    sets = [[str(1000 + gene) for gene in range(30 + n)] for n in range(10)]
    return gmt([(f"S{n}", "text", [str(len(genes)), *genes] if n < counted else genes) for n, genes in enumerate(sets)])


@pytest.mark.parametrize(("counted", "rules"), [(7, []), (8, ["wrong-layout"])])
def test_a_column_of_sizes_is_refused_from_four_sets_in_five(stock, counted, rules):
    assert stock.add(sets_with_sizes(counted), id="entrez").validate().rules() == rules


def test_a_column_of_sizes_does_not_hide_a_missing_name(stock):
    stock.add(sets_with_sizes(10).replace("S9", ""), id="entrez").validate().only("missing-set-name")


@pytest.mark.parametrize("other", [("text", [A, B]), ("", [A]), ("x", [])])
@pytest.mark.parametrize(("genes", "rule"), [(7, "genes-as-descriptions"), (8, "no-description-column")])
def test_genes_in_column_two_are_an_error_from_four_sets_in_five(stock, genes, rule, other):
    sets = [(f"S{n}", MANY[n + 20], MANY[: n + 2]) if n < genes else (f"S{n}", *other) for n in range(10)]
    finding = stock.add(gmt(sets)).validate().of(rule)
    assert f"in {genes}0% of sets" in finding["message"]
    assert 'is a description, add "has_descriptions": true' in finding["hint"]


@pytest.mark.parametrize(("genes", "is_advised"), [(7, False), (8, True)])
def test_a_wide_table_is_suspected_from_four_names_in_five_that_are_genes(stock, genes, is_advised):
    sets = [(MANY[n + 30] if n < genes else f"S{n}", MANY[n + 20], MANY[: n + 2]) for n in range(10)]
    finding = stock.add(gmt(sets)).validate().only("no-description-column")
    assert ("--layout wide" in finding["hint"]) == is_advised


def test_sets_whose_only_gene_is_in_column_two_are_not_called_empty_too(stock):
    stock.add("A\tTP53\nB\tBAX\n").validate().only("no-description-column")


def test_a_description_is_not_respelt_as_a_gene_where_no_gene_needed_that(stock):
    assert stock.add(gmt([("A", "Bax", [A, B])])).validate().all == []


def test_spaces_in_a_description_do_not_hide_that_commas_part_the_cells(stock):
    stock.add("A,genes that go up in all of our cell lines,TP53,BAX,BRCA1\n")
    stock.validate().only("wrong-separator", "has commas")


def test_a_late_line_of_three_genes_lacks_its_tabs(stock):
    stock.add(gmt() + "TP53 BAX BRCA1\n").validate().only("wrong-separator", "line 3")


def test_a_title_may_name_genes(stock):
    stock.add("Targets of TP53 and BAX and BRCA1 in our lines\n" + gmt()).validate().only("title-skipped")


def test_a_first_set_of_an_unknown_gene_is_no_header(stock):
    sets = [(f"S{n}", "curated", [MANY[n % 9] if n else "NOPE"]) for n in range(30)]
    stock.add(gmt(sets)).validate().only("empty-sets", '"S0" (line 1)')


def test_an_empty_first_set_is_no_header_of_joined_genes(stock):
    stock.add(table(("Empty", ""), *[(f"S{n}", ",".join(FOUR_GENES[n])) for n in SIX]), has_descriptions=False)
    assert [len(genes) for _, _, genes in built_sets(stock.build())] == [0, 4, 4, 4, 4, 4, 4]


def test_a_gene_in_column_two_is_known_behind_its_version(stock):
    stock.add("A\tENSG00000141510.17\tENSG00000087088\n", id="ensembl").validate().only("no-description-column")


def test_ranks_beside_entrez_ids_are_no_second_list_of_genes(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, *((f"LOW{n}", str(n), "") for n in range(1, 9))])
    stock.add(table(("gene", "rank"), *[(1000 + n, n + 1) for n in SIX]), id="entrez")
    stock.validate().only("wrong-layout", "--layout list")
