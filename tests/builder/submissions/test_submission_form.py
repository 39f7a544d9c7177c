"""What the form takes, and that each refusal can be answered in it."""

import gzip
import hashlib
import json
import logging
import re

import pytest

from builder.convert.options import Options
from builder.submissions.form import LABELS, OPTIONS, REQUIRED, read_form
from builder.submissions.wording import answer_text
from validator.manifest.entry import Entry

from support.commands import spawn
from support.forms import FIELDS, FORM, form_body, tried
from support.stock import MANY, gmt, write_genes
from support.tables import CONTAINERS, delimited, xlsx

LONG = [["cluster", "gene"], ["T", "TP53"], ["T", "BAX"], ["B", "BRCA1"], ["B", "GENE1"]]
SETS = {"T": ["TP53", "BAX"], "B": ["BRCA1", "GENE1"]}
SIGNED = [[*row, change] for row, change in zip(LONG, ["avg_log2FC", 1.5, -2.5, 1.5, 2.5], strict=True)]


@pytest.fixture
def submit(stock, web):
    return lambda data, **values: tried(stock, form_body(f"[a (1).txt]({web.serve('/a(1).txt', data)})", **values))


def sets_of(submission):
    assert submission.report.ok, answer_text(submission)
    (data,) = [file.data for file in submission.files if file.path.endswith(".gmt")]
    return {name: genes for name, _, *genes in (line.split("\t") for line in data.decode().splitlines())}


def entry_of(submission):
    (data,) = [json.loads(file.data) for file in submission.files if file.path.endswith(".json")]
    return data[-1] if isinstance(data, list) else data


def refusal(submission):
    text = answer_text(submission)
    assert ("Needs changes" in text, submission.files) == (True, []), text
    assert not re.search(r'--[a-z]|"url"|feedstock add|the command|/downloads/|"\w+": ', text), text
    return " ".join(f"{finding.message} {finding.hint}" for finding in submission.report.findings)


def test_the_form_has_the_fields_that_are_read_and_is_valid():
    assert {field["id"]: field["attributes"]["label"] for field in FIELDS} == LABELS
    assert {field["id"] for field in FIELDS if field.get("validations")} == set(REQUIRED)
    assert {field["id"]: field["attributes"]["options"] for field in FIELDS if field["type"] == "dropdown"} == OPTIONS
    assert {name for name, field in Entry.model_fields.items() if field.is_required()} <= LABELS.keys()
    spawn("check-jsonschema", "--builtin-schema", "vendor.github-issue-forms", FORM)


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_is_converted_and_the_checkout_is_left_alone(stock, submit, container):
    submission = submit(CONTAINERS[container](LONG))
    assert sets_of(submission) == SETS
    assert "Made 2 sets" in answer_text(submission)
    assert "--" not in " ".join(submission.understood)
    assert (stock.manifest.read_text(), (stock.root / "collections").exists()) == ("[]\n", False)


@pytest.mark.parametrize(("pack", "suffix"), [(bytes, ".gmt"), (gzip.compress, ".gmt.gz")])
def test_a_gmt_file_is_kept_byte_for_byte(submit, pack, suffix):
    data = pack(gmt().replace("\n", "\r\n").encode())
    files = {file.path: file.data for file in submit(data, title="../Naïve cells!").files}
    assert files[f"collections/naive-cells-7{suffix}"] == data


def test_a_large_file_stays_at_its_link_with_a_pin(submit, web, monkeypatch):
    monkeypatch.setattr("builder.submissions.trial.LARGEST_FILE", 10)
    entry = entry_of(submit(gmt()))
    assert (entry["url"], entry["sha256"]) == (f"{web.url}/a(1).txt", hashlib.sha256(gmt().encode()).hexdigest())


@pytest.mark.parametrize(
    ("data", "wrong", "words", "right"),
    [
        (xlsx({"Up": LONG, "Down": LONG[:3]}), {}, '"Up" under "Sheet"', {"sheet": "Up"}),
        (xlsx({"Up": LONG}), {"sheet": "Nope"}, '"Sheet" can be "Up"', {"sheet": "Up"}),
        (delimited(LONG), {"sheet": "Up"}, 'Leave out "Sheet"', {}),
        (delimited(LONG), {"layout": "tall"}, '"long"', {"layout": "Long"}),
        (delimited(LONG), {"gene_column": "genes"}, '"gene"', {"gene_column": "gene"}),
        (delimited(LONG), {"keep": "gene"}, '"avg_log2FC>0" under "Rows to keep"', {"keep": "gene!=X\ncluster!=Y"}),
        (delimited(LONG), {"species": "hooman being"}, "9606", {"species": "human"}),
        (delimited(LONG), {"species": "7227"}, "A maintainer can make", {"species": "9606"}),
        (delimited(LONG), {"id": "entrez"}, '"symbol" under "Identifier type"', {"id": "symbol"}),
        (delimited(LONG), {"encoding": "nope"}, "windows-1252", {"encoding": "windows-1252"}),
        (delimited(LONG), {"source": None}, 'nothing under "Source"', {}),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else str(value),
)
def test_a_refusal_is_answered_by_an_edit(submit, data, wrong, words, right):
    assert words in refusal(submit(data, **wrong))
    assert sets_of(submit(data, **right)) == SETS


def test_species_that_fit_alike_are_told_apart_in_the_form(stock, submit):
    write_genes(stock.root / "genes", "9598", [(gene, str(n + 1), "") for n, gene in enumerate(MANY)])
    data = gmt([("A", "a set", MANY)])
    assert 'under "Species"' in refusal(submit(data))
    assert entry_of(submit(data, species="9598"))["species"] == "9598"


def test_a_gmt_file_without_descriptions_is_declared_in_the_form(submit):
    data = "A\tTP53\tBAX\nB\tGENE1\tGENE2\nC\tGENE3\tGENE4\n"
    assert 'add "genes" under "Column 2 holds"' in refusal(submit(data))
    assert entry_of(submit(data, has_descriptions="genes"))["has_descriptions"] is False


def test_a_rule_names_the_field_by_its_heading(submit):
    assert 'under "Collection title"' in refusal(submit(gmt(), title="Crohn's\x07 cells"))


def test_what_was_understood_is_shown_with_a_refusal_and_with_no_log(submit):
    logging.disable()
    try:
        submission = submit(delimited(LONG), id="entrez")
    finally:
        logging.disable(logging.NOTSET)
    assert (submission.report.ok, "Made 2 sets:" in submission.understood) == (False, True)


def test_a_warning_of_the_conversion_is_in_the_verdict(submit):
    text = answer_text(submit(delimited(SIGNED)))
    assert "Passed with warnings" in text
    assert '`"avg_log2FC>0"` under `"Rows to keep"`' in text
    assert sets_of(submit(delimited(SIGNED), keep="avg_log2FC>0"))["T"] == ["TP53"]


def test_a_fault_is_shown_in_the_file_as_its_author_named_it(submit):
    submission = submit(gmt() + "\tno name\tTP53\tBAX\n")
    assert "name" in refusal(submission)
    assert "`a(1).txt:3" in answer_text(submission)


def test_a_taken_title_and_a_dead_link_are_the_authors_to_mend(stock, submit):
    stock.add(title="Liver markers")
    assert "title" in refusal(submit(gmt()))
    assert "404" in refusal(submit(404))


@pytest.mark.parametrize("name", ["feedstock.toml", "genes/9606_symbol.tsv.gz"])
def test_the_author_is_not_blamed_for_the_feedstock(stock, submit, name):
    stock.write(name, b"\x1f\x8b broken")
    assert "could not finish" in answer_text(submit(gmt()))


@pytest.mark.parametrize("spelling", ["{}", "file://{}", "[sets.gmt]({})", "[a](file://{})", "own.gmt"])
def test_a_path_is_never_read(stock, spelling):
    path = stock.write("own.gmt", gmt())
    assert "no attached file and no link" in refusal(tried(stock, form_body(spelling.format(path))))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"description": "Sets.\n\n### Gene set file\n\nhttps://b.invalid/b"}, "stands twice"),
        ({"description": "Sets.\n### Methods\nMany."}, "Take the ###"),
        ({"sheet": "Up\n### Rows to kep\nx>0"}, 'Write "Rows to keep"'),
        ({"url": "https://a.invalid/a [b](https://b.invalid/b)"}, "Delete all but one"),
        ({"description": "x" * 2001}, "Shorten it"),
    ],
)
def test_an_unclear_body_is_refused(stock, values, words):
    assert words in refusal(tried(stock, form_body(**{"url": "https://a.invalid/a"} | values)))


def test_a_body_that_was_edited_by_hand_is_read():
    body = form_body("<https://a.invalid/a?b=1>", description="One.\n\nTwo.", layout="None", keep="_No response_\nx>0")
    form = read_form("Hello!\n" + body.replace("\n", "\r\n"))
    assert (form.link, form.fields["description"]) == ("https://a.invalid/a?b=1", "One. Two.")
    assert form.options == Options(keep=("x>0",))


def test_the_form_selects_and_records_the_table_by_its_own_name(submit):
    assert '"50" under "Top rows of each set"' in " ".join(
        submit(delimited([[*r, 0.01 if n else "padj"] for n, r in enumerate(SIGNED)])).understood
    )
    submission = submit(delimited(SIGNED), top="1", by="avg_log2FC", set_prefix="Cell", drop_unknown="drop")
    assert sets_of(submission) == {"Cell T": ["TP53"], "Cell B": ["GENE1"]}
    assert entry_of(submission)["conversion"]["table"] == "a(1).txt"
