"""R's files, YAML, Garnett's marker files, and cells of (gene, weight) pairs."""

import bz2
import gzip
import json
import lzma
import shutil
import struct

import numpy as np
import pandas as pd
import pytest
import rdata

from builder.convert.sources.yaml import parse_yaml
from validator.core.settings import Limits
from validator.tables.at_a_glance import is_garnett, is_yaml
from validator.tables.joined import split_genes

from support.commands import run
from support.stock import ROOT, write
from support.tables import add_table, added_sets

SETS = {"T": ["CD3D", "CD3E", "CD2"], "B": ["CD19", "MS4A1"]}
LISTS = {name: np.array(genes) for name, genes in SETS.items()}
FRAME = pd.DataFrame(
    {
        "cluster": pd.Categorical(pd.Series(list("TTTBB"), dtype=object), pd.Index(["B", "T"], dtype=object)),
        "gene": pd.Series([*SETS["T"], *SETS["B"]], dtype=object),
    }
)


@pytest.fixture
def add(stock):
    shutil.rmtree("genes")
    shutil.copytree(ROOT / "data/genes", "genes")
    return lambda data, *flags, status=0: add_table(stock, data, *flags, status=status, name="x")


@pytest.fixture
def saved(tmp_path):
    def save(value, write=rdata.write_rds, **how):
        write(tmp_path / "saved", value, **{"compression": None} | how)
        return (tmp_path / "saved").read_bytes()

    return save


@pytest.mark.parametrize("name", ["dorothea_hs.rda", "garnett_pbmc.txt", "scanpy_config_markers.yaml"])
@pytest.mark.slow
def test_public_files_give_their_sets(stock, add, reference, name):
    folder = reference / "inputs/public"
    (case,) = (c for c in json.loads((folder / "expected.json").read_bytes()) if c["file"] == name)
    add((folder / name).read_bytes(), *case["flags"])
    assert {name: set(genes) for name, genes in added_sets(stock).items()} == {
        name: set(genes) for name, genes in case["sets"].items()
    }


@pytest.mark.parametrize(
    ("value", "pack", "how"), [(FRAME, lzma.compress, {}), (LISTS, bz2.compress, {"file_format": "ascii"})]
)
def test_r_data_in_any_packing(stock, add, saved, value, pack, how):
    add(pack(saved(value, **how)))
    assert added_sets(stock) == SETS


def test_several_r_objects_are_asked_about(stock, add, saved):
    data = saved({"markers": FRAME, "nested": {"Blood": LISTS}}, rdata.write_rda)
    asked = add(data, status=1).text
    assert "--sheet markers" in asked and "--sheet nested" in asked
    assert "an R list" in add(data, "--sheet", "nested").text
    assert added_sets(stock) == {f"Blood - {name}": genes for name, genes in SETS.items()}


def test_a_list_of_data_frames_is_like_sheets(stock, add, saved):
    add(saved({name: pd.DataFrame({"gene": pd.Series(genes, dtype=object)}) for name, genes in LISTS.items()}))
    assert added_sets(stock) == SETS


def test_a_short_r_file_cannot_ask_for_a_huge_sequence(add):
    def symbol(name):
        return struct.pack(">4i", 2, 1, 0x40009, len(name)) + name

    about = symbol(b"compact_intseq") + symbol(b"base") + struct.pack(">5i", 2, 13, 1, 13, 254)
    state = struct.pack(">2i3di", 14, 3, 2e9, 1, 1, 254)
    data = b"X\n" + struct.pack(">4i", 2, 0x40000, 0x20300, 238) + about + state
    assert "table_cells" in add(data, status=None).text


def test_cut_off_r_data(add, saved):
    assert "damaged or cut off" in add(saved(LISTS)[:-30], status=1).text


def test_without_the_extra_the_message_says_how_to_get_it(add, saved, tmp_path, monkeypatch):
    write(tmp_path / "absent/rdata.py", b"raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "absent"))
    assert '".[r]"' in add(saved(LISTS), status=1).text


@pytest.mark.parametrize(
    "text",
    [
        "# Markers\n---\nT:\n- CD3D\n- CD3E\n- CD2\nB:\n  - CD19  # pan\n  - 'MS4A1'",
        "T: [CD3D, CD3E,\n  CD2]\nB: [CD19, MS4A1]\n",
        "T: [CD3D, CD3E, CD2] # pan\nB: [CD19, MS4A1]\n",
        "- T:\n  - CD3D\n  - CD3E\n  - CD2\n- B: [CD19, MS4A1]\n",
        "- name: T\n  genes: [CD3D, CD3E, CD2]\n- name: B\n  genes: [CD19, MS4A1]\n",
        "```yaml\nT: [CD3D, CD3E, CD2]\nB: [CD19, MS4A1]\n```\n",
        "T: CD3D, CD3E, CD2\nB: CD19, MS4A1\n",
        "Markers:\n  T: [CD3D, CD3E, CD2]\n  B: [CD19, MS4A1]\n",
        ">T\r\nexpressed: CD3D, CD3E,\r\n CD2 # pan\r\n\r\n>B\r\nexpressed: CD19\r\nexpressed:\tMS4A1",
    ],
)
def test_ways_to_write_the_same_sets(stock, add, text):
    add(gzip.compress(text.encode("utf-16")))
    assert added_sets(stock) == SETS


def test_nested_yaml_with_aliases_and_merges(stock, add):
    add(b"A: &a\n  T: &t [CD3D, CD3E]\n  B: [CD19]\nNO:\n  <<: *a\n  B: [*t, CD4]\n")
    t = ["CD3D", "CD3E"]
    assert added_sets(stock) == {"A - T": t, "A - B": ["CD19"], "NO - T": t, "NO - B": [*t, "CD4"]}


def test_yaml_keeps_what_was_written():
    words = ["NO", "ON", "1.10", "2-Sep", "2021-09-02", "010", "1e3", "1:30", "true"]
    text = "".join(f"{word}: [{word}]\n" for word in words)
    assert parse_yaml(text.encode(), Limits()) == {word: [word] for word in words}


def repeated(first, each, times):
    lines = (f"k{n + 1}: &a{n + 1} {each.replace('*', f'*a{n}')}\n" for n in range(times))
    return f"k0: &a0 {first}\n" + "".join(lines)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param(repeated("{a: CD4}", "[*, *, *, *, *, *, *, *]", 12), "table_cells", id="aliases"),
        pytest.param(repeated("{a: CD4}", "{<<: [*, *, *, *, *, *, *, *]}", 9), "table_cells", id="merges"),
        pytest.param(repeated(f"[{'A' * 9000}]", "[*, *, *, *, *, *]", 6), "json_bytes", id="text"),
        pytest.param(repeated("[CD4]", "{a: *}", 30), "too deeply", id="deep aliases"),
        pytest.param("T: " + "[" * 100, "too deeply", id="deep"),
        ("T: &t [CD4, *t]\n", "not complete"),
        ("T: !!python/object:set [CD4]\n", "has the tag"),
        ('T: ["CD4"]\nT: ["CD2"]\n', '"T" twice'),
        ('T: ["CD4"]\n---\nB: ["CD19"]\n', "second document"),
        ("T:\n\t- CD4\n", "line 2"),
        (">T\nexpressed: CD4\n>T\nexpressed: CD2\n", "Lines 1 and 3"),
        (">T\nexpressed: CD4\nB cells\nexpressed: CD19\n", "Line 3"),
        (">T\nnot expressed: CD4\n", "No cell type"),
    ],
)
def test_refusals_name_the_cause(add, text, cause):
    ran = add(text.encode(), status=None)
    assert ran.status and cause in ran.text


def test_garnett_says_what_is_left_out(stock, add):
    text = b">T\nexpressed: CD3D, CD3E\nnot expressed: CD19\n>Odd\nexpressed above: CD4 2\n"
    said = " ".join(add(text).text.split())
    assert '"not expressed" of "T"; "expressed above" of "Odd"; all of "Odd"' in said
    assert added_sets(stock) == {"T": ["CD3D", "CD3E"]}


@pytest.mark.parametrize(
    "head",
    [
        b"T: [x]\tabout\tCD4\n",
        b">T\tabout\tCD4\nexpressed:\tx\tCD2\n",
        b">seq\nACGT\n",
        b"Genes:\n  CD4\n",
        b"set,genes\nT: [x],CD4\n",
    ],
)
def test_look_alikes_are_neither_yaml_nor_garnett(head):
    assert not is_yaml(head) and not is_garnett(head)


@pytest.mark.parametrize(
    ("cell", "genes"),
    [
        ("(CD3D, 1.2), (HLA-A, 3)", ["CD3D", "HLA-A"]),
        ('[["CD3D", 1], ["CD3E", 2e-3]]', ["CD3D", "CD3E"]),
        ('[["CD3D", "0.5"], ["CD3E", "1"]]', ["CD3D", "CD3E"]),
        ("[(7157, 0.5), (915, -1)]", ["7157", "915,-1"]),
        ("list([(np.str_('CD3D'), np.float64(1.2)), ('CD3E', nan)])", ["CD3D", "CD3E"]),
        ("[('CD3D', 1.2, 0.01), 'CD4']", ["CD3D", "CD4"]),
        ("[7157, 915]", ["7157", "915"]),
        ("[7157.0, 915.0]", ["7157.0", "915.0"]),
        ("['7157', '915']", ["7157", "915"]),
        ("(CDK4,6)", ["CDK4,6"]),
    ],
)
def test_pairs(cell, genes):
    assert split_genes(cell, None) == genes


def test_a_column_of_unquoted_pairs(stock, add):
    def pairs(genes):
        return ", ".join(f"({gene}, 0.5)" for gene in genes)

    add([["set", "genes"], *([name, pairs(SETS[name])] for name in SETS)])
    assert added_sets(stock) == SETS


@pytest.mark.parametrize("data", [b"RDX3\nX\n\0\0\0\3", b"T:\n- CD4\n", b">T\nexpressed:\tCD4, CD2\n"])
def test_validate_names_the_add_command(stock, data):
    write(stock.root / "markers", data)
    entry = {"title": "T", "description": "D.", "species": "9606", "maintainer": "M", "source": "S"}
    write(stock.manifest, json.dumps([entry | {"url": "markers", "id": "symbol"}]).encode())
    assert "feedstock add markers" in run("validate", stock.manifest, status=1).text
