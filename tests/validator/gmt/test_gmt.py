"""Each form in which people save a GMT file."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from support.stock import HUMAN, MANY, SETS, built_sets, gmt, in_order, validate, write_genes, write_lines

TEXT = gmt()
DATA = TEXT.encode()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred():
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("sets.gmt"))
    return buffer.getvalue()


def respelt(spell, column=0):
    by_symbol = {gene[0]: gene[column].split("\t")[0] for gene in HUMAN}
    return gmt([(name, text, [spell(by_symbol[gene]) for gene in genes]) for name, text, genes in SETS])


CLEAN_FORMS = {
    "plain": (DATA, {}),
    "gzip": (gzip.compress(DATA), {}),
    "gzip in several members": (gzip.compress(DATA[:9]) + gzip.compress(DATA[9:]), {}),
    "gzip twice": (gzip.compress(gzip.compress(DATA)), {}),
    "bzip2": (bz2.compress(DATA), {}),
    "xz": (lzma.compress(DATA), {}),
    "bzip2 in several streams": (bz2.compress(DATA[:9]) + bz2.compress(DATA[9:]), {}),
    "xz in padded streams": (lzma.compress(DATA[:9]) + bytes(1 << 17) + lzma.compress(DATA[9:]) + bytes(4), {}),
    "zip": (zipped({"sets.gmt": DATA}), {}),
    "zip from a Mac": (zipped({"a/": "", "a/sets.gmt": DATA, "__MACOSX/._sets.gmt": "x", "a/.DS_Store": "x"}), {}),
    "zip in gzip": (gzip.compress(zipped({"sets.gmt": DATA})), {}),
    "byte-order mark": (TEXT.encode("utf-8-sig"), {}),
    "UTF-16": (TEXT.encode("utf-16"), {}),
    "UTF-16 without a mark": (TEXT.encode("utf-16-be"), {}),
    "declared Mac Roman": (TEXT.encode("mac_roman"), {"encoding": "mac_roman"}),
    "CRLF": (TEXT.replace("\n", "\r\n"), {}),
    "CR": (TEXT.replace("\n", "\r"), {}),
    "mixed line ends": (TEXT.replace("\n", "\r", 1), {}),
    "no last newline": (TEXT[:-1], {}),
    "blank and comment lines": ("# Made in R\n\n" + TEXT.replace("\n", "\n \t\n#\tnote\n"), {}),
    "padding cells": (TEXT.replace("\n", "\t\t\t\n"), {}),
    "inner empty cells": (TEXT.replace("\tBAX", "\t\t\tBAX"), {}),
    "spaces around cells": (TEXT.replace("\t", " \t\xa0"), {}),
    "quoted cells": ("".join('"' + line.replace("\t", '"\t"') + '"\n' for line in TEXT.splitlines()), {}),
    "a gene twice": (TEXT.replace("TP53", "TP53\tTP53\tTP53,1.0"), {}),
    "weights": (respelt("{},1.0".format), {}),
    "Unicode dash": (TEXT.replace("HLA-A", "HLA−A"), {}),
    "Ensembl": (respelt(str, 2), {"id": "ensembl"}),
    "Ensembl versions": (respelt("{}.17".format, 2), {"id": "ensembl"}),
    "Entrez": (respelt(str, 1), {"id": "entrez"}),
    "Entrez as floats": (respelt("{}.0".format, 1), {"id": "entrez"}),
    "Entrez with weights": (respelt("{},0.5".format, 1), {"id": "entrez"}),
    "Entrez with whole weights": (respelt("{},1".format, 1), {"id": "entrez"}),
}
GUESSED_FORMS = {
    "header of phrases": ("Name\tDescription\tGenes in set\n" + TEXT, "header-skipped", "header", 1),
    **{
        f"padded with {word}": (TEXT.replace("HLA-A", "HLA-A" + f"\t{word}" * 37), "missing-value", "37 cells", 1)
        for word in ("NA", "nan", "#N/A", "None")
    },
    "Windows-1252": (TEXT.encode("cp1252"), "encoding-guessed", '"encoding"', 1),
    "letter case": (TEXT.replace("GENE7\t", "Gene7\t"), "letter-case", '"Gene7" as "GENE7"', 2),
    "spaces in a cell": (TEXT.replace("\tBAX\t", " BAX "), "cell-split", "TP53 BAX", 1),
    "commas in a cell": (TEXT.replace("\tBAX\t", ",BAX, "), "cell-split", "TP53,BAX", 1),
    "semicolons in a cell": (TEXT.replace("\tBAX\t", ";BAX;"), "cell-split", "TP53;BAX", 1),
    "title line": ("Supplementary table 2\n" + TEXT, "title-skipped", "Supplementary", 1),
    "padded title line": ("Supplementary table 2\t\t\t\n" + TEXT, "title-skipped", "Supplementary", 1),
    "header row": ("Name\tDescription\tGenes\n" + TEXT, "header-skipped", "header", 1),
    "control character": (TEXT.replace("A large", "A\x1blarge"), "control-character-in-set", "\\u001b", 2),
    **{
        f"date {date}": (TEXT.replace("GENE7\t", f"GENE7\t{date}\t"), "spreadsheet-date", "spreadsheet", 2)
        for date in ("2-Sep", "1-Mar", "2021-09-02")
    },
}
REFUSED_FORMS = {
    "empty": (b"", "no-sets", "empty"),
    "only comments": (b"# nothing\n\n", "no-sets", "empty"),
    "a list of genes": (b"TP53\nBAX\n", "no-sets", "no line has a tab"),
    "commas": (TEXT.replace("\t", ","), "wrong-separator", "commas"),
    "semicolons": (TEXT.replace("\t", ";"), "wrong-separator", "semicolons"),
    "spaces": (TEXT.replace("\t", " "), "wrong-separator", "spaces"),
    "spaces on one line": (TEXT + "LATE text TP53 BAX BRCA1 GENE1\n", "wrong-separator", "line 3"),
    "web page": (b"\n<!DOCTYPE html>\n<html></html>", "not-a-gmt", "web page"),
    "LFS pointer": (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "not-a-gmt", "LFS"),
    "xlsx": (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "not-a-gmt", "workbook"),
    "xls": (b"\xd0\xcf\x11\xe0" + bytes(600), "not-a-gmt", "workbook"),
    "tar": (tarred(), "not-a-gmt", "tar archive"),
    "zero byte on the last line": (DATA + b"A\tb\0\n", "not-a-gmt", "zero byte"),
    "cut-off gzip": (gzip.compress(DATA)[:-12], "damaged-archive", "gzip file is cut off"),
    "gzip with a wrong checksum": (gzip.compress(DATA)[:-8] + bytes(8), "damaged-archive", "gzip"),
    "cut-off bzip2": (bz2.compress(DATA)[:-12], "damaged-archive", "bzip2"),
    "cut-off xz": (lzma.compress(DATA)[:-12], "damaged-archive", "xz"),
    **{
        f"{name} with a damaged second stream": (pack(DATA) + pack(DATA)[:8] + b"damage" * 9, "damaged-archive", name)
        for name, pack in (("gzip", gzip.compress), ("bzip2", bz2.compress), ("xz", lzma.compress))
    },
    "cut-off zip": (zipped({"a": DATA})[:-12], "damaged-archive", "zip"),
    "zip of two": (zipped({"up.gmt": DATA, "down.gmt": DATA}), "several-files-in-zip", '"up.gmt" and "down.gmt"'),
    "zip of thousands": (zipped({f"{n:0200}": "" for n in range(5000)}), "several-files-in-zip", "thousands"),
    "no name": (TEXT + "\ttext\tTP53\n", "missing-set-name", "line 3"),
    "line break in a cell": (TEXT + 'A\t"one\ntwo"\tTP53\n', "broken-cell", "line 3"),
    "a whole line in quotes": (TEXT + '"' + gmt([("A", "a", MANY)])[:-1] + '"\n', "broken-cell", "line 3"),
    "mouse symbols": ("A\ta\tTp53\tBax\tBrca1\tMup20\n", "low-match-rate", "another letter case"),
    "no descriptions": ("A\tTP53\tBAX\nB\tBRCA1\tBAX\n", "no-description-column", "has_descriptions"),
    "most sets empty": (TEXT + "A\ta\nB\tb\nC\tc\n", "mostly-empty-sets", "3 of 5 sets"),
    "Ensembl IDs": (respelt(str, 2), "low-match-rate", '100% of these are Ensembl IDs: set "id": "ensembl"'),
    "Entrez IDs": (respelt(str, 1), "low-match-rate", 'set "id": "entrez"'),
    "mouse IDs": ("A\ta\t22059\t50001\n", "low-match-rate", 'set "id": "entrez" and "species": "10090"'),
    "pig IDs": ("A\ta\tENSSSCG00000000002\tENSSSCG00000000003\n", "low-match-rate", '"species": "9823"'),
    "fly IDs": ("A\ta\tFBgn0000001\tFBgn0000002\n", "low-match-rate", '"species": "7227"'),
    "UniProt": ("A\ta\tP04637\tQ07812\n", "low-match-rate", "UniProt"),
    "transcripts": ("A\ta\tENST00000269305.9\tNM_000546\n", "low-match-rate", "transcript"),
}


@pytest.mark.parametrize("form", CLEAN_FORMS)
def test_an_ordinary_form_reads_like_the_clean_file(stock, form):
    data, fields = CLEAN_FORMS[form]
    assert stock.add(data, **fields).validate().rules() == []
    assert built_sets(stock.build()) == in_order(SETS)


@pytest.mark.parametrize("form", GUESSED_FORMS)
def test_a_guess_is_announced_with_its_line(stock, form):
    data, rule, words, line = GUESSED_FORMS[form]
    finding = stock.add(data).validate().only(rule, words)
    assert (finding["severity"], finding["file"], finding["line"]) == ("warning", "sets.gmt", line)
    assert built_sets(stock.build()) == in_order(SETS)


@pytest.mark.parametrize("form", REFUSED_FORMS)
def test_the_rest_is_refused_with_its_cause(stock, form):
    data, rule, words = REFUSED_FORMS[form]
    assert stock.add(data).validate().only(rule, words)["severity"] == "error"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("A\t\tTP53", ("A", "", ["TP53"])),
        ('A\t"the ""core"" set"\tTP53', ("A", 'the "core" set', ["TP53"])),
        ('A\t"core" and "rest"\tTP53', ("A", '"core" and "rest"', ["TP53"])),
        ("5' UTR\t3\" long\tTP53", ("5' UTR", '3" long', ["TP53"])),
        ("A\ta\tGS1-24F4.2\t28S rRNA", ("A", "a", ["28S rRNA", "GS1-24F4.2"])),
        ("A\ta\tTWIN", ("A", "a", ["LEFT", "RIGHT"])),
        ("A#1\t# of cells\tTP53", ("A#1", "# of cells", ["TP53"])),
        ("TP53\tTP53\tBAX", ("TP53", "TP53", ["BAX"])),
    ],
)
def test_text_that_only_looks_like_a_fault_is_kept(stock, line, expected):
    assert stock.add(line + "\n").validate().rules() == []
    assert built_sets(stock.build()) == [expected]


@pytest.mark.parametrize(("described", "expected"), [(False, ("", ["BAX", "TP53"])), (True, ("TP53", ["BAX"]))])
def test_has_descriptions_settles_column_two(stock, described, expected):
    assert built_sets(stock.add("A\tTP53\tBAX\n", has_descriptions=described).build()) == [("A", *expected)]


def test_a_repeated_name_keeps_both_sets_and_gives_both_lines(stock):
    stock.add(TEXT + "\nLARGE\tagain\tTP53\n").validate().only("repeated-set-name", '"LARGE" (lines 2 and 4)')
    assert built_sets(stock.build()) == in_order([*SETS, ("LARGE", "again", ["TP53"])])


def test_a_set_without_known_genes_is_kept(stock):
    stock.add(TEXT + "NONE\tnothing\tNOPE\n").validate().only("empty-sets", '"NONE" (line 3)')
    assert built_sets(stock.build())[-1] == ("NONE", "nothing", [])


def test_the_match_rate_counts_occurrences_and_95_percent_is_enough(stock):
    found = stock.add(gmt([("A", "a", [*MANY[:38], "NOPE", "NOPE"])])).validate()
    assert (found.status, found.report["collections"][0]["matched"]) == (0, 38)
    assert '"NOPE" (2×)' in found.of("unmatched-identifiers")["message"]
    stock.write("sets.gmt", gmt([("A", "a", [*MANY[:37], "NOPE", "NOPE"])]))
    stock.validate().only("low-match-rate", "94.9% of the identifiers (37 of 39)")


def test_mostly_wrong_case_asks_about_the_species(stock):
    assert stock.add("A\ta\tGene1\tGene2\tGene3\n").validate().only("letter-case", '"species": "10090"')


def test_a_declared_encoding_is_not_second_guessed(stock):
    assert stock.add(TEXT.encode("cp1252"), encoding="utf-8").validate().only("wrong-encoding")["line"] == 1


def test_a_stray_byte_on_the_last_line_garbles_nothing_else(stock, monkeypatch):
    monkeypatch.setattr("validator.io.lines.BLOCK_BYTES", 1000)
    data = gmt([(f"É{n}", "é", MANY) for n in range(50)]).replace("\n", "\r\n").encode() + b"LAST\tcaf\xe9\tTP53"
    assert stock.add(data).validate().only("encoding-guessed", "café")["line"] == 51
    sets = built_sets(stock.build())
    assert (sets[0][:2], sets[-1][:2]) == (("É0", "é"), ("LAST", "café"))


def test_fifty_thousand_faults_give_a_short_report_and_are_recorded(stock):
    stock.add(gmt([(f"S{n}", "text", ["TP53", "BAX", "Brca1"]) for n in range(50_000)]) + "Z\tz\tTP53\tNOPE\n")
    finding = stock.validate().only("letter-case", "50,000 identifiers")
    assert len(finding["message"]) < 400
    stock.build()
    (collection,) = stock.provenance()["species"]["9606"]["collections"]
    assert collection["repairs"] == {"case": {"count": 50_000, "first_lines": [1]}}
    assert collection["dropped"] == {"count": 1, "commonest": {"NOPE": 1}}


def test_a_synonym_of_one_gene_maps_an_ambiguous_one_does_not_and_a_current_symbol_wins(stock):
    synonyms = {"TP53": "P53\tOLD\tBAX", "BRCA1": "OLD"}
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", [synonyms.get(gene[0], "") for gene in HUMAN])
    found = stock.add(gmt([("A", "a", ["P53"]), ("B", "b", ["BAX", "OLD", *MANY])])).validate()
    assert '"P53" as "TP53"' in found.of("outdated-symbol")["message"]
    assert '"OLD" may be "TP53" or "BRCA1"' in found.of("ambiguous-synonym")["message"]
    assert built_sets(stock.build()) == in_order([("A", "a", ["TP53"]), ("B", "b", ["BAX", *MANY])])


def columns(*headings):
    return "\n".join([*headings, *("\t".join(MANY[n : n + 3]) for n in range(0, 30, 3)), "\t\tTP53\n"])


OTHER_TABLES = {
    "sets in columns": (columns("Liver\tLung\tSkin"), "Transpose"),
    "sets in columns, with descriptions": (columns("Liver\tLung\tSkin", "na\tna\tna"), "Transpose"),
    "sets in columns, under a header": (columns("List1\tList2\tList3"), "Transpose"),
    "a line for each gene": ("".join(f"S{n // 5}\t{gene}\n" for n, gene in enumerate(MANY)), "one line"),
}


@pytest.mark.parametrize("described", [None, False, True])
@pytest.mark.parametrize("form", OTHER_TABLES)
def test_a_table_of_another_shape_is_refused_whatever_the_entry_says(stock, form, described):
    data, words = OTHER_TABLES[form]
    stock.add(data, has_descriptions=described).validate().only("wrong-layout", words)


@pytest.mark.parametrize(("second", "described"), [("targets\t", None), ("\t", None), ("", False)])
def test_sets_may_be_named_after_genes(stock, second, described):
    stock.add("".join(f"{name}\t{second}TP53\tBAX\n" for name in MANY), has_descriptions=described)
    assert [(name, genes) for name, _, genes in built_sets(stock.build())] == [(n, ["BAX", "TP53"]) for n in MANY]


def test_numbers_that_are_not_genes_are_not_read_as_entrez_ids(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, *((f"LOW{n}", str(n), "") for n in (1, 2, 3))])
    stock.add("gene_set\tdescription\t1\t2\t3\nA\ta\t7157\n", id="entrez").validate().only("header-skipped")
    assert built_sets(stock.build()) == [("A", "a", ["TP53"])]
    stock.write("sets.gmt", "A\ta\t2\t7157\t581\nB\tb\t1\t672\nC\tc\t2\t672\t581\n")
    stock.validate().only("wrong-layout", "their number")


def test_a_column_of_row_numbers_is_pointed_out(stock):
    stock.add("".join(f"{n}\t" + gmt([(f"S{n}", "text", MANY)]) for n in range(3))).validate().only("numbered-rows")


@pytest.mark.parametrize("every", [2, 999])
def test_single_lines_without_a_description_are_found(stock, every):
    stock.add(gmt([(f"S{n}", "text" if (n + 1) % every else "BAX", ["TP53"]) for n in range(1000)]))
    assert stock.validate().only("genes-as-descriptions", '"BAX"')["line"] % every == 0


def test_a_file_without_a_single_identifier_never_passes(stock):
    found = stock.add("A\tTP53\nB\tBAX\nC\tBRCA1\nD\tnot yet\nE\tother\n").validate()
    assert found.rules("error") == ["mostly-empty-sets"]


def test_a_missing_value_is_no_synonym_but_a_gene_of_that_name_is_a_gene(stock):
    write_genes(stock.root / "genes", "9606", [*HUMAN, ("nan", "", "")])
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["NA"] + [""] * len(HUMAN))
    stock.add("A\ta\tBAX\tnan\tNA\tNaN\n").validate().only("missing-value", "2 cells")
    assert built_sets(stock.build()) == [("A", "a", ["BAX", "nan"])]


def test_a_declared_code_page_does_not_garble_a_file_that_has_become_utf8(stock):
    stock.add(DATA, encoding="windows-1252").validate().only("wrong-encoding", "is UTF-8")


def test_the_json_report_lists_the_unmatched_that_the_message_has_no_room_for(stock):
    unknown = [f"NOPE{n}" for n in range(30)]
    found = stock.add(gmt([("A", "a", MANY + unknown)])).validate()
    found.only("low-match-rate", "--format json")
    assert found.report["collections"][0]["unmatched"] == dict.fromkeys(unknown, 1)


@pytest.mark.parametrize("data", [DATA, gzip.compress(DATA)])
def test_a_gmt_file_in_place_of_the_manifest_is_recognised(stock, data):
    validate(stock.write("sets.gmt", data)).only("manifest-shape", "feedstock add")
