"""Every option that is offered gives what its preview said, or a new question."""

import io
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

from support.stock import MANY, Stock
from support.tables import add_table, delimited, xlsx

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
