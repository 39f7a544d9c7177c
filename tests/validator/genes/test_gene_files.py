"""Gene files, taxa and settings: the parts of a feedstock that its maintainer looks after."""

import json
import shutil

import pytest

from validator.core.settings import Settings
from validator.genes.library import UPSTREAM_GENES, find_gene_files

from support.stock import HUMAN, SETS, built_sets, contents, in_order, lines, write_genes, write_lines

PRIVATE = "--allow-private-hosts"


def newer_layout(stock, types="symbol\nentrez\nensembl\n", version="0.2.0\n"):
    write_genes(stock.root / "newer", "9606", HUMAN, "gene-type-")
    stock.write("newer/9606_gene-types.tsv", types)
    stock.write("newer/9606_gene-version.tsv", version)
    return stock.root / "newer"


@pytest.mark.parametrize("newer", [False, True])
@pytest.mark.parametrize("remote", [False, True])
def test_both_layouts_in_a_folder_or_at_a_url_build_the_same(stock, web, newer, remote):
    expected = contents(stock.add().build(), but="provenance.json")
    folder = newer_layout(stock) if newer else stock.root / "genes"
    out = stock.build("--genes", web.serve_folder(folder) if remote else folder, PRIVATE)
    assert contents(out, but="provenance.json") == expected


def test_the_newer_layout_may_lack_a_type(stock):
    genes = newer_layout(stock, "symbol\n")
    out = stock.add().build("--genes", genes)
    assert (built_sets(out), set(lines(out / "9606_entrez.tsv.gz"))) == (in_order(SETS), {""})
    stock.add("A\ta\t7157\n", id="entrez").validate("--genes", genes).only("species-without-genes", "no entrez")


def test_the_order_in_which_gene_files_are_looked_for(stock, tmp_path):
    assert find_gene_files("flag", Settings(genes="set"), stock.root) == "flag"
    assert find_gene_files(None, Settings(genes="set"), stock.root) == (stock.root / "set").as_posix()
    assert find_gene_files(None, Settings(), stock.root) == (stock.root / "genes").as_posix()
    assert find_gene_files(None, Settings(), tmp_path) == UPSTREAM_GENES


def test_unequal_line_counts_are_reported_once(stock):
    write_lines(stock.root / "genes/9606_entrez.tsv.gz", ["7157"])
    finding = stock.add().add().validate().only("invalid-gene-files", '"9606_entrez.tsv.gz" has 1 line')
    assert finding["file"] == "genes/9606_entrez.tsv.gz"


@pytest.mark.parametrize(("data", "words"), [(None, "cannot be found"), (b"\x1f\x8b\x08", "cut off")])
def test_a_missing_or_damaged_type(stock, data, words):
    path = stock.root / "genes/9606_ensembl.tsv.gz"
    path.unlink() if data is None else path.write_bytes(data)
    assert stock.add().validate().only("invalid-gene-files", words)["file"] == "genes/9606_ensembl.tsv.gz"


def test_an_unknown_layout(stock):
    assert stock.add().validate("--genes", newer_layout(stock, version="9.0\n")).only("invalid-gene-files", '"9.0"')


def test_a_missing_folder(stock):
    assert stock.add().validate("--genes", "nowhere").only("invalid-gene-files", "does not exist")


def test_an_outage_of_the_gene_files_is_our_failure(stock, web):
    web.serve("/genes/9606_gene-version.tsv", 503)
    assert stock.add().validate("--genes", f"{web.url}/genes", PRIVATE).only("internal-failure", "no fault")


def test_offline_says_that_remote_genes_were_not_used(stock):
    shutil.rmtree("genes")
    assert "not matched" in stock.add().validate("--offline").of("not-checked")["message"]


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        ('gens = "genes"', "Did you mean genes?", 1),
        ("[limit]\nlines = 3", "Did you mean limits?", 1),
        ("[limits]\n\nredirect = 3", "Did you mean redirects?", 3),
        ("retries = 3", "below the line [limits]", 1),
        ('[limits]\ngenes = "genes"', "above the line [limits]", 2),
        ('[limits]\ndownload_bytes = "2 GB"', "download_bytes = 2147483648", 2),
        ("[limits]\nlines = -1", "greater than 0", 2),
        ("\ngenes = data", "not valid TOML", 2),
    ],
)
def test_a_faulty_setting(stock, text, words, line):
    stock.write("feedstock.toml", text)
    finding = stock.add().validate().only("invalid-settings", words)
    assert (finding["file"], finding["line"]) == ("feedstock.toml", line)


def test_settings_saved_on_windows(stock):
    (stock.root / "genes").rename("elsewhere")
    stock.write("feedstock.toml", 'genes = "elsewhere"\r\n'.encode("utf-16"))
    assert stock.add().validate().all == []


def ask_ncbi(stock, web, answer):
    stock.write("feedstock.toml", f'taxonomy_url = "{web.url}"')
    web.serve("/taxonomy/taxon/7777777/dataset_report", answer if answer == 503 else json.dumps({"reports": [answer]}))
    return stock.add(species="7777777").validate(PRIVATE)


@pytest.mark.parametrize(
    ("answer", "rule", "words"),
    [
        ({"errors": [{"reason": "not recognized"}]}, "unknown-taxon", 'no taxon "7777777"'),
        ({"taxonomy": {"tax_id": 4932}}, "merged-taxon", 'Use "4932"'),
        ({"taxonomy": {"tax_id": 7777777}}, "species-without-genes", "A maintainer can add its gene files"),
    ],
)
def test_ncbi_is_asked_about_an_uncommon_taxon(stock, web, answer, rule, words):
    assert ask_ncbi(stock, web, answer | {"query": ["7777777"]}).only(rule, words)["line"] == 5


@pytest.mark.parametrize("answer", [503, "nonsense"])
def test_an_outage_at_ncbi_is_not_checked(stock, web, answer):
    write_genes(stock.root / "genes", "7777777", HUMAN)
    found = ask_ncbi(stock, web, answer)
    assert (found.status, found.rules("note")) == (0, ["not-checked"])


def test_ncbi_is_not_asked_about_a_common_one(stock, web):
    stock.write("feedstock.toml", f'taxonomy_url = "{web.url}"')
    assert (stock.add().validate(PRIVATE).all, web.log) == ([], [])
