"""`feedstock refresh` on a maintainer's machine, and the sources that entries remember for it."""

import gzip
import hashlib
import itertools
import json
import shlex
from pathlib import Path

import pytest

from support.commands import linux_only, run
from support.killing import restore, start, state, status_of
from support.ontology import OBO, ROWS, gene2go, sets_in, write_msigdb
from support.sources import FIELDS, LOCAL, RESHAPED, TABLE, add_table, entry_of, gene_info, make_genes
from support.stock import ROOT, built_sets, write

NEWER = TABLE.replace("T,BAX,0.01", "T,GENE3,0.01") + "N,GENE4,0.01\nN,GENE5,0.5\n"
GO_CHOICE = ["--propagate", "--exclude-evidence=IEA,TAS", "--branch=process", "--min-size=2", "--max-size=1000"]


@pytest.fixture(autouse=True)
def _empty(stock):
    stock.save()


def refresh(*words, status=0):
    return run("refresh", *words, LOCAL, status=status).out


def sets_of(title):
    return sets_in(entry_of(title)["url"])


def without(*fields):
    entries = json.loads(Path("manifest.json").read_bytes())
    kept = [{name: value for name, value in entry.items() if name not in fields} for entry in entries]
    write(Path("manifest.json"), json.dumps(kept))


def test_a_table_is_converted_as_before_and_the_difference_is_shown(web):
    add_table(web, "liver")
    record = entry_of("liver")["conversion"]
    assert (record["link"], record["sha256"]) == (web.url + "/liver.csv", hashlib.sha256(TABLE.encode()).hexdigest())
    web.serve("/liver.csv", NEWER)
    assert "source-changed" in run("links", LOCAL, status=1).out
    before, shown = state(), refresh("liver", "--dry-run")
    assert ('"T" lost "BAX"; gained "GENE3"' in shown, 'Added: "N"' in shown, state()) == (True, True, before)
    assert 'Commit "collections/liver.gmt" and "manifest.json"' in refresh("liver")
    assert sets_of("liver") == {"T": {"TP53", "GENE3"}, "B": {"BRCA1", "GENE2"}, "N": {"GENE4"}}
    assert '"liver": up to date.' in refresh("liver")
    run("links", LOCAL, status=0)


def test_a_source_that_fails_is_left_and_the_others_go_on(web):
    for name in ("dead", "reshaped", "fine"):
        add_table(web, name)
    before = entry_of("dead"), entry_of("reshaped"), sets_of("reshaped")
    web.serve("/dead.csv", 404), web.serve("/reshaped.csv", RESHAPED), web.serve("/fine.csv", NEWER)
    shown = refresh(status=1)
    assert (entry_of("dead"), entry_of("reshaped"), sets_of("reshaped")) == before
    assert ("N" in sets_of("fine"), "1 changed, 0 up to date, 2 failed" in shown) == (True, True)
    assert "To go on by hand: feedstock update reshaped" in shown


def test_a_table_whose_sets_are_the_same_changes_nothing(web):
    add_table(web, "liver")
    web.serve("/liver.csv", TABLE.replace("0.9", "0.8"))
    before = state()
    assert ("Nothing was written." in refresh("liver"), state()) == (True, before)


@pytest.mark.parametrize(
    ("rows", "alarm"), [(6, None), (5, "loses 58% of its sets' genes"), (4, "loses 2 of its 3 sets")]
)
def test_a_source_that_lost_most_is_flagged_first(web, rows, alarm):
    head, genes = "cluster,gene,padj\n", [f"{'ABC'[n // 4]},GENE{n},0.01\n" for n in range(12)]
    add_table(web, "a"), add_table(web, "z", head + "".join(genes))
    web.serve("/a.csv", NEWER), web.serve("/z.csv", head + "".join(genes[:rows]))
    first = refresh("a", "z").splitlines()[0]
    assert first.endswith(f'"z" {alarm}.') if alarm else first == '"a": refreshed.'


def test_edits_to_a_converted_file_are_not_overwritten(web):
    add_table(web, "liver")
    write(Path(entry_of("liver")["url"]), "T\t\tTP53\tGENE7\n")
    assert "up to date" in refresh("liver")
    web.serve("/liver.csv", NEWER)
    assert "was edited since" in refresh("liver", status=1)
    assert sets_of("liver") == {"T": {"TP53", "GENE7"}}


def test_a_linked_gmt_file_is_pinned_again(web):
    run("add", web.serve("/x.gmt", "A\ta\tTP53\tBAX\n"), "--title=x", *FIELDS, LOCAL, status=0)
    web.serve("/x.gmt", "A\ta\tBAX\tTP53\n")
    assert "another sha256" in refresh("x")
    assert entry_of("x")["sha256"] == hashlib.sha256(b"A\ta\tBAX\tTP53\n").hexdigest()


@pytest.mark.parametrize("data", [TABLE, "A\ta\tTP53\tBAX\n"])
def test_a_signed_link_is_never_stored(web, stock, data):
    link = web.serve("/x", data) + "?X-Amz-Signature=hunter2"
    ran = run("add", link, "--title=x", *["--keep=padj<0.05"] * (data == TABLE), *FIELDS, LOCAL, status=0)
    assert ran.err.count("is not recorded") == 1
    run("update", "x", link, LOCAL, status=0)
    assert not any(b"hunter2" in data + bytes(path) for path, data in state().items())
    assert stock.validate().rules("error") == []


def test_the_address_guard_holds_and_a_record_cannot_name_a_local_file(web, stock):
    add_table(web, "liver")
    web.serve("/liver.csv", NEWER)
    asked = len(web.log)
    assert ("left as it was" in run("refresh", "liver", status=1).out, len(web.log)) == (True, asked)
    manifest = Path("manifest.json")
    write(manifest, manifest.read_text().replace(web.url + "/liver.csv", write(Path("own.csv"), NEWER).name))
    assert ("no link is recorded" in refresh("liver", status=1), stock.validate().rules("error")) == (
        True,
        ["wrong-type"],
    )


def test_the_printed_command_gives_an_older_table_its_link(web):
    run("add", write(Path("../liver.csv"), TABLE), "--title=liver", "--keep=padj<0.05", *FIELDS, status=0)
    command = refresh("liver", status=1).splitlines()[1].strip()
    run(*shlex.split(command.replace("LINK", web.serve("/liver.csv", TABLE)))[1:], LOCAL, status=0)
    web.serve("/liver.csv", NEWER)
    refresh("liver")
    assert sets_of("liver")["N"] == {"GENE4"}


def test_the_printed_command_keeps_an_older_imports_choices_and_refresh_repeats_them(web):
    files = ["--obo", write(Path("../go.obo"), OBO), "--gene2go", write(Path("../gene2go"), gene2go())]
    run("import", "go", "--species=9606", "--maintainer=M", "--title=GO", *files, *GO_CHOICE, status=0)
    without("origin")
    before, command = sets_of("GO"), refresh("GO", status=1).splitlines()[1]
    for link in (web.serve("/go.obo", OBO), web.serve("/gene2go", gene2go())):
        command = command.replace("LINK", link, 1)
    run(*shlex.split(command)[1:], LOCAL, status=0)
    assert (sets_of("GO"), entry_of("GO")["origin"]["flags"]) == (before, GO_CHOICE)
    assert "up to date" in refresh("GO")
    more = [("GENE5", "1005", "GO:0000003", "IDA"), ("GENE6", "1006", "GO:0000003", "IEA")]
    web.serve("/gene2go", gene2go(ROWS + more))
    assert 'gained "GENE5"\n' in refresh("GO")
    assert sets_of("GO")["GO:0000001"] == {"7157", "581", "1005"}


def test_msigdb_is_one_source_and_a_removed_collection_stays_out(web):
    def serve(*genes):
        sets = {name: [(name, "x", ["7157", *genes])] for name in ("h.all", "c1.all", "c6.all")}
        return web.serve("/all.zip", write_msigdb("../all.zip", sets).read_bytes())

    run("import", "msigdb", serve(), "--maintainer=M", LOCAL, status=0)
    run("remove", "msigdb-c1.all", status=0)
    serve("581")
    shown = refresh("msigdb-h.all")
    assert (shown.count('gained "BAX"'), "1 source:" in shown) == (2, True)
    assert len(json.loads(Path("manifest.json").read_bytes())) == 2


def test_gene_files_come_first_so_a_table_may_use_a_new_symbol(web, stock):
    make_genes(web), add_table(web, "old"), add_table(web, "new")
    web.serve("/gene_info", gene_info(BAX="BAX1")), web.serve("/new.csv", TABLE + "B,BAX1,0.01\n")
    assert 'Renamed: "BAX" to "BAX1"' in refresh()
    assert [genes for _, _, genes in built_sets(stock.build())] == [
        ["BAX1", "TP53"],
        ["BRCA1", "GENE2"],
        ["BAX1", "TP53"],
        ["BAX1", "BRCA1", "GENE2"],
    ]


@linux_only
@pytest.mark.slow
def test_a_kill_at_any_write_leaves_each_source_old_or_new(web, stock):
    make_genes(web), add_table(web, "liver")
    web.serve("/gene_info", gene_info(BAX="BAX1")), web.serve("/liver.csv", NEWER)
    whole = [state()]
    for name in ("genes", "liver"):
        refresh(name)
        whole.append(state())
    seen = set()
    for at in itertools.count():
        restore(whole[0])
        if status_of(start(["refresh", LOCAL], killed_at=at)) == 0:
            break
        assert stock.validate().rules("error") == []
        seen.add(whole.index(state()))
    assert (seen, state()) == ({0, 1, 2}, whole[2])


def test_an_older_bot_gets_no_field_that_it_would_refuse(web, stock):
    schema = json.loads((ROOT / "schemas/manifest.schema.json").read_bytes())
    del schema["$defs"]["Entry"]["properties"]["origin"], schema["$defs"]["ConversionRecord"]["properties"]["link"]
    stock.write("schemas/manifest.schema.json", json.dumps(schema))
    assert "feedstock upgrade" in add_table(web, "liver").err
    files = ["--obo", web.serve("/go.obo", OBO), "--gene2go", web.serve("/gene2go", gene2go())]
    run("import", "go", "--species=9606", "--maintainer=M", "--title=GO", *files, LOCAL, status=0)
    assert ("link" in entry_of("liver")["conversion"], "origin" in entry_of("GO")) == (False, False)


def test_edits_to_an_imported_file_are_not_overwritten(web):
    files = ["--obo", web.serve("/go.obo", OBO), "--gene2go", web.serve("/gene2go", gene2go())]
    run("import", "go", "--species=9606", "--maintainer=M", "--title=GO", *files, LOCAL, status=0)
    write(Path(entry_of("GO")["url"]), gzip.compress(b"MINE\tm\t7157\t581\n"))
    assert "was edited since" in refresh("GO", status=1)
    assert sets_of("GO") == {"MINE": {"7157", "581"}}
