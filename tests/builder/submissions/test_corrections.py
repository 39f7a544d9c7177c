"""Correcting and withdrawing a collection, and the files that each may touch."""

import json
from pathlib import Path

import pytest

from builder.authoring.change import ChangedFile, git_hash
from builder.proposals.boundary import require_allowed
from builder.submissions.record import load_record
from validator.core.errors import InputError
from validator.manifest.feedstock import Feedstock

from support.commands import git, run
from support.desk import FILE
from support.forms import correction_body, form_body
from support.pulls import commit
from support.stock import MANY
from support.tables import delimited

ROWS = [["cluster", "gene", "padj"], *(["TBN"[n // 4], MANY[n], 0.5 if n % 4 == 0 else 0.01] for n in range(12))]
NEWER = delimited([*ROWS, ["T", "TP53", 0.01], ["T", "BAX", 0.5]]).decode()


@pytest.fixture(params=["manifest", "entry files"])
def merged(desk, request):
    """A desk whose feedstock has ada's "Liver markers", by a squash merge."""
    if request.param == "entry files":
        commit(desk.stock.use_entry_files().root)
    desk.answer(desk.github.edit_issue(desk.issue, form_body(delimited(ROWS).decode(), keep="padj<0.05")))
    merge(desk)
    return desk


def merge(desk):
    desk.accept()
    desk.github.squash(desk.github.pulls[-1])


def titles(desk):
    return [one["title"] for one in run("list", "--format=json", status=0).json]


def test_a_new_file_repeats_the_conversion_and_the_owner_is_mentioned(merged):
    merged.open(correction_body("Liver markers", file=NEWER, maintainer="Bo"), "bo")
    assert merged.sets()["T"] == [*MANY[1:4], "TP53"]
    for words in ("**corrects**", "@ada added", '`"T"` (1 gene gained)', 'becomes `"Bo"`'):
        assert words in merged.text
    merged.reply("/unset keep", "bo")
    assert merged.sets()["T"] == [*MANY[:4], "TP53", "BAX"]
    merge(merged)
    assert (titles(merged), "BAX" in (merged.stock.root / FILE).read_text()) == (["Markers", "Liver markers"], True)


def test_the_owner_is_not_told_of_their_own_request(merged):
    merged.open(correction_body("Liver markers", title="Newer"))
    assert "@ada" not in merged.text
    merge(merged)
    assert titles(merged) == ["Markers", "Newer"]


def test_a_withdrawal_deletes_its_files_and_keeps_the_reason(merged):
    merged.open(correction_body("Liver markers", reason="Retracted, @all."))
    assert ("**withdraws**" in merged.text, "`Retracted, @all.`" in merged.text) == (True, True)
    merge(merged)
    (reason,) = merged.stock.root.glob("withdrawn/*.json")
    assert (titles(merged), git(merged.stock.root, "ls-files", "collections/liver*")) == (["Markers"], "")
    assert json.loads(reason.read_bytes())["reason"] == "Retracted, @all."


@pytest.mark.parametrize("title", ["liver Markers", "Another"], ids=["its title", "most of its sets"])
def test_a_submission_that_is_like_a_collection_is_offered_as_its_correction(merged, title):
    merged.open(form_body(NEWER, title=title, keep="padj<0.05"))
    assert '1. Replace `"Liver markers"`' in merged.text
    merged.reply("/answer 1")
    merge(merged)
    assert titles(merged) == ["Markers", title]


def test_one_that_shares_sets_can_be_added_and_one_that_only_shares_names_is_not_asked(merged):
    merged.open(form_body(NEWER, title="Another"))
    merged.reply("/answer 2")
    assert "**adds**" in merged.text
    other = [ROWS[0], *([name, MANY[n + 3 if n % 4 else 20 + n], 0.01] for n, (name, *_) in enumerate(ROWS[1:]))]
    merged.open(form_body(delimited(other).decode(), title="Third"))
    assert "**adds**" in merged.text


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("Liver marker", {"title": "X"}, "Did you mean"),
        ("Liver markers", {}, "changes nothing"),
        ("Liver markers", {"maintainer": "The lab"}, "changes nothing"),
        ("Liver markers", {"title": "X", "reason": "Wrong."}, "both withdraws"),
        ("Liver markers", {"title": "Markers"}, "already used"),
        ("Liver markers", {"top": "5"}, "cannot be read anew"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(merged, name, values, words):
    merged.open(correction_body(name, **values))
    assert ("Needs changes" in merged.text, words in merged.text) == (True, True)


def with_another_entry_changed(data):
    return data.replace(b'"Markers"', b'"Mine"')


@pytest.mark.parametrize("values", [{"file": NEWER}, {"reason": "Wrong."}], ids=["correction", "withdrawal"])
def test_the_writing_job_holds_a_change_to_its_own_collection(merged, values):
    root = merged.stock.root
    merged.stock.write(".github/workflows/release.yml", "on: push")
    merged.stock.write("collections/theirs.gmt", "Someone else's")
    commit(root)
    merged.open(correction_body("Liver markers", **values))
    change = load_record(merged.record(merged.runs))[0].change
    real = change.files

    def file(path, data):
        old = git_hash((root / path).read_bytes()) if (root / path).exists() else None
        return [*(one for one in real if one.path != path), ChangedFile(path=path, data=data, replaces=old)]

    manifest = next((one.data for one in real if one.path == "manifest.json"), merged.stock.manifest.read_bytes())
    forged = [
        *({"files": file(path, data)} for path in ("sets.gmt", "collections/theirs.gmt") for data in (b"x", None)),
        *({"files": file(path, b"x")} for path in (".github/workflows/release.yml", "feedstock.toml")),
        *({"files": file(path, b"{}")} for path in ("collections/new.json", "withdrawn/other.json")),
        {"files": file("genes/9606_symbol.tsv.gz", None)},
        {"files": file("manifest.json", None)},
        {"files": file("manifest.json", with_another_entry_changed(manifest))},
        {"files": file("manifest.json", manifest.rstrip()[:-1] + b', {"title": "More"}]')},
        {"title": "Markers"},
        {"kind": "add"},
    ]
    present = {row.split("\t")[1]: row.split()[2] for row in git(root, "ls-tree", "-r", "main").splitlines()}
    feedstock = Feedstock.open(Path("manifest.json"))
    require_allowed(change, feedstock, present)
    for fields in forged:
        with pytest.raises(InputError, match=" may not"):
            require_allowed(change.model_copy(update=fields), feedstock, present)
    event, number = merged.check(merged.say("ada", "/recheck"))
    merged.altered(number, **forged[0])
    merged.comment(event, number)
    merged.accept(status=1)
    assert (" may not." in merged.text, len(merged.github.pulls)) == (True, 1)


def test_a_file_that_the_record_does_not_fit_is_offered_afresh(merged):
    merged.open(correction_body("Liver markers", file="T: TP53, BAX\nB: BRCA1, GENE1"))
    assert "2. Read it without the first table's options" in merged.text
    merged.reply("/answer 2")
    assert merged.sets() == {"T": ["TP53", "BAX"], "B": ["BRCA1", "GENE1"]}


def test_the_only_collection_cannot_be_withdrawn(desk):
    desk.open(correction_body("Markers", reason="Wrong."))
    assert "a release cannot be empty" in desk.text


def test_a_gmt_file_from_the_form_remembers_its_link_and_stays_a_copy(desk):
    desk.answer(desk.edit("T\tcells\tTP53\tBAX\n"))
    merge(desk)
    desk.web.serve("/sets.txt", "T\tcells\tTP53\tBRCA1\n")
    assert 'lost "BAX"; gained "BRCA1"' in run("refresh", "Liver markers", "--allow-private-hosts", status=0).out
    entry = json.loads(Path("manifest.json").read_bytes())[-1]
    assert (entry["url"], entry["origin"]["files"][0]["link"]) == (FILE, desk.web.url + "/sets.txt")
