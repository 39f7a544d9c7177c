"""Tables that hold more than their sets: leftovers, signs, settings and each set a second time."""

import json

from support.stock import MANY
from support.tables import add_table, added_sets

IDS = [str(1000 + n) for n in range(40)]


def add_json(stock, value):
    add_table(stock, json.dumps(value).encode(), name="sets.json")
    return added_sets(stock)


def modules(*names):
    return [["module", "gene"], *([names[n // 5], gene] for n, gene in enumerate(MANY[:15]))]


def test_the_module_of_unassigned_genes_is_warned_of(stock):
    rows = modules("blue", "turquoise", "grey")
    assert "module!=grey" in add_table(stock, rows, name="all.csv").out
    assert "unassigned" not in add_table(stock, rows, "--keep=module!=grey").out
    assert list(added_sets(stock)) == ["blue", "turquoise"]


def test_grey_is_a_set_beside_other_names(stock):
    assert "unassigned" not in add_table(stock, modules("white", "black", "grey")).text


def test_signed_markers_are_a_question(stock):
    rows = [["name", "genes"], ["A", "GENE1+;GENE2;GENE3-"], ["B", "GENE3+;GENE4;GENE5"]]
    assert "--drop-negative" in add_table(stock, rows, status=1).err
    add_table(stock, rows, "--drop-negative")
    assert added_sets(stock) == {"A": ["GENE1", "GENE2"], "B": ["GENE3", "GENE4", "GENE5"]}


def test_a_failed_formula_is_no_number(stock):
    rows = [["gene", "logFC"], *zip(MANY, ["1.5", "#NAME?", "-2.5", "0.5"], strict=False)]
    assert "left out 1 gene with neither" in add_table(stock, rows, "--split=logFC").err
    assert added_sets(stock) == {"table up": [MANY[0], MANY[3]], "table down": [MANY[2]]}


def test_sets_in_two_types_of_identifier_are_taken_once(stock):
    value = {kind: {"A": ids[:5], "B": ids[5:9]} for kind, ids in (("symbol", MANY), ("entrez", IDS))}
    assert add_json(stock, value) == {"A": MANY[:5], "B": MANY[5:9]}


def test_two_kinds_of_genes_stay_apart(stock):
    value = {"ligand": {"A": MANY[:3]}, "receptor": {"A": MANY[3:6]}}
    assert add_json(stock, value) == {"ligand - A": MANY[:3], "receptor - A": MANY[3:6]}


def test_records_in_groups_and_beside_settings(stock):
    value = {
        "A": {"about": "Transport", "genes": {"kinases": MANY[:2], "channels": MANY[2:4]}},
        "Kidney": {"B": {"genes": MANY[4:7]}, "C": {"genes": MANY[7:9]}},
        "settings": {"sizes": IDS[:3]},
    }
    assert add_json(stock, value) == {"A": MANY[:4], "Kidney - B": MANY[4:7], "Kidney - C": MANY[7:9]}


def test_a_lone_entrez_id_is_a_set_among_many(stock):
    sets = {f"S{n}": IDS[n % 30 : n % 30 + 3] for n in range(60)} | {"One": IDS[0]}
    assert add_json(stock, {"GO": sets})["GO - One"] == IDS[:1]
