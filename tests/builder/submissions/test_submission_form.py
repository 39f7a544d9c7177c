"""What the form takes, and that each refusal can be answered in it."""

import gzip
import hashlib
import json
import logging
import re
import zipfile

import numpy as np
import pytest
import rdata

from builder.submissions.form import CHANGE_FORM, NEW_FORM, read_form
from builder.submissions.wording import Page, answer_text

from support.commands import spawn
from support.forms import FIELDS, FORMS, form_body, tried
from support.stock import MANY, gmt, write_genes
from support.tables import CONTAINERS, delimited, xlsx

LONG = [["cluster", "gene"], ["T", "TP53"], ["T", "BAX"], ["B", "BRCA1"], ["B", "GENE1"]]
SETS = {"T": ["TP53", "BAX"], "B": ["BRCA1", "GENE1"]}
SIGNED = [[*row, change] for row, change in zip(LONG, ["avg_log2FC", 1.5, -2.5, 1.5, 2.5], strict=True)]


@pytest.fixture
def submit(stock, web):
    return lambda data, **values: tried(stock, form_body(f"[a (1).txt]({web.serve('/a(1).txt', data)})", **values))


def text_of(submission):
    return answer_text(Page(submission, "0" * 64, "https://a.invalid/run"))


def sets_of(submission):
    assert submission.report.ok, text_of(submission)
    (data,) = [file.data for file in submission.change.files if file.path.endswith(".gmt")]
    return {name: genes for name, _, *genes in (line.split("\t") for line in data.decode().splitlines())}


def entry_of(submission):
    (data,) = [json.loads(file.data) for file in submission.change.files if file.path.endswith(".json")]
    return data[-1] if isinstance(data, list) else data


def refusal(submission):
    text = text_of(submission)
    assert (bool(re.search("Needs changes|A question", text)), submission.change) == (True, None), text
    assert not re.search(r'--[a-z]|"url"|feedstock add|the command|/downloads/|"\w+": ', text), text
    return " ".join(f"{finding.message} {finding.hint}" for finding in submission.report.findings)


@pytest.mark.parametrize(("form", "labels"), [("collection", NEW_FORM), ("correction", CHANGE_FORM)])
def test_each_form_is_short_and_valid_and_has_the_fields_that_are_read(form, labels):
    assert ({field["attributes"]["label"]: field["id"] for field in FIELDS[form]}, len(labels) <= 9) == (labels, True)
    spawn("check-jsonschema", "--builtin-schema", "vendor.github-issue-forms", FORMS[form])


@pytest.mark.parametrize(
    ("text", "sets"),
    [
        ("TP53\nBAX", {"Liver markers": ["TP53", "BAX"]}),
        ("TP53, BAX", {"Liver markers": ["TP53", "BAX"]}),
        ("```\n" + delimited(LONG).decode() + "```", SETS),
        ("T: TP53, BAX\nB: BRCA1, GENE1", SETS),
        ("<html><body>\n\nT | B\n-- | --\nTP53 | BRCA1\nBAX | GENE1\n\n</body></html>", SETS),
        ("| T | B |\n|---|:-:|\n| TP53 | BRCA1 |\n| BAX | GENE1 |", SETS),
        ("T\thttps://a.invalid/t\tTP53\tBAX\nB\thttps://a.invalid/b\tBRCA1\tGENE1", SETS),
    ],
)
def test_pasted_text_is_read(stock, text, sets):
    assert sets_of(tried(stock, form_body(text))) == sets


def test_an_issue_from_the_longest_earlier_form_is_read(stock, web):
    values = {
        "Gene set file": web.serve("/x.csv", delimited(SIGNED)),
        "Collection title": "T",
        "Description": "D",
        "Maintainer": "M",
        "Source": "S",
        "Licence": "",
        **dict.fromkeys(["Species", "Sheet", "Header row", "Gene column", "Description column", "Lowest by"], ""),
        **dict.fromkeys(["Split up and down by", "Set name", "Text encoding"], ""),
        **dict.fromkeys(["Identifier type", "Layout", "Column 2 holds"], "None"),
        "Set column": "cluster",
        "Rows to keep": '"avg_log2FC>0"',
        "Top rows of each set": "1",
        "Largest by": "avg_log2FC",
        "Before each name": "Cell",
        "Unknown identifiers": "drop",
    }
    body = "\n\n".join(f"### {label}\n\n{text or '_No response_'}" for label, text in values.items())
    assert (len(values), sets_of(tried(stock, body))) == (24, {"Cell T": ["TP53"], "Cell B": ["GENE1"]})


def test_r_data_in_a_zip(submit, tmp_path):
    rdata.write_rds(tmp_path / "x.rds", {name: np.array(genes) for name, genes in SETS.items()})
    with zipfile.ZipFile(tmp_path / "x.zip", "w") as archive:
        archive.write(tmp_path / "x.rds", "x.rds")
    assert sets_of(submit((tmp_path / "x.zip").read_bytes())) == SETS


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_is_converted_and_the_checkout_is_left_alone(stock, submit, container):
    submission = submit(CONTAINERS[container](LONG))
    assert sets_of(submission) == SETS
    assert "Made 2 sets" in text_of(submission)
    assert "--" not in " ".join(submission.understood)
    assert (stock.manifest.read_text(), (stock.root / "collections").exists()) == ("[]\n", False)


@pytest.mark.parametrize(("pack", "suffix"), [(bytes, ".gmt"), (gzip.compress, ".gmt.gz")])
def test_a_gmt_file_is_kept_byte_for_byte(submit, pack, suffix):
    data = pack(gmt().replace("\n", "\r\n").encode())
    files = {file.path: file.data for file in submit(data, title="../Naïve cells!").change.files}
    assert files[f"collections/naive-cells-7{suffix}"] == data


def test_a_large_file_stays_at_its_link_with_a_pin(submit, web, monkeypatch):
    monkeypatch.setattr("builder.submissions.given_sets.LARGEST_FILE", 10)
    entry = entry_of(submit(gmt()))
    assert (entry["url"], entry["sha256"]) == (f"{web.url}/a(1).txt", hashlib.sha256(gmt().encode()).hexdigest())


@pytest.mark.parametrize(
    ("data", "wrong", "words", "right"),
    [
        (xlsx({"Up": LONG, "Down": LONG[:3]}), {}, "/set sheet Up", {"sheet": "Up"}),
        (xlsx({"Up": LONG}), {"sheet": "Nope"}, '"sheet" can be "Up"', {"sheet": "Up"}),
        (delimited(LONG), {"sheet": "Up"}, 'Leave out "sheet"', {}),
        (delimited(LONG), {"layout": "tall"}, "wide, long", {"layout": "Long"}),
        (delimited(LONG), {"gene_column": "genes"}, '"gene"', {"gene_column": "gene"}),
        (delimited(LONG), {"keep": "gene"}, "/set keep avg_log2FC>0", {"keep": "gene!=X\ncluster!=Y"}),
        (delimited(LONG), {"species": "hooman being"}, "9606", {"species": "human"}),
        (delimited(LONG), {"species": "7227"}, "A maintainer can make", {"species": "9606"}),
        (delimited(LONG), {"id": "entrez"}, "/set id symbol", {"id": "symbol"}),
        (delimited(LONG), {"encoding": "nope"}, "windows-1252", {"encoding": "windows-1252"}),
        (delimited(LONG), {"source": None}, 'no "source" yet', {}),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else str(value),
)
def test_a_refusal_is_answered_by_an_edit(submit, data, wrong, words, right):
    assert words in refusal(submit(data, **wrong))
    assert sets_of(submit(data, **right)) == SETS


def test_species_that_fit_alike_are_told_apart_in_the_form(stock, submit):
    write_genes(stock.root / "genes", "9598", [(gene, str(n + 1), "") for n, gene in enumerate(MANY)])
    data = gmt([("A", "a set", MANY)])
    assert "/set species 9598" in refusal(submit(data))
    assert entry_of(submit(data, species="9598"))["species"] == "9598"


def test_a_gmt_file_without_descriptions_is_declared_in_the_form(submit):
    data = "A\tTP53\tBAX\nB\tGENE1\tGENE2\nC\tGENE3\tGENE4\n"
    assert "/set has-descriptions no" in refusal(submit(data))
    assert entry_of(submit(data, has_descriptions="genes"))["has_descriptions"] is False


def test_a_rule_names_the_field(submit):
    assert '"title" holds' in refusal(submit(gmt(), title="Crohn's\x07 cells"))


def test_what_was_understood_is_shown_with_a_refusal_and_with_no_log(submit):
    logging.disable()
    try:
        submission = submit(delimited(LONG), id="entrez")
    finally:
        logging.disable(logging.NOTSET)
    assert (submission.report.ok, "Made 2 sets:" in submission.understood) == (False, True)


def test_a_warning_of_the_conversion_is_in_the_verdict(submit):
    text = text_of(submit(delimited(SIGNED)))
    assert "Passed with warnings" in text
    assert "`/set keep avg_log2FC>0`" in text
    assert sets_of(submit(delimited(SIGNED), keep="avg_log2FC>0"))["T"] == ["TP53"]


def test_a_fault_is_shown_in_the_file_as_its_author_named_it(submit):
    submission = submit(gmt() + "\tno name\tTP53\tBAX\n")
    assert "name" in refusal(submission)
    assert "`a(1).txt:3" in text_of(submission)


def test_a_taken_title_and_a_dead_link_are_the_authors_to_mend(stock, submit):
    stock.add(title="Liver markers")
    assert "title" in refusal(submit(gmt()))
    assert "404" in refusal(submit(404, title="New"))


@pytest.mark.parametrize("name", ["feedstock.toml", "genes/9606_symbol.tsv.gz"])
def test_the_author_is_not_blamed_for_the_feedstock(stock, submit, name):
    stock.write(name, b"\x1f\x8b broken")
    assert "could not finish" in text_of(submit(gmt()))


@pytest.mark.parametrize("spelling", ["{}", "file://{}", "[sets.gmt]({})", "[a](file://{})", "own.gmt"])
def test_a_path_is_never_read(stock, spelling):
    path = stock.write("own.gmt", gmt())
    assert "no attached file and no link" in refusal(tried(stock, form_body(spelling.format(path))))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"description": "Sets.\n\n### Gene set file\n\nhttps://b.invalid/b"}, "stands twice"),
        ({"description": "Sets.\n### Methods\nMany."}, "take the ###"),
        ({"sheet": "Up\n### Rows to kep\nx>0"}, 'write "Rows to keep"'),
        ({"file": "https://a.invalid/a [b](https://b.invalid/b)"}, "Delete all but one"),
        ({"description": "x" * 2001}, "shorten it"),
    ],
)
def test_an_unclear_body_is_refused(stock, values, words):
    assert words in refusal(tried(stock, form_body(**{"file": "https://a.invalid/a"} | values)))


def test_a_body_that_was_edited_by_hand_is_read():
    body = form_body("<https://a.invalid/a?b=1>", description="One.\n\nTwo.", layout="None", keep="_No response_\nx>0")
    form = read_form("Hello!\n" + body.replace("\n", "\r\n"))
    assert (form["file"], form["description"], form["keep"]) == ("<https://a.invalid/a?b=1>", "One. Two.", ["x>0"])
    assert "layout" not in form


def test_the_form_selects_and_records_the_table_by_its_own_name(submit):
    assert "reply `/answer 1`" in text_of(
        submit(delimited([[*r, 0.01 if n else "padj"] for n, r in enumerate(SIGNED)]))
    )
    submission = submit(delimited(SIGNED), top="1", by="avg_log2FC", set_prefix="Cell", drop_unknown="drop")
    assert sets_of(submission) == {"Cell T": ["TP53"], "Cell B": ["GENE1"]}
    assert entry_of(submission)["conversion"]["table"] == "a(1).txt"
