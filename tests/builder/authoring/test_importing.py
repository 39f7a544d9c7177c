"""An import updates its own entries in place, and writes all or nothing."""

import errno
import hashlib
import itertools
import json
from pathlib import Path

import pytest

from support.commands import run
from support.ontology import OBO, ROWS, gene2go, sets_in, write_msigdb

FILE = Path("collections/go-9606.gmt.gz")


@pytest.fixture(params=["manifest", "entry files"], autouse=True)
def entry_path(request, stock):
    """The file that holds the GO collection's entry."""
    stock.add()
    stock.write("go.obo", OBO)
    stock.write("gene2go", gene2go())
    if request.param == "manifest":
        return Path("manifest.json")
    stock.use_entry_files()
    return Path("collections/go-9606.json")


def import_go(*flags, status=0):
    return run("import", "go", "--species", "9606", "--gene2go", "gene2go", "--obo", "go.obo", *flags, status=status)


def edit(path, **fields):
    """Changes the last entry of a file, and returns it."""
    written = json.loads(path.read_bytes())
    entry = written[-1] if isinstance(written, list) else written
    if fields:
        entry.update(fields)
        path.write_text(json.dumps(written, indent=1))
    return entry


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_a_second_run_of_the_same_writes_nothing(stock, entry_path):
    assert "--maintainer" in import_go(status=1).err
    assert f'Commit "{entry_path.as_posix()}" and "{FILE.as_posix()}"' in import_go("--maintainer", "The lab").out
    before = snapshot()
    assert import_go().out.endswith('"GO terms" is up to date.\nNothing was written.\n')
    assert snapshot() == before
    assert stock.validate("--strict").status == 0


def test_a_new_release_keeps_the_maintainers_edits_and_shows_what_changed(stock, entry_path):
    import_go("--maintainer", "The lab")
    origin = edit(entry_path)["description"].partition("[")[2]
    edits = {"title": "Ours", "maintainer": "Another lab", "source": "https://example.org/", "name": "ontology"}
    edit(entry_path, **edits, description=f"Our [own] words. [{origin} More.", sha256="0" * 64)
    stock.write("go.obo", OBO.replace("2024-01-17", "2025-[06]"))
    stock.write("gene2go", gene2go([*ROWS[1:], ("", "672", "GO:0000002", "IDA"), ("", "672", "GO:0000001", "IDA")]))

    assert "The old version cannot be had" in import_go().out, "the pin does not fit the old file"
    entry = edit(entry_path)
    assert entry.items() >= edits.items()
    assert entry["description"].startswith("Our [own] words. [Imported from the Gene Ontology release 2025-(06)")
    assert entry["description"].endswith("] More.") and "2024" not in entry["description"]
    assert entry["sha256"] == hashlib.sha256(FILE.read_bytes()).hexdigest()

    stock.write("gene2go", gene2go())
    ran = import_go("--title", "Stated")
    assert "Sets: 1 added, 1 removed, 1 changed, 2 unchanged." in ran.out
    assert '"GO:0000002": 1 gene lost' in ran.out and "Before: [" in ran.out
    assert [one["title"] for one in stock.validate().report["collections"]] == ["Markers", "Stated"]


def test_a_rewritten_description_gets_the_licence_back(entry_path):
    import_go("--maintainer", "The lab")
    edit(entry_path, description="Mine.")
    import_go()
    assert edit(entry_path)["description"].startswith("Mine. [Imported from")


def test_another_name_makes_a_second_collection(stock):
    import_go("--maintainer", "The lab")
    more = ["--maintainer", "The lab", "--name", "go-all", "--propagate"]
    assert "duplicate-title" in import_go(*more, status=1).out
    import_go(*more, "--title", "Propagated")
    assert len(sets_in(FILE)) == 4 and len(sets_in("collections/go-all-9606.gmt.gz")) == 5


def test_a_namesake_that_was_not_imported_is_not_overwritten(stock):
    stock.add("A\ta\tTP53\n", url="collections/go.gmt")
    before = snapshot()
    assert "was not imported" in import_go("--maintainer", "The lab", status=1).err
    assert snapshot() == before


def test_a_file_that_is_not_the_imports_own_is_not_overwritten(stock, entry_path):
    stock.write(FILE, "someone's draft")
    import_go("--maintainer", "The lab")
    import_go("--propagate")
    assert FILE.read_text() == "someone's draft"
    assert len(sets_in("collections/go-9606-2.gmt.gz")) == 5

    original = stock.write("originals/curated.gmt", "A\ta\t581\n")
    run("update", "go", original, status=0)
    assert "Sets: 4 added, 1 removed" in import_go().out
    assert original.read_text() == "A\ta\t581\n"
    assert stock.validate().status == 0


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_at_any_step_of_writing_leaves_all_as_it_was(stock, monkeypatch, error):
    def arguments(name, genes):
        collections = {one: [(f"SET_{gene}", "x", [gene])] for one, gene in genes.items()}
        return "import", "msigdb", write_msigdb(f"{name}.zip", collections, name), "--maintainer", "The lab"

    run(*arguments("2025.1", {"c8.all": "581", "h.all": "672"}), status=0)
    newer = arguments("2026.1", {"c1.all": "7157", "c8.all": "1001", "h.all": "1002"})
    before, rename = snapshot(), Path.replace
    for failing in itertools.count():
        calls = itertools.count()

        def failing_once(path, target, calls=calls, failing=failing):
            if next(calls) == failing:
                raise error
            return rename(path, target)

        monkeypatch.setattr(Path, "replace", failing_once)
        if run(*newer).status == 0:
            break
        assert snapshot() == before
    assert failing >= 4
    assert sets_in("collections/msigdb-h.all-9606.gmt.gz") == {"SET_1002": {"1002"}}
    assert len(stock.validate().report["collections"]) == 4
