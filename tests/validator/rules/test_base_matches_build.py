"""If the base builds, validate --base passes exactly when the changed feedstock builds."""

import gzip
import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.commands import run
from support.stock import HUMAN, MOUSE, Stock, gmt, write_genes, write_lines

PRIVATE = "--allow-private-hosts"
COLLECTIONS = {
    "symbols": {"data": gmt()},
    "entrez": {"data": "E\te\t7157\t581\t672\n", "id": "entrez"},
    "synonyms": {"data": "S\ts\tOLD0\tOLD1\tOLD2\n"},
    "history": {"data": "H\th\t4440\t4441\t4442\n", "id": "entrez"},
    "mouse": {"data": "M\tm\tTrp53\tGene1\n", "species": "10090"},
    "remote": {"data": "R\tr\tGENE50\tGENE51\tGENE52\n"},
}


def gene_prefix(stock):
    return "gene-type-" if (stock.root / "genes/9606_gene-version.tsv").exists() else ""


def replace_genes(genes):
    return lambda stock: write_genes(stock.root / "genes", "9606", genes, gene_prefix(stock))


def use_newer_layout(stock):
    stock.write("genes/9606_gene-version.tsv", "0.2.0\n")
    stock.write("genes/9606_gene-types.tsv", "symbol\nentrez\nensembl\n")
    replace_genes(HUMAN)(stock)


def write(name, text):
    return lambda stock: stock.write(name, text)


def delete(pattern):
    def change(stock):
        for path in stock.root.glob(pattern):
            path.unlink()

    return change


def remove_first_entry(stock):
    del stock.entries[:1]


def move_genes(stock):
    shutil.copytree(stock.root / "genes", stock.root / "moved", dirs_exist_ok=True)
    stock.write("feedstock.toml", 'genes = "moved"')


def link_to_another_entrys_file(stock):
    stock.add("T\tt\tTP53\n", url="twin.gmt", title="Twin")
    (stock.root / "symbols.gmt").unlink(missing_ok=True)
    (stock.root / "symbols.gmt").symlink_to("twin.gmt")


def move_to_entry_files(stock):
    for number, fields in enumerate(stock.entries):
        stock.write(f"collections/moved{number}.json", json.dumps(fields))
    stock.entries.clear()


def copy_entry_file(stock):
    for path in stock.root.glob("collections/own.json"):
        stock.write("collections/copy.json", json.dumps(json.loads(path.read_text()) | {"url": "collections/own.gmt"}))


def pack_entrys_file(stock):
    stock.write("collections/own.gmt.gz", gzip.compress(gmt().encode()))


def pack_and_break_entrys_file(stock):
    delete("collections/own.gmt")(stock)
    stock.write("collections/own.gmt.gz", gzip.compress(b"A\ta\tNOPE\n"))


def link_folder_out(stock):
    folder = stock.root / "collections"
    if not folder.is_symlink():
        folder.rename(stock.root.with_name("elsewhere"))
        folder.symlink_to("../elsewhere")


ENTRY_FILES = 'entries = "collections"\n'
SETTINGS = [
    *(f"limits.{name} = 2" for name in ("cells", "lines", "line_bytes", "set_text_bytes", "unpacked_bytes")),
    *(f"limits.{name} = 2" for name in ("manifest_bytes", "manifest_entries", "download_bytes", "overlap_files")),
    *("limits.cells = 20", "limits.cells = 900_000_000", "limits.packing_layers = 0", "limits.cels = 2"),
    *('genes = "gnes"', 'genes = "genes"', 'genes = "."'),
]
CHANGES = {
    "add an entry": lambda stock: stock.add("N\tn\tBAX\n", url="new.gmt", title="New"),
    "add a bad entry": lambda stock: stock.add("N\tn\tNOPE\n", url="bad.gmt", title="Bad"),
    "add a species without genes": lambda stock: stock.add(species="10116", title="Rat"),
    "repeat an entry": lambda stock: stock.entries.extend(stock.entries[:1]),
    "remove an entry": remove_first_entry,
    "remove all entries": lambda stock: stock.entries.clear(),
    "reorder the entries": lambda stock: stock.entries.reverse(),
    "edit a file": write("symbols.gmt", "A\ta\tTP53\n"),
    "break a file": write("symbols.gmt", "A\ta\tNOPE\n"),
    "delete a file": delete("entrez.gmt"),
    "link a file": link_to_another_entrys_file,
    "reorder the genes": replace_genes(HUMAN[::-1]),
    "rename symbols": replace_genes([(f"X{n}", *gene[1:]) for n, gene in enumerate(HUMAN)]),
    "renumber genes": replace_genes([(gene[0], f"8{gene[1]}", gene[2]) for gene in HUMAN]),
    "shorten mouse genes": lambda stock: write_genes(stock.root / "genes", "10090", MOUSE[5:]),
    "delete mouse genes": delete("genes/10090_*"),
    "delete an unused gene file": delete("genes/9606_*ensembl*"),
    "delete the history": delete("genes/*history*"),
    "delete the synonyms": delete("genes/*synonyms*"),
    "delete the layout's version": delete("genes/*version*"),
    "list fewer types": write("genes/9606_gene-types.tsv", "symbol\n"),
    "use the newer layout": use_newer_layout,
    "move the genes": move_genes,
    "delete the settings": delete("feedstock.toml"),
    **{text: write("feedstock.toml", text) for text in SETTINGS},
}
ENTRY_FILE_CHANGES = {
    "add an entry file": lambda stock: stock.add_file("added"),
    "add a bad entry file": lambda stock: stock.add_file("wrong", "N\tn\tNOPE\n"),
    "repeat a title in an entry file": lambda stock: stock.add_file("again", title="symbols"),
    "copy an entry file": copy_entry_file,
    "break an entry file": write("collections/sibling.json", '{"title": '),
    "break an entry file's sets": write("collections/own.gmt", "A\ta\tNOPE\n"),
    "delete an entry file": delete("collections/own.json"),
    "delete an entry file's sets": delete("collections/own.gmt"),
    "delete all entry files": delete("collections/*"),
    "add a packed twin": pack_entrys_file,
    "pack and break": pack_and_break_entrys_file,
    "add sets without an entry": write("collections/stray.gmt", "A\ta\tNOPE\n"),
    "move to entry files": move_to_entry_files,
    "link the folder out": link_folder_out,
    "turn entry files on": write("feedstock.toml", ENTRY_FILES),
    "turn entry files off": write("feedstock.toml", ""),
    "name another folder": write("feedstock.toml", 'entries = "other"'),
    "allow too few entries": write("feedstock.toml", f"{ENTRY_FILES}limits.manifest_entries = 2"),
    "allow too few bytes": write("feedstock.toml", f"{ENTRY_FILES}limits.manifest_bytes = 400"),
}
ALL_CHANGES = CHANGES | ENTRY_FILE_CHANGES


def base_stock(root, web, collections, newer_layout, settings):
    stock = Stock(root)
    if newer_layout:
        delete("genes/9606_*")(stock)
        use_newer_layout(stock)
    write_lines(root / "genes/9606_synonyms.tsv.gz", [f"OLD{n}" for n in range(len(HUMAN))])
    write_lines(root / "genes/9606_history.tsv.gz", [f"444{n}" for n in range(len(HUMAN))])
    for name in collections:
        if name == "remote":
            stock.add(url=web.serve("/remote.gmt", COLLECTIONS[name]["data"]), title=name)
        else:
            stock.add(**COLLECTIONS[name], url=f"{name}.gmt", title=name)
    stock.save().add_file("own").add_file("sibling", "E\te\t7157\t581\n", id="entrez")
    stock.write("feedstock.toml", settings)
    return stock


def assert_verdicts_agree(web, collections, newer_layout, settings, changes):
    with TemporaryDirectory() as folder:
        stock = base_stock(Path(folder, "stock"), web, collections, newer_layout, settings)
        stock.build(PRIVATE)
        base = shutil.copytree(stock.root, Path(folder, "base"))
        for change in changes:
            ALL_CHANGES[change](stock)
        found = stock.save().validate("--base", base / "manifest.json", PRIVATE)
        built = run("build", stock.manifest, "--out", stock.out, PRIVATE)
        assert found.status == built.status, (found.all, built.text)


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_each_change_alone(web, change):
    assert_verdicts_agree(web, list(COLLECTIONS), change.startswith(("list", "delete the l")), "", [change])


@pytest.mark.parametrize("change", [*ENTRY_FILE_CHANGES, "rename symbols", "renumber genes"])
@pytest.mark.parametrize(("collections", "settings"), [([], ENTRY_FILES), (["symbols"], ENTRY_FILES)])
def test_each_change_with_entry_files(web, collections, settings, change):
    assert_verdicts_agree(web, collections, False, settings, [change])


@pytest.mark.parametrize("change", ["add a bad entry file", "add a packed twin", "move to entry files"])
def test_turning_entry_files_on(web, change):
    assert_verdicts_agree(web, ["symbols"], False, "", [change, "turn entry files on"])


@given(
    collections=st.lists(st.sampled_from(list(COLLECTIONS)), unique=True),
    changes=st.lists(st.sampled_from(list(ALL_CHANGES)), max_size=2, unique=True),
    last_change=st.sampled_from(list(ENTRY_FILE_CHANGES)),
)
@pytest.mark.slow
def test_generated_changes_to_entry_files(web, collections, changes, last_change):
    assert_verdicts_agree(web, collections, False, ENTRY_FILES, [*changes, last_change])


@given(
    collections=st.lists(st.sampled_from(list(COLLECTIONS)), min_size=1, unique=True),
    newer_layout=st.booleans(),
    settings=st.sampled_from(["", 'genes = "genes"', "limits.cells = 1000"]),
    changes=st.lists(st.sampled_from(list(CHANGES)), min_size=1, max_size=3, unique=True),
)
@pytest.mark.slow
def test_generated_feedstocks_and_changes(web, collections, newer_layout, settings, changes):
    assert_verdicts_agree(web, collections, newer_layout, settings, changes)
