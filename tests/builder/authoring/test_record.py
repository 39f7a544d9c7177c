"""The entry records its conversion, and `update` repeats it."""

import hashlib
import json
import random
import shutil

import pytest

from support.commands import run
from support.stock import MANY, ROOT, gmt, write, write_genes
from support.tables import add_table, added_sets, delimited, xlsx

ROWS = [
    ["cluster", "gene", "logFC", "padj"],
    *([n // 8, MANY[n], n % 4 - 1.5, 0.5 if n % 8 == 0 else 0.01] for n in range(16)),
]


def files(stock):
    return {path: path.read_bytes() for path in stock.root.rglob("*") if path.is_file()}


def record(stock):
    return json.loads(stock.manifest.read_bytes())[0].get("conversion")


def update(stock, data, *flags, status=0):
    path = write(stock.root.parent / "v2.csv", delimited(data) if isinstance(data, list) else data)
    return run("update", "New", path, *flags, status=status)


def test_the_record(stock):
    add_table(stock, ROWS, "--keep", "padj<0.05")
    assert record(stock) == {
        "table": "table.csv",
        "sha256": hashlib.sha256(delimited(ROWS)).hexdigest(),
        "flags": ["--layout=long", "--set-column=cluster", "--gene-column=gene", "--keep=padj<0.05"],
        "headings": ROWS[0],
        "gmt_sha256": hashlib.sha256((stock.root / "collections/table.gmt").read_bytes()).hexdigest(),
        "warnings": ['Up and down genes are together in 2 sets, by "logFC": "0" and "1".'],
        "rows_left_out": 2,
        "identifiers_left_out": 0,
    }
    assert stock.validate("--strict").all == []
    stock.build()


def test_update_repeats_the_flags_but_for_those_that_are_given(stock):
    add_table(stock, ROWS, "--keep", "padj<0.05", "--top=1", "--by=logFC")
    said = update(stock, [*ROWS, [1, "TP53", 9, 0.5], [0, "BAX", 9, 0.01]]).err
    assert 'Reusing from the entry: --layout long --set-column cluster --gene-column gene --keep "padj<0.05"' in said
    assert (added_sets(stock), record(stock)["table"]) == ({"0": ["BAX"], "1": ["GENE11"]}, "v2.csv")
    update(stock, ROWS, "--by-lowest=logFC")
    assert added_sets(stock) == {"0": ["GENE4"], "1": ["GENE12"]}
    update(stock, ROWS, "--afresh")
    assert added_sets(stock) == {"0": MANY[:8], "1": MANY[8:16]}


@pytest.mark.parametrize(
    ("old", "flags", "new"),
    [
        (ROWS, ["--keep=padj<0.05"], [row[:3] for row in ROWS]),
        ([["Up", "Down"], MANY[:2], MANY[2:4]], [], ROWS),
        (ROWS, [], xlsx({"A": ROWS, "B": ROWS})),
    ],
    ids=["a column is gone", "another layout", "several sheets"],
)
def test_update_stops_if_the_record_no_longer_fits(stock, old, flags, new):
    add_table(stock, old, *flags)
    before = files(stock)
    said = update(stock, new, status=1).err
    assert ("does not fit this table" in said, "--afresh" in said, files(stock)) == (True, True, before)


def test_a_gmt_file_ends_the_conversion(stock):
    add_table(stock, ROWS, "--keep=padj<0.05")
    update(stock, gmt())
    assert (record(stock), (stock.root / "collections/table.gmt").read_text("utf-8")) == (None, gmt())


TABLES = [
    (delimited(ROWS), [], True),
    (delimited([row[1:] for row in ROWS]), [], True),
    (delimited([row[1:] for row in ROWS]), ["--set-name=Ours"], True),
    (delimited(ROWS[1:]), ["--layout=list", "--gene-column=2", "--header-row=0"], False),
    (
        delimited([["Naïve", "Old"], *zip(MANY, [*MANY[9:29], "NOPE"], strict=False)], encoding="mac_roman"),
        ["--encoding=mac_roman"],
        False,
    ),
    (xlsx({"A": ROWS, "B": ROWS}), ["--sheet=B"], True),
    (xlsx({"A": ROWS, "B": ROWS}), ["--layout=sheets", "--set-column=cluster"], True),
    (json.dumps({"A": MANY[:4], "B": MANY[4:9]}), [], False),
    (json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]), [], True),
    (f"T cell: {', '.join(MANY[:4])}\nB cell: {', '.join(MANY[4:9])}\n", [], False),
    (delimited([["T", *MANY[:4]], ["B", *MANY[4:9]]]), ["--layout=gmt", "--no-descriptions"], False),
    (gmt(), ["--set-prefix=A=b "], False),
]
ANY_TABLE = [["--top=3"], ["--set-prefix=My "], ["--drop-unknown"], ["--id=symbol"], ["--species=9606"]]
WITH_STATISTICS = [["--keep=padj<0.05"], ["--keep=abs(logFC)>1"], ["--split=logFC"], ["--top=2", "--by=logFC"]]


@pytest.mark.parametrize("seed", range(48))
def test_update_with_the_same_table_changes_no_byte(stock, seed):
    rng = random.Random(seed)
    data, needed, has_statistics = TABLES[seed % len(TABLES)]
    pool = ANY_TABLE + WITH_STATISTICS * has_statistics
    flags = [flag for some in rng.sample(pool, rng.randint(0, 4)) for flag in some]
    add_table(stock, data, *needed, *flags)
    before = files(stock)
    assert ("is up to date" in update(stock, data).out, files(stock)) == (True, before), flags


@pytest.mark.parametrize("is_recorded", [False, True])
def test_a_field_that_the_feedstocks_own_bot_would_refuse_is_left_out(stock, is_recorded):
    shutil.copytree(ROOT / ".github/actions", ".github/actions")
    schema = json.loads((ROOT / "schemas/manifest.schema.json").read_bytes())
    if not is_recorded:
        del schema["$defs"]["Entry"]["properties"]["conversion"]
    stock.write("schemas/manifest.schema.json", json.dumps(schema))
    assert ('Left "conversion" out' in add_table(stock, ROWS).err) != is_recorded
    update(stock, ROWS[:-1])
    assert bool(record(stock)) == is_recorded


@pytest.mark.parametrize("value", ["by hand", {"table": "x"}, {"table": "x", "sha256": "0" * 64, "flag": []}])
def test_a_damaged_record_is_one_finding(stock, value):
    stock.add(conversion=value).validate().only("wrong-type", "--afresh")


def test_list_shows_the_names_that_update_takes(stock):
    assert "no collection yet" in run("list", "--manifest", stock.save().manifest, status=0).out
    stock.use_entry_files().add(title="Odd\x1b[2J").add_file("liver")
    lines = run("list", status=0).out.splitlines()
    assert [line.split()[:3] for line in lines[1:]] == [["sets", "9606", "Odd\\u001b[2J"], ["liver", "9606", "liver"]]
    assert [one["url"] for one in run("list", "--format=json", status=0).json] == ["sets.gmt", "collections/liver.gmt"]


def as_an_older_record(stock, *flags):
    """Leaves the record as it was before it had headings."""
    (entry,) = json.loads(stock.manifest.read_bytes())
    del entry["conversion"]["headings"], entry["conversion"]["gmt_sha256"]
    entry["conversion"]["flags"] = list(flags) or entry["conversion"]["flags"]
    write(stock.manifest, json.dumps([entry]))


def test_a_column_that_was_given_by_number_is_found_by_its_heading(stock):
    add_table(stock, ROWS, "--keep=4<0.05", "--split=3", "--set-column=1")
    before = added_sets(stock)
    assert {"--keep=padj<0.05", "--split=logFC", "--set-column=cluster"} <= set(record(stock)["flags"])
    update(stock, [row[::-1] for row in ROWS])
    assert added_sets(stock) == before


def test_an_older_record_with_numbers_stays_for_its_table_and_warns_for_another(stock):
    add_table(stock, ROWS, "--keep=padj<0.05")
    as_an_older_record(stock, "--layout=long", "--set-column=cluster", "--gene-column=gene", "--keep=4<0.05")
    assert "is up to date" in update(stock, ROWS).out
    assert "columns-unchecked" in update(stock, ROWS[:-1]).out


def test_an_older_record_mends_no_cell_of_its_own_table(stock):
    rows = [["gene"], *([gene] for gene in [*MANY, "TP53&BAX"])]
    add_table(stock, rows, "--no-mend-cells")
    as_an_older_record(stock, "--layout=list", "--set-name=table")
    assert "is up to date" in update(stock, rows).out


WIDE = [["Up", "Down"], MANY[:2], MANY[2:4], MANY[4:6]]
LIST = [["gene"], *([gene] for gene in MANY[:8])]
GROUPED = [["gene", "cluster"], *([gene, "AB"[n // 4]] for n, gene in enumerate(MANY[:8]))]


@pytest.mark.parametrize("is_older", [False, True])
@pytest.mark.parametrize(
    ("old", "flags", "new", "answer", "sets"),
    [
        ([["Title"], *WIDE], ["--header-row=2"], WIDE, "--header-row 1", {"Up": MANY[:6:2], "Down": MANY[1:6:2]}),
        (LIST, [], GROUPED, "--layout long --set-column cluster", {"A": MANY[:4], "B": MANY[4:8]}),
    ],
    ids=["the title has gone", "a new column groups the rows"],
)
def test_a_changed_shape_is_a_question_whose_answer_works(stock, is_older, old, flags, new, answer, sets):
    add_table(stock, old, *flags)
    if is_older:
        as_an_older_record(stock)
    assert f"    {answer}  (" in update(stock, new, status=1).err
    update(stock, new, *answer.split())
    assert added_sets(stock) == sets


def test_a_new_set_or_a_new_statistic_is_no_change_of_shape(stock):
    add_table(stock, WIDE)
    update(stock, [[*row, more] for row, more in zip(WIDE, ["Same", *MANY[6:]], strict=False)])
    assert list(added_sets(stock)) == ["Up", "Down", "Same"]


def test_an_answer_keeps_the_recorded_conditions(stock):
    add_table(stock, ROWS, "--keep=padj<0.05")
    rows = [[*row, "species" if not n else "mouse" if n > 12 else "human"] for n, row in enumerate(ROWS)]
    assert '--keep "padj<0.05" --keep species=human  (' in update(stock, rows, status=1).err


def test_converted_sets_are_not_guessed_at_until_their_file_is_edited(stock):
    rows = [["tf", "target"], *([f"ENSG{n:011}", gene] for n, gene in enumerate(MANY[:6], 1000))]
    write_genes(stock.root / "genes", "9606", [(g, str(n), f"ENSG{n:011}") for n, g in enumerate(MANY, 1000)])
    add_table(stock, rows, "--layout=long", "--set-column=tf", "--gene-column=target")
    assert stock.validate().all == []
    made = stock.root / "collections/table.gmt"
    write(made, made.read_bytes().replace(b"GENE5", b"GENE6"))
    assert stock.validate().rules() == ["not-as-recorded", "wrong-layout"]
