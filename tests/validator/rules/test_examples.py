"""One example of each rule. A rule without one fails the last test."""

import gzip
import hashlib
import io
import json
import re
import shutil
import sys
from pathlib import Path
from unittest import mock

import openpyxl
import pytest

from scripts.generate import declared_rules

from support.commands import git, run
from support.fake_github import FakeGitHub
from support.forms import rules_of_form
from support.pulls import commit, start_repository
from support.stock import HUMAN, MANY, Findings, gmt, ignoring_case, write_genes, write_lines
from support.tables import add_table, xlsx

PRIVATE = "--allow-private-hosts"
LONG = [["set", "gene"], ["A", "TP53"], ["A", "BAX"], ["B", "GENE1"], ["B", "GENE2"]]
AS_LONG = ["--layout", "long", "--set-column", "set", "--gene-column", "2"]


def with_file(data, **fields):
    return lambda stock, web: stock.add(data, **fields).validate()


def with_fields(**fields):
    return with_file(None, **fields)


def with_the_wrong_case(*urls):
    def example(stock, web):
        stock.write("a.gmt", gmt())
        for url in urls:
            stock.add(url=url)
        with ignoring_case():
            return stock.validate()

    return example


def with_a_name_that_windows_forbids(stock, web):
    if sys.platform == "win32":
        pytest.skip("Windows cannot make the file")
    return stock.add(gmt(), url="aux.gmt").validate()


def with_cell(*cells):
    def example(stock, web):
        write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["P53\tOLD", "OLD", *[""] * (len(HUMAN) - 2)])
        return stock.add(gmt([("A", "a", [*MANY, *cells])])).validate()

    return example


def with_a_replaced_id(stock, web):
    write_lines(stock.root / "genes/9606_history.tsv.gz", ["99", *[""] * (len(HUMAN) - 1)])
    return stock.add("A\ta\t99\t581\t672\n", id="entrez").validate()


def with_second_entry(**fields):
    return lambda stock, web: stock.add(name="first").add(**fields).validate()


def with_written(name, data, *flags):
    def example(stock, web):
        stock.add().write(name, data)
        return stock.validate(*flags)

    return example


def with_entry_file_and(name):
    def example(stock, web):
        stock.use_entry_files().add_file("x").write(name, "")
        return stock.validate()

    return example


def with_a_record_of_numbers(stock, web):
    record = {"table": "x.csv", "sha256": "0" * 64, "flags": ["--layout=list", "--gene-column=1"]}
    stock.add(conversion=record).save().write("x.csv", "gene\nTP53\nBAX\n")
    return re.findall(r"(?m)^warning  (\S+)", run("update", "sets", "x.csv", status=0).out)


def with_table(data, *flags):
    def example(stock, web):
        return re.findall(r"(?m)^warning  (\S+)", add_table(stock, data, *flags).out)

    return example


def add_a_giant_set(stock):
    genes = [(f"G{n}X", str(n + 1), "") for n in range(2000)]
    write_genes(stock.root / "genes", "10090", genes)
    stock.add(gmt([("All", "a set", [symbol for symbol, _, _ in genes])]), species="10090")


def with_a_giant_list(stock, web):
    genes = [(f"G{n}X", str(n + 1), "") for n in range(2000)]
    write_genes(stock.root / "genes", "9606", genes)
    return with_table([gene[:1] for gene in genes], "--layout", "list")(stock, web)


def with_a_shared_accession(stock, web):
    write_lines(stock.root / "genes/9606_accessions.tsv.gz", ["P04637", "P04637", *[""] * (len(HUMAN) - 2)])
    return with_table("protein\nP04637\n")(stock, web)


def with_a_hidden_row(stock, web):
    workbook = openpyxl.load_workbook(io.BytesIO(xlsx({"S": LONG})))
    workbook["S"].row_dimensions[3].hidden = True
    workbook.save(buffer := io.BytesIO())
    return with_table(buffer.getvalue())(stock, web)


def with_view(text):
    def example(stock, web):
        stock.write("symbols.txt", "TP53\n")
        stock.write("ids.txt", "7157\n42\n")
        stock.add(gmt(), url="a/twice.gmt").add(gmt(), url="b/twice.gmt")
        stock.add(gmt(), url="sets.gmt").write("view.nal", text)
        return stock.validate("--view", "view.nal")

    return example


def with_answer(answer, *flags):
    def example(stock, web):
        web.serve("/other.gmt", gmt())
        return stock.add(url=web.serve("/sets.gmt", answer)).validate(*flags)

    return example


def with_taxon(answer):
    def example(stock, web):
        stock.write("feedstock.toml", f'taxonomy_url = "{web.url}"')
        web.serve("/taxonomy/taxon/7777777/dataset_report", json.dumps({"reports": [answer]}))
        return stock.add(species="7777777").validate(PRIVATE)

    return example


def with_change(change):
    def example(stock, web):
        shutil.copytree(stock.add().add().root, "../base")
        change(stock)
        return stock.save().validate("--base", "../base/manifest.json")

    return example


def reported(*command):
    ran = run(*command, "--out", "report.json")
    ran.out = Path("report.json").read_text()
    return Findings(ran)


def with_a_folder_for_a_manifest(stock, web):
    ran = run("add", stock.write("a.gmt", gmt()), "--manifest", "genes")
    return [line.split()[-1] for line in ran.out.splitlines() if "  error  " in line]


def with_a_link_that_dies(**change):
    def example(stock, web):
        stock.add(url=web.serve("/a.gmt", gmt(), 404)).build(PRIVATE)
        stock.entries[0] |= change
        return run("build", stock.save().manifest, "--out", stock.out, "--previous", stock.out, PRIVATE).out.split()

    return example


def with_a_pinned_link(previous):
    def example(stock, web):
        stock.add(url=web.serve("/a.gmt", gmt()), sha256=hashlib.sha256(gmt().encode()).hexdigest()).build(PRIVATE)
        return run("build", "--out", stock.out, "--previous", previous or stock.out, PRIVATE).out.split()

    return example


def with_a_changed_source(stock, web):
    run("publish", stock.add(url=web.serve("/a.gmt", gmt())).build(PRIVATE), status=0)
    web.serve("/a.gmt", gmt() + "\n")
    return reported("links", PRIVATE)


def with_a_conflict(stock, web):
    with FakeGitHub() as github, mock.patch.dict("os.environ", github.environment):
        github.repository, base = stock.root, start_repository(stock.add().root)
        git(stock.root, "checkout", "--quiet", "--detach")
        github.open_pull(commit(stock.add(title="Ours").root), base)
        git(stock.root, "checkout", "--quiet", "main")
        stock.entries[-1]["title"] = "Theirs"
        commit(stock.save().root)
        run("bot", "check", "--pr", 1, "--out", "../report.json", status=1)
    return [finding["rule"] for finding in json.loads((stock.root / "../report.json").read_text())["findings"]]


def with_an_outage(stock, web):
    web.serve("/9606_gene-version.tsv", 503)
    return stock.add().validate("--genes", web.url, PRIVATE)


def with_a_zip_of_two(stock, web):
    return stock.add(Path(shutil.make_archive("two", "zip", "genes")).read_bytes()).validate()


def with_form(data, **fields):
    return lambda stock, web: rules_of_form(stock, web.serve("/table.csv", data), **fields)


EXAMPLES = {
    "unclear-submission": with_form(gmt(), title=None),
    "conversion-warning": with_form("cluster,gene,avg_log2FC\nT,TP53,1.5\nT,BAX,-2.5\nB,BRCA1,1.5\nB,GENE1,2.5\n"),
    "manifest-unreadable": with_a_folder_for_a_manifest,
    "manifest-encoding": with_written("manifest.json", b'["\xe9"]'),
    "json-syntax": with_written("manifest.json", "["),
    "duplicate-key": with_written("manifest.json", '[{"id": 1, "id": 2}]'),
    "manifest-shape": with_written("manifest.json", "{}"),
    "empty-manifest": with_written("manifest.json", "[]"),
    "ambiguous-url": with_entry_file_and("collections/x.gmt.gz"),
    "file-without-entry": with_entry_file_and("collections/y.gmt"),
    "ignored-entry-file": with_entry_file_and("collections/y.JSON"),
    "missing-field": with_fields(source=None),
    "unknown-field": with_fields(colour="red"),
    "wrong-type": with_fields(source=1),
    "blank-field": with_fields(source=" "),
    "control-character": with_fields(source="a\tb"),
    "unknown-id-type": with_fields(id="Symbol"),
    "invalid-sha256": with_fields(sha256="abc"),
    "unknown-encoding": with_fields(encoding="excel"),
    "invalid-name": with_fields(name="a/b"),
    "invalid-url": with_fields(url="ftp://example.org/a.gmt"),
    "share-link": with_fields(url="https://github.com/lab/sets/blob/main/a.gmt"),
    "path-outside-feedstock": with_fields(url="../a.gmt"),
    "duplicate-title": with_second_entry(title="Markers"),
    "duplicate-name": with_second_entry(name="first"),
    "duplicate-file": with_second_entry(url="sets.gmt"),
    "file-shared-by-species": with_second_entry(url="sets.gmt", species="10090"),
    "collection-removed": with_change(lambda stock: stock.entries.pop()),
    "judged-again": with_change(lambda stock: write_genes(stock.root / "genes", "9606", HUMAN[::-1])),
    "species-not-taxid": with_fields(species="human"),
    "unknown-taxon": with_taxon({"errors": ["unknown"]}),
    "merged-taxon": with_taxon({"taxonomy": {"tax_id": 4932}}),
    "species-without-genes": with_fields(species="7955"),
    "file-not-found": with_fields(url="none.gmt"),
    "url-not-found": with_answer(404, PRIVATE),
    "url-forbidden": with_answer(403, PRIVATE),
    "url-unreachable": with_answer(500, PRIVATE),
    "private-address": with_answer(gmt()),
    "url-redirected": with_answer(lambda exchange: exchange.send(302, headers={"Location": "/other.gmt"}), PRIVATE),
    "not-as-recorded": with_fields(conversion={"table": "t", "sha256": "a" * 64, "gmt_sha256": "b" * 64}),
    "sha256-mismatch": with_fields(sha256="a" * 64),
    "limit-exceeded": with_written("feedstock.toml", "[limits]\ncells = 2"),
    "not-a-gmt": with_file("<html>"),
    "damaged-archive": with_file(gzip.compress(gmt().encode())[:-9]),
    "several-files-in-zip": with_a_zip_of_two,
    "wrong-encoding": with_file(gmt(), encoding="windows-1252"),
    "encoding-guessed": with_file(gmt().encode("cp1252")),
    "no-sets": with_file(""),
    "wrong-separator": with_file(gmt().replace("\t", ",")),
    "wrong-layout": with_file("A\tTP53\nA\tBAX\nA\tBRCA1\n"),
    "missing-set-name": with_file(gmt() + "\ta\tTP53\n"),
    "broken-cell": with_file('A\t"one\ntwo"\tTP53\n'),
    "no-description-column": with_file("A\tTP53\tBAX\n"),
    "genes-as-descriptions": with_file(gmt() + "A\tTP53\tBAX\n"),
    "numbered-rows": with_file("".join(f"{n}\t" + gmt([(f"S{n}", "text", MANY)]) for n in range(3))),
    "title-skipped": with_file("Table S1\n" + gmt()),
    "header-skipped": with_file("Name\tDescription\tGenes\n" + gmt()),
    "set-commented-out": with_file(gmt() + "#A\ta\tTP53\n"),
    "control-character-in-set": with_file("A\ta\x1bb\tTP53\n"),
    "repeated-set-name": with_file(gmt() + "LARGE\tagain\tTP53\n"),
    "low-match-rate": with_file("A\ta\tNOPE\n"),
    "unmatched-identifiers": with_cell("NOPE"),
    "identifier-tidied": with_cell("TP53,1.0"),
    "letter-case": with_cell("tp53"),
    "dots-for-hyphens": with_cell("HLA.A"),
    "signed-genes": with_cell("TP53+"),
    "gene-shorthand": with_cell("BRCA1,2"),
    "unclear-comma": with_file("A\ta\t7,157\n", id="entrez"),
    "cell-split": with_cell("TP53 BAX"),
    "spreadsheet-date": with_cell("2-Sep"),
    "missing-value": with_cell("NA"),
    "outdated-symbol": with_cell("P53"),
    "replaced-id": with_a_replaced_id,
    "ambiguous-synonym": with_cell("OLD"),
    "empty-sets": with_file(gmt() + "A\ta\n"),
    "mostly-empty-sets": with_file(gmt() + "A\ta\nB\tb\nC\tc\n"),
    "sets-already-present": with_second_entry(),
    "carried-over": with_a_link_that_dies(),
    "reused": with_a_pinned_link(None),
    "not-reused": with_a_pinned_link("genes"),
    "not-carried-over": with_a_link_that_dies(description="Other."),
    "source-changed": with_a_changed_source,
    "one-gene-sets": with_table([LONG[0], *([f"S{n}", MANY[n]] for n in range(6))], *AS_LONG),
    "most-of-the-genome": with_a_giant_list,
    "insignificant-rows": with_table("gene,padj\nTP53,0.01\nBAX,0.9\n"),
    "up-and-down-together": with_table("gene,logFC\nTP53,1.5\nBAX,-2.5\n"),
    "named-like-headings": with_table("symbol,ligand\nTP53,BAX\nGENE1,GENE2\n", "--layout", "wide"),
    "name-spelled-twice": with_table([*LONG, ["a", "BAX"]], *AS_LONG),
    "name-lists-sets": with_table([*LONG, ["A, B", "BRCA1"]]),
    "lines-united": with_table('set,genes\nA,"TP53,BAX"\nA,"GENE1,GENE2"\n', *AS_LONG),
    "unassigned-genes": with_table([["set", "gene"], *(["unassigned", g] for g in MANY)], "--layout=long"),
    "unknown-dropped": with_table([[gene] for gene in [*MANY, "NOPE"]], "--drop-unknown"),
    "accession-unclear": with_a_shared_accession,
    "marker-rules-left-out": with_table(b">T\nexpressed: TP53, BAX\nnot expressed: BRCA1\n"),
    "gene-in-name": with_table("T: TP53,BAX,GENE1\nB: BAX,GENE2\n", "--layout", "gmt", "--no-descriptions"),
    "several-species": with_table("gene,species\nTP53,human\nBAX,mouse\n", "--keep", "species!=rat"),
    "rows-left-out": with_table([*LONG, ["", "BRCA1"]]),
    "most-rows-without-genes": with_table([*LONG, *[["A", ""]] * 5], *AS_LONG),
    "set-without-genes": with_table([*LONG, ["C", ""]]),
    "column-left-out": with_table([[*row, *row] for row in LONG], "--set-column", "1", "--gene-column", "2"),
    "uneven-header": with_table([[*LONG[0], "note"], *LONG[1:]], *AS_LONG),
    "lists-below-one-another": with_table("gene\nTP53\nBAX\nBRCA1\n\nGENE1\nGENE2\n"),
    "sheet-skipped": with_table(xlsx({"S": LONG, "Notes": [["Made by the lab"]]})),
    "hidden-rows": with_a_hidden_row,
    "unclear-header": with_table([["DEG"], *([gene] for gene in MANY)], "--layout", "list"),
    "other-tests-unused": with_table("gene,A.fdr,B.fdr\nTP53,0.01,0.5\nBAX,0.9,0.01\n", "--keep", "A.fdr<0.05"),
    "scores-unused": with_table("gene,F1,F2\nTP53,0.1,1.5\nBAX,0.9,0.2\n", "--layout", "list"),
    "columns-unchecked": with_a_record_of_numbers,
    "sets-united": with_table(xlsx({"S": LONG, "T": LONG}), "--layout", "sheets"),
    "unknown-license": with_fields(license="CC BY 4.0"),
    "missing-license": with_change(lambda stock: stock.add().write("feedstock.toml", "require_license = true")),
    "giant-set": with_change(add_a_giant_set),
    "mostly-one-gene-sets": with_change(lambda stock: stock.add(gmt([(f"S{g}", "a set", [g]) for g in MANY]))),
    "sets-named-by-numbers": with_change(lambda stock: stock.add(gmt([("0", "a set", MANY)]))),
    "sets-named-like-headings": with_change(lambda stock: stock.add(gmt([("Gene symbol", "a set", MANY)]))),
    "invalid-view": with_view("TITLE x"),
    "unknown-view-member": with_view("DBLIST none"),
    "ambiguous-view-member": with_view("DBLIST twice"),
    "view-cycle": with_view("DBLIST view.nal"),
    "unsupported-view-key": with_view("DBLIST sets\nTILIST x"),
    "invalid-view-list": with_view("DBLIST sets\nGILIST symbols.txt"),
    "empty-view": with_view("DBLIST sets\nFIRST_OID 9"),
    "view-key-ignored": with_view("DBLIST sets\nGLIST ids.txt"),
    "unknown-view-genes": with_view("DBLIST sets\nGILIST ids.txt"),
    "stale-view-total": with_view("DBLIST sets\nNSEQ 9"),
    "unportable-file-name": with_a_name_that_windows_forbids,
    "names-differ-in-case": with_the_wrong_case("a.gmt", "A.gmt"),
    "url-in-wrong-case": with_the_wrong_case("A.gmt"),
    "cannot-merge": with_a_conflict,
    "invalid-settings": with_written("feedstock.toml", "gens = 1"),
    "invalid-gene-files": with_written("genes/9606_entrez.tsv.gz", "1\n"),
    "internal-failure": with_an_outage,
    "not-checked": with_answer(gmt(), "--offline"),
}


@pytest.mark.parametrize("rule", EXAMPLES)
def test_the_example_breaks_its_rule(stock, web, github, rule):
    found = EXAMPLES[rule](stock, web)
    assert rule in (found.rules("error", "warning", "note") if isinstance(found, Findings) else found)


def test_every_rule_is_declared_once_and_has_an_example():
    assert sorted(rule.name for rule in declared_rules()) == sorted(EXAMPLES)
