"""Every option that is offered gives what its preview said, or a new question."""

import io
import json
import random
from collections import Counter

import pytest

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.pipeline import convert
from builder.convert.questions import Question
from builder.convert.sources.files import sheets_of
from validator.core.errors import InputError
from validator.manifest.feedstock import Feedstock

from support.commands import run
from support.stock import MANY, Stock
from support.tables import add_table, added_sets, delimited, xlsx

COLUMNS = {
    "cluster": lambda rng, n: "TBN"[n % 3],
    "tissue": lambda rng, n: rng.choice(["Liver", "Lung", "lung"]),
    "terms": lambda rng, n: f"{'AB'[n % 2]};All",
    "target": lambda rng, n: rng.choice(MANY),
    "entrez": lambda rng, n: rng.choice([1000 + n, 1000 + n, ""]),
    "species": lambda rng, n: rng.choice(["human", "human", "mouse"]),
    "A.padj": lambda rng, n: rng.choice([0.001, 0.5]),
    "B.padj": lambda rng, n: rng.choice([0.002, 0.7, "NA"]),
    "pvalue": lambda rng, n: rng.random() / 5,
    "logFC": lambda rng, n: rng.uniform(-3, 3),
    "F1": lambda rng, n: rng.random(),
    "F2": lambda rng, n: rng.random(),
    "marked": lambda rng, n: rng.choice([0, 1]),
    "note": lambda rng, n: "see TP53" if n == 3 else "",
}


def table(rng, headings):
    genes = [*MANY[: rng.randint(12, 30)], *["NOPE", "NOR"][: rng.choice([0, 0, 2])]]
    return [["gene", *headings], *([g, *(COLUMNS[h](rng, n) for h in headings)] for n, g in enumerate(genes))]


def generated(seed):
    rng = random.Random(seed)
    headings = rng.sample(list(COLUMNS), rng.randint(1, 4))
    if rng.random() < 0.2:
        return xlsx({name: table(rng, headings) for name in "XY"})
    return delimited(table(rng, headings)[rng.random() < 0.1 :])


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    feedstock = Feedstock.open(Stock(tmp_path_factory.mktemp("advice")).save().manifest)
    context = Context(lambda _: [feedstock.library.genes("9606")], feedstock.settings.limits, "list")

    def of(data, arguments, sheets={}):  # noqa: B006
        if data not in sheets:
            sheets[data] = sheets_of(io.BytesIO(data), Options(), context)
        return convert(sheets[data], Options.of(arguments), context)

    return of


@pytest.mark.slow
def test_each_option_gives_its_preview_or_a_new_question_and_none_leads_back(outcome):
    seen = Counter()

    def follow(data, arguments, question, asked):
        assert question.id not in asked, (data, arguments)
        seen[question.id.partition(":")[0]] += 1
        for option in question.options:
            after = outcome(data, arguments | option.arguments)
            if isinstance(after, Question):
                assert after.text == option.preview.next_question
                follow(data, arguments | option.arguments, after, [*asked, question.id])
            else:
                first = [(one.name, len(set(one.genes)), list(dict.fromkeys(one.genes))[:3]) for one in after.sets]
                assert (len(first), first[:2], None) == (option.preview.sets, option.preview.first, after.refusal)
                seen["passes"] += 1

    for seed in range(60):
        if isinstance(first := outcome(data := generated(seed), {}), Question):
            follow(data, {}, first, [])
    assert seen.keys() >= {"sets", "genes", "sheet", "unknown", "several-species", "insignificant-rows"}, seen
    assert seen["passes"] > 200


def test_an_answer_that_fails_is_named_with_its_cause_and_not_offered(stock):
    rows = [
        ["set", "gene", "target"],
        *(["AB"[n % 2], g, f"NOPE{n}" if n < 8 else MANY[-n]] for n, g in enumerate(MANY)),
    ]
    said = add_table(stock, rows, status=1).err
    assert (
        "Tried --set-column set --gene-column target, which fails: Too few" in said,
        "    --set-column set --gene-column target" in said,
    ) == (True, False)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [({"layout": "nonsense"}, "should be gmt, matrix"), ({"top": 0}, "greater than"), ({"kep": "a>1"}, "mean --keep")],
)
def test_a_wrong_option_is_named(arguments, words):
    with pytest.raises(InputError) as error:
        Options.of(arguments)
    assert words in error.value.hint


def test_a_column_that_passes_only_by_leaving_out_the_unknown_genes_is_not_offered(stock):
    genes = [*MANY[:24], *(f"NOPE{n}" for n in range(10))]
    rows = [[gene, "AB"[n % 2], "xy"[n % 2] * (n < 24)] for n, gene in enumerate(genes)]
    said = add_table(stock, [["gene", "drug", "paper"], *rows], status=1).err
    assert "Tried --set-column paper, which fails: It only passes by" in said
    assert "    --set-column" not in said


def test_ligands_and_receptors_are_offered_together_after_the_column_that_is_headed_like_sets(stock):
    rows = [[f"pair {n}", "AB"[n % 2], MANY[n], f"{MANY[10 + n]}&{MANY[20 + n]}"] for n in range(8)]
    rows.insert(0, ["interaction", "pathway", "ligand", "receptor"])
    said = add_table(stock, rows, status=1).err
    assert said.index("--set-column pathway") < said.index("--set-column interaction")
    assert "--layout long --gene-column 3-4" in add_table(stock, rows, "--set-column=pathway", status=1).err
    add_table(stock, rows, "--set-column=pathway", "--layout=long", "--gene-column=3-4")
    assert set(added_sets(stock)["A"]) == {*MANY[0:8:2], *MANY[10:18:2], *MANY[20:28:2]}


@pytest.mark.parametrize(("lowest", "is_offered"), [(-2.5, True), (0.5, False)])
def test_a_signed_effect_is_offered_to_split_by(stock, monkeypatch, lowest, is_offered):
    monkeypatch.setattr("validator.tables.odd_sets._GIANT", len(MANY))
    rows = [["gene", "beta", "fdr"], *([g, lowest + n, 0.01 if n < 8 else 0.5] for n, g in enumerate(MANY))]
    assert ('--keep "fdr<0.05" --split beta' in add_table(stock, rows, status=1).err) == is_offered


def test_a_selection_that_leaves_a_giant_set_is_offered_and_then_confirmed(stock, monkeypatch):
    monkeypatch.setattr("validator.tables.odd_sets._GIANT", 10)
    rows = [["gene", "padj"], *([gene, 0.01 if n < 20 else 0.5] for n, gene in enumerate(MANY))]
    assert '    --keep "padj<0.05"' in add_table(stock, rows, status=1).err
    assert "    --layout list" in add_table(stock, rows, "--keep=padj<0.05", status=1).err


def test_a_newer_check_only_warns_of_a_stored_conversion(stock, monkeypatch):
    add_table(stock, [["gene", "padj"], *([gene, 0.01] for gene in MANY)])
    monkeypatch.setattr("validator.tables.odd_sets._GIANT", 10)
    said = run("update", "New", stock.root.parent / "table.csv", "--manifest", stock.manifest, status=0).text
    assert "up to date" in said


def test_a_stored_conversion_that_mended_nothing_still_does_not(stock):
    add_table(stock, [["set", "genes"], ["A", ",".join([*MANY, "TP53&BAX"])]], "--no-mend-cells")
    entries = json.loads(stock.manifest.read_bytes())
    entries[-1]["conversion"]["flags"].remove("--no-mend-cells")
    stock.manifest.write_text(json.dumps(entries))
    said = run("update", "New", stock.root.parent / "table.csv", "--manifest", stock.manifest, status=0).text
    assert ("up to date" in said, added_sets(stock)["A"][-1]) == (True, "TP53&BAX")


def test_a_score_is_offered_to_split_by_where_the_fold_changes_are_missing(stock, monkeypatch):
    monkeypatch.setattr("validator.tables.odd_sets._GIANT", len(MANY))
    rows = [[g, n - 2.5, 1.5 if n > 30 else "", 0.01 if n < 8 else 0.5] for n, g in enumerate(MANY)]
    said = add_table(stock, [["gene", "scores", "logFC", "fdr"], *rows], status=1).err
    assert '    --keep "fdr<0.05" --split scores' in said


def test_the_logarithm_of_a_p_value_is_not_held_against_the_limit(stock):
    said = add_table(stock, [["gene", "nlog10_bonferroni_pval"], *([gene, 3.5] for gene in MANY)]).text
    assert "insignificant-rows" not in said
