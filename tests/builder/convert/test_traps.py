"""Tables that look as if they meant other sets than they do."""

import json
import re
import shlex
from itertools import zip_longest

import pytest

from validator.core import shell

from support.stock import MANY
from support.tables import add_table, added_rows, added_sets, delimited, xlsx

A, B, C = MANY[:12], MANY[12:24], MANY[24:36]
WIDE = [["T cell", "B cell", "Liver"], *map(list, zip(A, B, C, strict=True))]
THREE = {"T cell": A, "B cell": B, "Liver": C}
PAIRS = [[name, gene] for name, genes in THREE.items() for gene in genes]
IDS = [str(1000 + n) for n in range(6)]
COUNTS = IDS[::-1]

READ = {
    "an unknown gene in the first row of a wide table": (
        [WIDE[0], ["NOPE", B[0], C[0]], *WIDE[2:]],
        THREE | {"T cell": ["NOPE", *A[1:]]},
    ),
    "a date as the first gene of a list": ([["2-Sep"], *([gene] for gene in MANY)], {"table": ["2-Sep", *MANY]}),
    "a date as the first gene, in a set of its own": ([["X", "2-Sep"], *PAIRS], {"X": ["2-Sep"]} | THREE),
    "a wide table that starts at C3": (xlsx({"S": [[], [], *(["", "", *row] for row in WIDE)]}), THREE),
    "Excel's line that names the separator": (b"sep=|\n" + delimited([["set", "gene"], *PAIRS], "|"), THREE),
    "a list on one line, with commas": (", ".join(A), {"table": A}),
    "a list on one line, with spaces": (" ".join(A), {"table": A}),
    **{
        f"typed lines with {colon!r} and {comma!r}": (
            "My markers\n\n" + "".join(f"{name}{colon}{comma.join(genes)}\n" for name, genes in THREE.items()),
            THREE,
        )
        for colon, comma in [(": ", ", "), (":", ","), (": ", " "), (" = ", "; "), (" - ", ", ")]
    },
    "names that end in a gene, after a colon": (
        [["set", "gene"], ["KO: TP53", A[0]], ["KO: TP53", A[1]], ["KO: BAX", A[2]]],
        {"KO: TP53": A[:2], "KO: BAX": [A[2]]},
    ),
    "contrasts over columns of up and down genes": (
        [["KO", "", "WT", ""], ["Up", "Down"] * 2, *map(list, zip(A, B, C, A[::-1], strict=True))],
        {"KO - Up": A, "KO - Down": B, "WT - Up": C, "WT - Down": A[::-1]},
    ),
    "typed lines with bullets, of which the first has no known gene": (
        f"- Odd: NOPE\n- T cell: {', '.join(A)}\n- B - naive: {', '.join(B)}\n",
        {"Odd": ["NOPE"], "T cell": A, "B - naive": B},
    ),
    "a typed line with a remark on its first gene": (
        f"T cell: {', '.join(A)}\nB cell: {', '.join(B)}\nLiver: TP53 - strong, {', '.join(C)}\n",
        THREE | {"Liver": ["TP53 - strong", *C]},
    ),
    "names that end in a gene, before joined genes": (
        [["name", "genes"], ["KO: TP53", ", ".join(A)], ["OE: BAX", ", ".join(B)]],
        {"KO: TP53": A, "OE: BAX": B},
    ),
    "names that end in a gene, in a table with spaces after its commas": (
        f"set, gene\nKO - TP53, {A[0]}\nKO - TP53, {A[1]}\nKO - BAX, {A[2]}\n",
        {"KO - TP53": A[:2], "KO - BAX": [A[2]]},
    ),
    "one unknown gene that lacks statistics": (
        [["gene", "logFC"], *([gene, "" if gene == "AC0040.1" else 1.5] for gene in [*A, "AC0040.1", *B])],
        {"table": [*A, "AC0040.1", *B]},
    ),
    "counts beside Entrez IDs": (
        [["term", "gene", "cells"], *zip("AAABBB", IDS, COUNTS, strict=True)],
        {"A": IDS[:3], "B": IDS[3:]},
    ),
    "Entrez IDs and their counts": ([["entrez", "reads"], *zip(IDS, COUNTS, strict=True)], {"table": IDS}),
    "measurements that are alike by chance": (
        [["gene", "cells"], *([gene, 5200 + n % 3] for n, gene in enumerate(A))],
        {"table": A},
    ),
    "a matrix whose second set starts after 1,000 rows": (
        [["gene", "A set", "B set"], *[["TP53", "x", ""], ["BAX", "x", ""]] * 600, ["GENE1", "", "x"]],
        {"A set": ["TP53", "BAX"], "B set": ["GENE1"]},
    ),
    "counts beside symbols": ([["gene", "count"], *zip(A, COUNTS, strict=False)], {"table": A[:6]}),
    "a matrix of numbered clusters, with a statistic": (
        [["gene", 0, 1, "p_val"], ["TP53", 1, 0, 0.01], ["BAX", 1, 1, 0.02], ["GENE1", 0, 1, 0.03]],
        {"0": ["TP53", "BAX"], "1": ["BAX", "GENE1"]},
    ),
    "pandas' JSON of columns": (
        json.dumps({name: dict(enumerate(cells)) for name, *cells in zip(["set", "gene"], *PAIRS, strict=True)}),
        THREE,
    ),
    "pandas' JSON of a wide table": (json.dumps({n: dict(enumerate(genes)) for n, genes in THREE.items()}), THREE),
    "pandas' JSON by row number": (json.dumps({n: {"set": s, "gene": g} for n, (s, g) in enumerate(PAIRS)}), THREE),
    "nested JSON": (
        json.dumps({"Blood": {"T": A, "B": {"naive": B}, "NK": {}}, "Liver": C}),
        {"Blood - T": A, "Blood - B - naive": B, "Liver": C},
    ),
    "JSON of records with two types of ID": (
        json.dumps({"T": {"symbols": A[:6], "entrez": IDS}, "B": {"symbols": A[:2], "entrez": IDS[:2]}}),
        {"T": A[:6], "B": A[:2]},
    ),
    "JSON of numbered clusters": (json.dumps({0: {"genes": A}, 1: {"genes": B}}), {"0": A, "1": B}),
}


@pytest.mark.parametrize("form", READ)
def test_it_is_read_as_meant(stock, form):
    data, expected = READ[form]
    add_table(stock, data)
    assert added_sets(stock) == expected


ASKED = {
    "a list that runs over several lines": (
        f"{', '.join(A[:5])},\n{', '.join(A[5:9])},\n{', '.join(A[9:])}\n",
        ["--layout", "list"],
        {"table": A},
    ),
    "columns that are named after genes": (
        [["TP53", "BAX", "BRCA1"], *WIDE[1:]],
        ["--layout", "wide"],
        {"TP53": A, "BAX": B, "BRCA1": C},
    ),
    "a GMT file with commas, whose names end in a gene": (
        [["T - TP53", "made by us", *A], ["B - BAX", "made by us", *B[:5]]],
        ["--layout", "gmt"],
        {"T - TP53": A, "B - BAX": B[:5]},
    ),
    "a wide table with a column of notes": (
        [[*WIDE[0], "note"], *([*row, "checked"] for row in WIDE[1:])],
        ["--layout", "wide"],
        THREE,
    ),
    "a column of names that is blank in the first 1,000 rows": (
        [["gene", "module"], *[["TP53", ""], ["BAX", ""]] * 600, ["GENE1", "red"], ["GENE2", "blue"]],
        ["--set-column", "module"],
        {"red": ["GENE1"], "blue": ["GENE2"]},
    ),
}


@pytest.mark.parametrize("form", ASKED)
def test_the_refusal_offers_the_flag_for_what_is_meant(stock, form):
    data, flags, expected = ASKED[form]
    assert shell.command(flags) in add_table(stock, data, status=1).text
    add_table(stock, data, *flags)
    assert added_sets(stock) == expected


def test_counts_do_not_stand_in_for_genes_that_are_unknown(stock):
    rows = [["set", "gene", "count"], *(["AB"[n // 3], f"Nope{n}", count] for n, count in enumerate(COUNTS))]
    assert "No kind of identifier fits" in add_table(stock, rows, status=1).text


@pytest.mark.parametrize(
    "lines",
    [
        ["T cell", *A, "B cell", *B, *C],
        [">T", *A, ">B", *B, *C],
        ["gene,logFC", "M1,", *(f"{g},1.5" for g in A), "M2,", *(f"{g},1.5" for g in B + C)],
        ["Upregulated", *A, "Downregulated", *B, *C],
        ["gene,logFC", "Myeloid,", *(f"{g},1.5" for g in A), "Lymphocytes,", *(f"{g},1.5" for g in B + C)],
        ["Tcell", *MANY * 30, "", "Bcell", *B],
        ["gene,logFC", "T cell,", *(f"{g},1.5" for g in A), "B cell,", *(f"{g},1.5" for g in B + C)],
    ],
)
def test_lists_below_one_another_are_refused(stock, lines):
    assert "seems to head another table" in add_table(stock, "\n".join(lines), status=1).text


@pytest.mark.parametrize("flags", [[], ["--layout", "gmt", "--no-descriptions"]])
@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["T cell: " + ", ".join(A[:3]), ", ".join(A[3:6]), ", ".join(A[6:])], "Line 2 is not a name"),
        (["T cell", ", ".join(A), "", "B cell", ", ".join(B)], '"B cell" seems to name'),
        ([f"T cell: {', '.join(A)}", f"NK: {B[0]} not: {B[1]}", f"B: {', '.join(C)}"], "Use one colon"),
        (["T cell:", ", ".join(A)], '"T cell:" seems to name'),
    ],
)
def test_a_typed_set_on_several_lines_is_not_named_after_a_gene(stock, lines, words, flags):
    assert words in add_table(stock, "\n".join(lines), *flags, status=1).text


@pytest.mark.parametrize(("ending", "is_announced"), [("TP53", True), ("resting", False)])
def test_typed_lines_that_a_spreadsheet_has_cut(stock, ending, is_announced):
    data = xlsx({"S": [[f"T cell: {ending}", *A], [f"B cell: {ending}", *B[:5]]]})
    assert ("Names end in a gene" in add_table(stock, data, "--no-descriptions").text) == is_announced


def test_a_title_that_looks_like_a_typed_set(stock):
    rows = [["Table S1: TP53", " BAX and their targets"], ["set", "gene"], *PAIRS]
    add_table(stock, rows, "--set-column", "set", "--gene-column", "gene")
    assert added_sets(stock) == THREE


@pytest.mark.parametrize("colon", [": ", " - "])
def test_the_layout_gmt_keeps_a_gene_in_the_name_and_says_so(stock, colon):
    rows = [[f"KO{colon}TP53", *A], [f"OE{colon}BAX", *B[:5]]]
    assert "Names end in a gene" in add_table(stock, rows, "--layout", "gmt", "--no-descriptions").text
    assert added_sets(stock) == {name: genes for name, *genes in rows}


def test_an_unknown_gene_of_two_words_heads_no_list(stock):
    add_table(stock, "\n".join(["Gene symbol", *A, "28S rRNA", *B, *C]))
    assert added_sets(stock) == {"table": [*A, "28S rRNA", *B, *C]}


@pytest.mark.parametrize("times", [1, 100])
def test_an_unknown_gene_among_others_without_statistics_heads_no_list(stock, times):
    add_table(stock, [["gene", "logFC"], *([g, 1.5] for g in A * times), *([g, ""] for g in ["NOPE", *B])])
    assert added_sets(stock) == {"table": [*A, "NOPE", *B]}


def test_a_heading_among_the_names_of_a_long_table_is_announced(stock):
    said = add_table(stock, [["set", "gene"], *PAIRS[:12], ["Downregulated", ""], *PAIRS[12:]]).text
    assert 'Made no set of "Downregulated"' in said


@pytest.mark.parametrize(
    ("up", "down"), [("↑", "↓"), ("Increased", "Decreased"), ("over-expressed", "under-expressed")]
)
def test_other_words_for_up_and_down(stock, up, down):
    rows = [["set", "gene", "change"], *([*pair, down if n % 2 else up] for n, pair in enumerate(PAIRS))]
    said = add_table(stock, rows, "--set-column", "set").text
    add_table(stock, rows, "--set-column", "set", *shlex.split(re.search(r"add (--keep .*)\.", said)[1]), name="up.csv")
    assert added_sets(stock) == {name: genes[::2] for name, genes in THREE.items()}


def test_the_warning_for_blocks_side_by_side_names_their_own_column(stock):
    rows = [["KO", "", "WT", ""], ["gene", "log2FC"] * 2, [A[0], 1.5, B[0], -1.5], [A[1], -2.5, B[1], 2.5]]
    assert '--keep "log2FC>0"' in add_table(stock, rows, name="all.csv").text
    add_table(stock, rows, "--keep", "log2FC>0")
    assert added_sets(stock) == {"KO": [A[0]], "WT": [B[1]]}


@pytest.mark.parametrize(("heading", "is_announced"), [("gene", True), ("gene.1", True), ("ortholog", False)])
def test_a_long_table_that_goes_on_to_the_right(stock, heading, is_announced):
    rows = [["set", "gene", "set", heading], *(["T cell", a, "B cell", b] for a, b in zip(A, B, strict=True))]
    said = add_table(stock, rows, "--set-column", "1", "--gene-column", "2").text
    assert ("none of the genes in column 4" in said) == is_announced


def test_a_header_alone_is_not_blamed_on_the_gene_files(stock):
    assert "only one row" in add_table(stock, [["set", "gene"]], status=1).text


def test_a_list_that_goes_on_after_a_comment_is_asked_about(stock):
    data = "\n".join(["# T cell", *A, "# B cell", *B])
    assert "go on at line 15" in add_table(stock, data, status=1).text
    add_table(stock, data, "--layout", "list")
    assert added_sets(stock) == {"table": A + B}


@pytest.mark.parametrize(
    ("data", "flags"),
    [
        (
            delimited([["set", "gene"], ["Naïve", "TP53"], ["Naïve", "BAX"]], encoding="mac_roman"),
            "--encoding mac_roman",
        ),
        ([["T", *A], ["B", *B[:5]]], "--layout gmt --no-descriptions"),
        ([["T", "TP53", *A], ["B", "BAX", *B[:5]]], "--layout gmt --has-descriptions"),
        ([["-set", "--gene"], *PAIRS], ""),
    ],
)
def test_the_printed_flags_repeat_the_conversion(stock, data, flags):
    said = add_table(stock, data, *flags.split()).text
    first = added_rows(stock)
    add_table(stock, data, *shlex.split(re.search("To repeat this conversion: (.*)", said)[1]), name="again.csv")
    assert added_rows(stock) == first


def test_validate_gives_the_layout_of_a_list_on_one_line(stock):
    assert stock.add(",".join(A) + "\n").validate().only("no-sets")["hint"].endswith("--layout list")


@pytest.mark.parametrize("late", ['"T\ncell",BAX', " T cell ,BAX", '"T cell ",BAX'])
def test_an_untidy_row_after_tidy_blocks_is_tidied_and_numbered(stock, monkeypatch, late):
    monkeypatch.setattr("validator.io.lines.BLOCK_BYTES", 4096)
    said = add_table(stock, "set,gene\n" + "T cell,TP53\n" * 8000 + f"{late}\nT cell,\n").text
    assert added_sets(stock) == {"T cell": ["TP53", "BAX"]}
    assert f"line {8003 + late.count(chr(10))}, with no gene" in said


def test_an_enrichment_for_each_cluster_is_offered_by_cluster_and_term(stock):
    rows = [["Description", "GeneRatio", "geneID", "Cluster"]]
    rows += [
        [term, f"3/{n + 9}", "/".join(MANY[n : n + 3]), n // 3]
        for n, term in enumerate(["death", "repair", "growth"] * 2)
    ]
    said = add_table(stock, rows, status=1).err
    assert ("--set-column Cluster --set-column Description " in said, "GeneRatio" in said) == (True, False)
    assert "lines-united" in add_table(stock, rows, "--layout", "long", "--set-column", "Description").out


@pytest.mark.parametrize("padding", ["", ","], ids=["ragged", "padded, as a spreadsheet saves it"])
def test_genes_that_run_on_beyond_the_last_heading(stock, padding):
    data = f"pathway,NES,padj,leadingEdge{padding * 11}\n"
    data += f"P,1.5,0.01,{','.join(A)}\nQ,2.5,0.02,{','.join(B[:5])}{padding * 7}\n"
    said = add_table(stock, data, status=1).err
    assert "--gene-column 4-15" in said
    assert ("--layout gmt" in said, "--gene-column leadingEdge" in said) == (False, False)
    add_table(stock, data, "--layout", "rows", "--set-column", "pathway", "--gene-column", "4-15")
    assert added_sets(stock) == {"P": A, "Q": B[:5]}


def test_a_species_column_that_the_genes_contradict(stock):
    rows = [["set", "gene", "species"], *([*pair, "mouse" if pair[0] == "Liver" else "human"] for pair in PAIRS)]
    assert '--keep "species!=none"' in add_table(stock, rows, status=1).err
    assert "are written as those of" in add_table(stock, rows, "--keep", "species=mouse", status=1).err
    add_table(stock, rows, "--keep", "species=mouse", "--species", "9606")
    add_table(stock, rows, "--keep", "species!=none")
    assert added_sets(stock) == THREE


def test_genes_under_blank_headings_are_not_left_out_in_silence(stock):
    rows = [["set", "genes", "", "", "", "source"], ["P", *A[:4], "here"], ["Q", *B[:4], "there"]]
    assert "--gene-column 2-5" in add_table(stock, rows, status=1).err
    said = add_table(stock, rows, "--layout", "rows", "--set-column", "set", "--gene-column", "genes").out
    assert "Took none of the genes in column 3, 4 and 5." in said


def test_a_column_of_aliases_does_not_make_the_genes_one_column_of_many(stock):
    rows = [["set", "gene", "aliases"], *([*pair, f"{A[0]}; {B[0]}"][: 2 + (n < 9)] for n, pair in enumerate(PAIRS))]
    add_table(stock, rows)
    assert added_sets(stock) == THREE


def test_an_unknown_cell_that_one_set_repeats_is_not_called_a_label(stock):
    said = add_table(stock, "P\tabout\t" + "\t".join([*A, *["unknown"] * 5]), name="one.gmt", status=1)
    assert ("low-match-rate" in said.out, "may be a label" in said.out) == (True, False)


def test_lists_of_entrez_ids_are_sets_whatever_their_headings(stock):
    ids = [str(1000 + 3 * n) for n in range(12)]
    sets = {"TF": ids[:5], "OMIM": ids[2:9], "High pLI": ids[3:], "Targets": ids[8:], "ClinVar": ids[:7]}
    rows = [list(sets), *map(list, zip_longest(*sets.values(), fillvalue=""))]
    assert "--layout wide  (a column for each set; 5 sets" in add_table(stock, rows, status=1).text
    add_table(stock, rows, "--layout", "wide")
    assert added_sets(stock) == sets


def test_a_list_of_entrez_ids_beside_lists_of_symbols_is_not_dropped_in_silence(stock):
    rows = [["T cell", "B cell", "OMIM"], *map(list, zip_longest(A, B, IDS[::2], fillvalue=""))]
    assert 'Made no set of column "OMIM"' in add_table(stock, rows).text


@pytest.mark.parametrize("lacks", ["the last heading", "the first heading"])
def test_a_header_that_is_one_short_is_put_where_it_fits(stock, lacks):
    sets = {"Growth": IDS[:3], "Death": IDS[2:], "Repair": IDS[1::2]}
    rows = [[name, 0.01 * n, "/".join(ids), 1010 + 7 * n] for n, (name, ids) in enumerate(sets.items(), 1)]
    header = ["pathway", "qvalue", "geneID"] if lacks == "the last heading" else ["qvalue", "geneID", "Count"]
    add_table(stock, xlsx({"S": [header, *rows]}), "--set-column", "1")
    assert added_sets(stock) == sets


def test_a_header_that_starts_with_the_sign_for_numbers_is_no_comment(stock):
    rows = [
        ["", "", "Normal", "Tumor"],
        ["#", "GS", "Av", "Sd"],
        *([n, g, n + 0.5, n + 0.25] for n, g in enumerate(A, 1)),
    ]
    assert 'genes from column "GS"' in add_table(stock, xlsx({"S": rows})).text
    assert added_sets(stock) == {"table": A}


def test_sheets_without_known_genes_are_named_and_empty_ones_are_not(stock):
    sheets = {"One": WIDE, "Two": WIDE, "Probes": [["probe"], ["1007_s_at"]], "Blank": []}
    assert 'without known genes: "Probes".' in add_table(stock, xlsx(sheets), status=1).text
    assert "sheet-skipped" not in add_table(stock, xlsx({"One": WIDE, "Blank": []})).text


def test_terms_with_one_gene_each_are_offered_beside_the_list(stock):
    rows = [["ID", "Description", "geneID"], *([f"GO:{n}", f"term {n}", A[n % 3]] for n in range(12))]
    assert (
        '--set-column Description  (a set for each name in column "Description"; 12'
        in add_table(stock, rows, status=1).text
    )


def test_whole_rankings_side_by_side_are_told_of_top(stock, monkeypatch):
    monkeypatch.setattr("validator.tables.odd_sets._GIANT", len(MANY))
    rows = [["T cell", "B cell"], *map(list, zip(MANY, MANY[::-1], strict=True))]
    assert "--top 20  (the first 20 genes, if they are ranked; 2 sets" in add_table(stock, rows, status=1).text


def test_an_unknown_gene_that_many_sets_share_with_others_is_no_label(stock):
    unknown = [f"NOPE{n}" for n in range(6)]
    rows = [list(THREE), *([gene] * 3 for gene in [*A, *unknown])]
    assert "delete that column" not in add_table(stock, rows, "--layout", "wide", status=1).text
