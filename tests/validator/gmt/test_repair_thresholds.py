"""How much evidence a repair or a hint needs, and what its finding counts and points at."""

import pytest

from support.stock import HUMAN, MANY, built_sets, gmt, write_genes, write_lines


def one_set(*cells):
    return gmt([("A", "a", cells)])


def unmatched(found):
    return found.report["collections"][0]["unmatched"]


@pytest.mark.parametrize(
    ("cell", "genes", "lost"),
    [("TP53/BAX/NO", ["BAX", "TP53"], "NO"), ("TP53/NO", [], "TP53/NO"), ("TP53 NO PE", [], "TP53 NO PE")],
)
def test_a_cell_is_split_only_if_most_parts_are_genes(stock, cell, genes, lost):
    assert unmatched(stock.add(one_set(*MANY, cell)).validate()) == {lost: 1}
    assert built_sets(stock.build()) == [("A", "a", sorted(MANY + genes))]


def test_weights_in_half_of_the_cells_do_not_make_a_weight_of_a_whole_number(stock):
    assert unmatched(stock.add(one_set("BRCA1,2", "BAX,1.5", "tp53", "gene1")).validate()) == {"BRCA1,2": 1}


def test_another_case_in_half_of_the_genes_does_not_allow_it_in_a_synonym(stock):
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["OLD"] + [""] * (len(HUMAN) - 1))
    assert unmatched(stock.add(one_set("bax", "brca1", "GENE1", "GENE2", "old")).validate()) == {"old": 1}


def test_each_repair_counts_and_points_at_its_own_cells(stock):
    found = stock.add(one_set("TP53", "bax", "HLA.A", "NOPE", *MANY)).validate()
    for rule, column in (("letter-case", 10), ("dots-for-hyphens", 14)):
        assert " 1 identifier" in found.of(rule)["message"]
        assert found.of(rule)["column"] == column


@pytest.mark.parametrize(("guesses", "says_more"), [(5, False), (6, True)])
def test_examples_say_when_there_are_more(stock, guesses, says_more):
    finding = stock.add(one_set(*map(str.lower, MANY[:guesses]), *MANY)).validate().only("letter-case")
    assert finding["message"].endswith("and more.") == says_more


def test_a_first_set_of_words_that_could_be_headings_is_kept_for_its_gene(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("ID1", "3397", "")])
    assert built_sets(stock.add("Pathway\tsource\tID1\n").build()) == [("Pathway", "source", ["ID1"])]


def test_a_prefix_is_named_before_an_id_with_a_version(stock):
    stock.add(one_set("gene:ENSG00000141510.17", "gene:ENSG00000087088.2"), id="ensembl")
    stock.validate().only("low-match-rate", 'the prefix "gene:"')


def hint(stock, data, **fields):
    return stock.add(data, **fields).validate().only("low-match-rate")["hint"]


@pytest.mark.parametrize(("others", "is_named"), [([], True), (["NOPE"], False)])
def test_shorthand_is_the_cause_only_in_most_unmatched_cells(stock, others, is_named):
    assert ("in short" in hint(stock, one_set("TP53", "BRCA1,2", *others))) == is_named


def test_commas_are_the_cause_in_a_single_unmatched_cell(stock):
    found = stock.add(one_set("581", "7,157"), id="entrez").validate()
    assert "comma" in found.of("low-match-rate")["hint"]


@pytest.mark.parametrize(
    ("genes", "described", "is_blamed"), [(MANY[:3], False, True), (MANY[:3], None, False), (["no pe"], False, False)]
)
def test_has_descriptions_is_blamed_only_where_it_made_genes_of_descriptions(stock, genes, described, is_blamed):
    data = gmt([("A", "some words", ["more words", *genes])])
    assert ("read like descriptions" in hint(stock, data, has_descriptions=described)) == is_blamed


@pytest.mark.parametrize(("labelled", "genes", "is_named"), [(9, MANY, True), (8, MANY, False), (10, [], False)])
def test_a_word_is_called_a_label_from_nine_sets_in_ten_that_have_genes_too(stock, labelled, genes, is_named):
    sets = [(f"S{n}", "text", ["curated"] * (n < labelled) + genes[: n + 1]) for n in range(10)]
    assert ("may be a label" in hint(stock, gmt(sets))) == is_named


def test_a_few_unknown_symbols_are_not_put_down_to_their_age_without_evidence(stock):
    assert "Symbols go out of date" not in hint(stock, one_set("TP53", "BAX", "NOPE"))


@pytest.mark.parametrize(
    ("unknown", "words"),
    [("C1orf999", "Symbols go out of date"), ("TP53.1", "R has numbered"), ("AL445623.2", "names of clones")],
)
def test_the_kind_of_the_unknown_symbols_is_named(stock, unknown, words):
    assert words in hint(stock, one_set("TP53", "BAX", unknown))


def test_one_identifier_is_enough_to_name_its_type(stock):
    assert 'set "id": "entrez"' in hint(stock, one_set("7157"))


def test_entrez_ids_too_high_to_number_columns_make_no_header(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("FOUR", "4", ""), ("FIVE", "5", "")])
    stock.add("Pathway\tsource\t4\t5\n", id="entrez")
    assert built_sets(stock.build()) == [("Pathway", "source", ["FIVE", "FOUR"])]
