"""`builder.add`."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest

import builder
import validator

from support.stock import MANY, write
from support.tables import added_sets, delimited

FIELDS = {"title": "New", "description": "Sets.", "maintainer": "The lab", "source": "Our screen"}
SETS = {"T": MANY[:2], "B": MANY[2:4]}
COLUMNS = {"group": list("TTBBB"), "names": MANY[:5], "pvals_adj": [0.01] * 4 + [0.5]}
KEEP = {"keep": ["pvals_adj<0.05"]}


@pytest.mark.parametrize(
    ("data", "options", "sets"),
    [
        (pd.DataFrame(COLUMNS), KEEP, SETS),
        (pd.DataFrame(COLUMNS).iloc[[0, 1, 3, 2]], {}, {"T": MANY[:2], "B": [MANY[3], MANY[2]]}),
        (pd.DataFrame(COLUMNS).set_index(["group", "names"]), {"keep": "pvals_adj<0.05"}, SETS),
        (pl.DataFrame(COLUMNS), KEEP, SETS),
        (pl.DataFrame(COLUMNS).lazy(), KEEP, SETS),
        (pd.DataFrame({"set": list(SETS), "genes": list(SETS.values())}), {}, SETS),
        (pd.DataFrame({"T": [7157, 581], "B": [672, None]}), {}, {"T": ["7157", "581"], "B": ["672"]}),
        (
            pd.DataFrame({"T": [0.9, 0.1], "B": [0.2, 0.8]}, MANY[:2]),
            {"top": 1, "by": "{}"},
            {"T": MANY[:1], "B": MANY[1:2]},
        ),
        (SETS, {}, SETS),
        ({0: np.array([7157, 581]), 1: {672}}, {"species": "human"}, {"0": ["7157", "581"], "1": ["672"]}),
        (pd.Series(MANY[:3]), {}, {"New": MANY[:3]}),
    ],
)
def test_what_a_program_holds_is_added_and_nothing_is_printed(stock, capfd, data, options, sets):
    added = builder.add(data, manifest=stock.save().manifest, **FIELDS, **options)
    assert (added_sets(stock), added.report.ok, tuple(capfd.readouterr())) == (sets, True, ("", ""))


def test_a_path_and_a_link(stock, web):
    data = delimited([list(COLUMNS), *zip(*COLUMNS.values(), strict=True)])
    for given in (write(stock.root.parent / "x.csv", data), web.serve("/y.csv", data)):
        builder.add(given, manifest=stock.save().manifest, **FIELDS, **KEEP, allow_private_hosts=True)
        assert added_sets(stock) == SETS


def test_a_question_holds_the_arguments_that_answer_it(stock):
    frame = pd.DataFrame({"organ": list("XXYY"), "lane": list("PQPQ"), "gene": MANY[:4]})
    with pytest.raises(builder.QuestionsError) as asked:
        builder.add(frame, manifest=stock.save().manifest, **FIELDS)
    (question,) = pickle.loads(pickle.dumps(asked.value)).questions
    option = next(one for one in question.options if "lane" in one.meaning)
    assert (option.arguments, option.preview.sets) == ({"set_column": ["lane"]}, 2)
    assert "set_column=['lane']" in str(asked.value)
    builder.add(frame, **FIELDS, **option.arguments)
    assert added_sets(stock) == {"P": MANY[:4:2], "Q": MANY[1:4:2]}


@pytest.mark.parametrize(
    ("data", "options", "error", "words"),
    [
        (SETS, {"layout": "nonsense"}, validator.InputError, "layout= cannot be"),
        (3, {}, validator.InputError, "cannot be read from"),
        (pd.Series([1.5, 2.5], MANY[:2]), {}, validator.InputError, "holds numbers"),
        ({"T": ["TP53", "NOPE"]}, {}, builder.AddRefusedError, "Only 50%"),
    ],
)
def test_a_failure_writes_nothing(stock, data, options, error, words):
    with pytest.raises(error, match=words):
        builder.add(data, manifest=stock.save().manifest, **FIELDS, **options)
    assert (stock.manifest.read_text(), list(stock.root.glob("collections/*"))) == ("[]\n", [])
