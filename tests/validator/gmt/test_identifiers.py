"""What is mended, guessed and left out of a gene cell, and what is blamed when too little matches."""

import pytest

from support.commands import run
from support.stock import HUMAN, MANY, MOUSE, built_sets, gmt, write_genes, write_lines

FLAGS = ["--title", "New", "--description", "Sets.", "--maintainer", "The lab", "--source", "Our screen"]


def one_set(*cells):
    return gmt([("A", "a", cells)])


def synonyms(stock, **of_gene):
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", [of_gene.get(gene[0], "") for gene in HUMAN])
    return stock


@pytest.mark.parametrize(
    ("cell", "id_type", "genes", "rule"),
    [
        *((f"{p}:7157", "entrez", ["TP53"], "identifier-tidied") for p in ("GeneID", "NCBIGene", "hsa", "ENTREZ")),
        ("ENSEMBL:ENSG00000141510", "ensembl", ["TP53"], "identifier-tidied"),
        ("ENSG00000141510.17_PAR_Y", "ensembl", ["TP53"], "identifier-tidied"),
        ("TP53|7157", "symbol", ["TP53"], "identifier-tidied"),
        ("TP53|7157", "entrez", ["TP53"], "identifier-tidied"),
        ("['TP53']", "symbol", ["TP53"], "identifier-tidied"),
        ("HLA.A", "symbol", ["HLA-A"], "dots-for-hyphens"),
        ("GS1.24F4.2", "symbol", ["GS1-24F4.2"], "dots-for-hyphens"),
        ("TP53,-0.5", "symbol", ["TP53"], "signed-genes"),
        ("7157,-1", "entrez", ["TP53"], "signed-genes"),
        *(
            (cell, "symbol", ["BAX", "TP53"], "cell-split")
            for cell in ("TP53/BAX", "TP53|BAX", "['TP53', 'BAX']", 'c("TP53","BAX")', "{'TP53', 'BAX'}", "[TP53,BAX]")
        ),
        ("7157:2.5", "entrez", ["TP53"], "identifier-tidied"),
        ("TP53:2.5,BAX:1.5", "symbol", ["BAX", "TP53"], "cell-split"),
        ("7157,581", "entrez", ["BAX", "TP53"], "cell-split"),
        ("7157/581", "entrez", ["BAX", "TP53"], "cell-split"),
        ("7157|581", "entrez", ["BAX", "TP53"], "cell-split"),
    ],
)
def test_a_spelling_with_one_reading_is_mended_and_announced(stock, cell, id_type, genes, rule):
    found = stock.add(one_set(cell), id=id_type).validate()
    assert rule in found.rules("warning", "note")
    assert built_sets(stock.build()) == [("A", "a", genes)]


@pytest.mark.parametrize(
    ("cell", "rule"),
    [
        *((cell, "gene-shorthand") for cell in ("BRCA1,2", "BRCA1, 2", "BRCA1/2", "BRCA1,2,3", "HLA-A/B")),
        *((cell, "signed-genes") for cell in ("TP53+", "TP53-", "TP53;u", "TP53_DOWN")),
    ],
)
def test_a_cell_with_no_safe_reading_is_left_out_with_a_warning(stock, cell, rule):
    synonyms(stock, BAX="B\tu").add(one_set(*MANY, cell)).validate().only(rule, cell)
    assert built_sets(stock.build()) == [("A", "a", sorted(MANY))]


def test_whole_numbers_are_weights_where_the_other_cells_have_weights(stock):
    assert stock.add(one_set("BRCA1,2", "BAX,7", "TP53,12")).validate().rules() == []
    assert built_sets(stock.build()) == [("A", "a", ["BAX", "BRCA1", "TP53"])]


def test_cells_that_may_all_be_shorthand_are_no_evidence_of_weights(stock):
    stock.add(one_set("BRCA1,2", "GENE2,3")).validate().only("low-match-rate", "several genes in short")


@pytest.mark.parametrize("cell", ["7157,1", "7157,2", "1,581"])
def test_a_comma_among_entrez_ids_invents_no_gene(stock, cell):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("A1BG", "1", ""), ("A2M", "2", "")])
    stock.add(one_set(*map(str, range(1000, 1040)), cell), id="entrez").validate().only("unclear-comma", cell)
    assert built_sets(stock.build()) == [("A", "a", sorted(MANY))]


def test_case_is_not_guessed_on_top_of_a_synonym_where_the_rest_has_the_right_case(stock):
    found = synonyms(stock, BAX="NEF").add(one_set(*MANY, "nef")).validate()
    assert (found.rules(), found.report["collections"][0]["unmatched"]) == ([], {"nef": 1})


def test_a_file_in_another_case_throughout_gets_its_synonyms(stock):
    synonyms(stock, BAX="OLD").add(one_set("tp53", "brca1", "old"))
    assert built_sets(stock.build()) == [("A", "a", ["BAX", "BRCA1", "TP53"])]


def test_every_distinct_guess_is_listed(stock):
    synonyms(stock, BAX="OLD").add(
        one_set(*MANY) + gmt([("B", "b", ["OLD", *map(str.lower, MANY[:9]), "OLD", "HLA.A"])])
    )
    found = stock.validate()
    assert found.report["collections"][0]["guesses"] == [
        {"text": "OLD", "gene": "BAX", "kind": "synonym", "count": 2, "line": 2},
        *({"text": gene.lower(), "gene": gene, "kind": "case", "count": 1, "line": 2} for gene in MANY[:9]),
        {"text": "HLA.A", "gene": "HLA-A", "kind": "dots", "count": 1, "line": 2},
    ]
    assert "--format json" in found.of("letter-case")["hint"]
    assert "--format json" not in found.of("outdated-symbol")["hint"]
    assert "| `gene8` | `GENE8` | `case` | 1 |" in run("validate", "manifest.json", "--format", "markdown").out


def test_a_comment_holds_as_many_guesses_as_fit(stock, github):
    genes = [(f"LONGNAME{n}", str(n), "") for n in range(5000)]
    write_genes(stock.root / "genes", "9606", genes)
    stock.add(one_set(*(gene[0].lower() for gene in genes)))
    stock.write("report.json", run("validate", "manifest.json", "--format", "json").out)
    github.open_pull("a" * 40)
    run("bot", "comment", "--pr", 1, "--report", "report.json", status=0)
    body = github.comments[0]["body"]
    assert f"And {5000 - body.count('| `longname'):,} more" in body
    assert 60_000 < len(body.encode()) < 65_535


@pytest.mark.parametrize(
    ("cells", "id_type", "words"),
    [
        (["TP53+", "BAX-"], "symbol", "Up and down genes are not one set"),
        (["TP53+ BAX- BRCA1+"], "symbol", "Up and down genes are not one set"),
        (["TP53;u", "BAX;d"], "symbol", "Up and down genes are not one set"),
        (["GRCh38_TP53", "GRCh38_BAX"], "symbol", 'the prefix "GRCh38_"'),
        (["gene:7157", "gene:581"], "entrez", 'the prefix "gene:"'),
        (["TP53_HUMAN", "BAX_HUMAN"], "symbol", 'the suffix "_HUMAN"'),
        (["TP53:BAX:BRCA1"], "symbol", 'the separator ":"'),
        (["HGNC:7157", "HGNC:581"], "entrez", "HGNC or MGI accessions"),
        (["aspirin", "imatinib"], "symbol", "No kind of identifier fits"),
        (["aspirin", "imatinib"], "entrez", "No kind of identifier fits"),
        (["TP53_S15", "BAX;T167"], "symbol", "No kind of identifier fits: these look like phosphosites"),
    ],
)
def test_the_cause_of_a_low_rate_is_named_and_the_species_is_not_blamed(stock, cells, id_type, words):
    found = stock.add(one_set(*cells), id=id_type).validate()
    finding = found.only("low-match-rate", words)
    assert "species" not in finding["hint"]


@pytest.mark.parametrize(("cells", "id_type"), [(["24842", "24887"], "entrez"), (["ENSECAG00000000003"], "ensembl")])
def test_well_formed_ids_that_are_unknown_do_point_to_the_species(stock, cells, id_type):
    stock.add(one_set(*cells), id=id_type).validate().only("low-match-rate", "species is probably wrong")


def test_an_ensembl_prefix_that_is_listed_names_its_species(stock):
    stock.add(one_set("ENSGALG00000000003"), id="ensembl").validate().only("low-match-rate", '"species": "9031"')


@pytest.mark.parametrize("start", ["\n", "\r\n\r\n ", "\n" * 100])
def test_a_minified_web_page_after_blank_lines(stock, start):
    stock.limit(line_bytes=1000).add(start + "<!DOCTYPE html><html>" + "<p>" * 900).validate().only("not-a-gmt", "web")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_utf_8_sig_takes_utf_8_with_or_without_its_mark(stock, encoding):
    assert stock.add(gmt().encode(encoding), encoding="utf-8-sig").validate().all == []


def add(stock, cells, *flags, status):
    return run("add", stock.save().write("x.gmt", one_set(*cells)), *FLAGS, *flags, status=status)


def test_add_does_not_enter_mouse_symbols_as_human_where_only_human_genes_exist(stock):
    for path in stock.root.glob("genes/10090_*"):
        path.unlink()
    assert "only in another letter case" in add(stock, ["Bax", "Brca1"], status=1).err
    assert "letter-case" in add(stock, ["Bax", "Brca1"], "--species", "9606", status=0).out


@pytest.fixture
def more_mice(stock):
    write_genes(stock.root / "genes", "10090", [*MOUSE, *((f"Mup{n}", str(n), "") for n in range(9))])
    return stock


def test_add_enters_upper_case_symbols_as_mouse_where_that_fits_clearly_better(more_mice):
    ran = add(more_mice, [*MANY, "TRP53", "MUP1", "MUP2", "MUP3"], status=0)
    assert 'Detected gene symbols of "10090"' in ran.err
    assert '"species": "9606"' not in ran.out


@pytest.mark.parametrize("cells", [[*MANY, "TRP53"], ["GENE1", "GENE2", "MUP1"]])
def test_add_asks_where_the_other_case_fits_only_a_little_better(more_mice, cells):
    assert "--species 10090" in add(more_mice, cells, status=1).err


def test_the_worse_fit_is_not_advised_for_its_letter_case(stock):
    finding = stock.add(one_set(*MANY, "TRP53"), species="10090").validate().only("letter-case")
    assert "9606" not in finding["hint"]
