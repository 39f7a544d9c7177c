import gzip
import hashlib
import json
import os
import re
from pathlib import Path

import pytest

from support.commands import run
from support.stock import entry, gmt, write
from support.tables import xlsx

OLD = "SAME\ta\tTP53\tBAX\nGONE\tb\tGENE1\nMOVED\tc\tGENE1\tGENE2\n"
NEW = "MOVED\tc\tGENE2\tGENE3\tGENE4\nFRESH\td\tBRCA1\nSAME\ta\tBAX\tTP53\n"
COUNTS = "Sets: 1 added, 1 removed, 1 changed, 1 unchanged."
OURS = "collections/liver.gmt"
LOOPBACK = "--allow-private-hosts"


def sha(text):
    return hashlib.sha256(text.encode()).hexdigest()


def entries(stock):
    return json.loads(stock.manifest.read_bytes())


def everything(stock):
    return {path: path.is_file() and path.read_bytes() for path in stock.root.rglob("*")}


@pytest.fixture
def new(tmp_path):
    return write(tmp_path / "v2.gmt", NEW)


def test_the_file_is_replaced_and_the_changes_are_shown(stock, new):
    before = everything(stock.add(OLD, url=OURS).add_mouse())
    out = run("update", "liver", new, status=0).out
    assert COUNTS in out
    for line in ('added    "FRESH"', 'removed  "GONE"', '"MOVED": 2 genes gained and 1 gene lost'):
        assert line in out
    assert everything(stock) == before | {stock.root / OURS: NEW.encode()}
    assert "is up to date" in run("update", "Markers", new, status=0).out


def test_sets_are_compared_as_mapped_and_old_fields_do_not_linger(stock, tmp_path):
    old = "NAÏVE\tTP53\tBAX\n".encode("mac_roman")
    pin = hashlib.sha256(old).hexdigest()
    stock.add(old, url=OURS, encoding="mac_roman", has_descriptions=False, sha256=pin)
    text = "NAÏVE\t\t581\t7157\n"
    ran = run("update", "liver", write(tmp_path / "x.gmt", text), status=0)
    assert "0 changed, 1 unchanged" in ran.out
    assert "--encoding mac_roman and --no-descriptions" in ran.err
    assert entries(stock) == [entry(url=OURS, id="entrez", sha256=sha(text))]


def test_a_file_without_descriptions_does_not_inherit_the_claim_to_have_them(stock, tmp_path):
    stock.add(OLD, url=OURS, has_descriptions=True)
    bare = write(tmp_path / "x.gmt", "A\tTP53\tGENE1\nB\tBAX\tGENE2\tGENE3\n")
    assert "--no-descriptions" in run("update", "liver", bare, status=1).out
    run("update", "liver", bare, "--no-descriptions", status=0)
    assert entries(stock)[0]["has_descriptions"] is False


def test_a_workbook_with_table_flags(stock, tmp_path):
    rows = [["cluster", "gene", "fc"], ["SAME", "TP53", 1], ["SAME", "BAX", 2], ["SAME", "GENE9", -1]]
    book = write(tmp_path / "v2.xlsx", xlsx({"S": [*rows, ["B", "GENE1", 1], ["B", "GENE2", 1]]}))
    stock.add(OLD, url=OURS)
    assert "1 added, 2 removed" in run("update", "liver", book, "--keep", "fc>0", status=0).out
    assert (stock.root / OURS).read_text() == "SAME\t\tTP53\tBAX\nB\t\tGENE1\tGENE2\n"


def test_a_plain_list_keeps_the_name_of_the_one_set(stock, tmp_path):
    stock.add("Hits\t\tTP53\tBAX\n", url=OURS)
    said = run("update", "liver", write(tmp_path / "v2.csv", "gene\nTP53\nGENE1\n"), status=0).err
    assert ((stock.root / OURS).read_text(), "No --keep was given" in said) == ("Hits\t\tTP53\tGENE1\n", True)


def test_another_packing_gets_another_suffix(stock, tmp_path):
    stock.add(OLD, url=OURS)
    run("update", "liver", write(tmp_path / "x.gmt.gz", gzip.compress(NEW.encode())), status=0)
    assert entries(stock) == [entry(url=f"{OURS}.gz")]
    assert os.listdir("collections") == ["liver.gmt.gz"]


@pytest.mark.parametrize("cached", [True, False])
def test_a_link_is_pinned_again(stock, web, cached):
    url = web.serve("/liver.gmt", OLD)
    stock.add(url=url, sha256=sha(OLD))
    if cached:
        stock.validate(LOOPBACK)
    web.serve("/liver.gmt", NEW)
    web.log.clear()
    out = run("update", "liver", LOOPBACK, status=0).out
    assert (COUNTS if cached else "The old version cannot be had") in out
    assert entries(stock) == [entry(url=url, sha256=sha(NEW))]
    assert web.statuses("/liver.gmt") == [200]


def test_pinning_a_link_for_the_first_time_keeps_how_it_is_read(stock, web):
    url = web.serve("/liver.gmt", "A\tTP53\tBAX\n")
    stock.add(url=url, has_descriptions=False)
    assert "cannot be had" in run("update", "liver", LOOPBACK, status=0).out
    assert entries(stock) == [entry(url=url, has_descriptions=False, sha256=sha("A\tTP53\tBAX\n"))]


def test_the_handle_survives_a_move_to_a_link_and_back(stock, web, new):
    url = web.serve("/v2.gmt", NEW)
    stock.add(OLD, url=OURS)
    assert COUNTS in run("update", "liver", url, LOOPBACK, status=0).out
    assert entries(stock) == [entry(url=url, sha256=sha(NEW), name="liver")]
    assert not (stock.root / OURS).exists()
    assert "cannot be had" in run("update", "liver", new, "--offline", status=0).out
    assert entries(stock) == [entry(url="collections/v2.gmt", name="liver")]


def test_a_file_that_was_edited_in_place_is_not_called_unchanged(stock):
    out = run("update", "liver", stock.add(OLD, url=OURS).write(OURS, NEW), status=0).out
    assert "cannot be had" in out
    assert (stock.root / OURS).read_text() == NEW


@pytest.mark.parametrize("command", ["update", "remove"])
@pytest.mark.parametrize(
    "other", [OURS, "./collections//liver.gmt", "collections\\liver.gmt", "link.gmt", "via/liver.gmt"]
)
def test_a_file_that_another_entry_uses_stays(stock, new, command, other):
    stock.add(OLD, url=OURS).add(url=other, species="10090")
    Path("link.gmt").symlink_to(OURS)
    Path("via").symlink_to("collections")
    run(command, "Markers", *([new] if command == "update" else []), status=0)
    assert (stock.root / OURS).read_text() == OLD
    updated = [entry(url="collections/liver-2.gmt", name="liver")] if command == "update" else []
    assert entries(stock) == [*updated, stock.entries[1]]


@pytest.mark.parametrize("command", ["update", "remove"])
@pytest.mark.parametrize("url", ["mine.gmt", "collections/link.gmt", "collections/../mine.gmt"])
def test_an_original_stays(stock, new, command, url):
    stock.write("mine.gmt", OLD)
    Path("collections").mkdir()
    Path("collections/link.gmt").symlink_to("../mine.gmt")
    stock.add(url=url)
    assert "Kept" in run(command, "Markers", *([new] if command == "update" else []), status=0).err
    assert Path("mine.gmt").read_text() == OLD


def test_a_table_is_not_overwritten_by_its_own_conversion(stock):
    table = "set\tgene\nA\tTP53\nA\tBAX\nB\tGENE1\nB\tGENE2\n"
    stock.add(table, url=OURS)
    run("update", "liver", OURS, status=0)
    assert ((stock.root / OURS).read_text(), stock.validate().rules()) == (table, [])


@pytest.mark.parametrize("data", ["<html>", "", "A\ta\tNOPE\n", "A\ta\t22059\t50001\n"])
def test_a_refused_file_changes_nothing(stock, tmp_path, data):
    before = everything(stock.add(OLD, url=OURS))
    ran = run("update", "liver", write(tmp_path / "x.gmt", data), status=1)
    assert "--species" not in ran.text
    assert everything(stock) == before


@pytest.mark.parametrize("failing", ["manifest.json", "liver.gmt"])
@pytest.mark.parametrize("url", [OURS, "liver.gmt"])
def test_a_failed_write_changes_nothing(stock, tmp_path, monkeypatch, failing, url):
    def replace(self, target):
        if target.name == failing:
            raise PermissionError(13, "Permission denied")
        os.replace(self, target)

    before = everything(stock.add(OLD, url=url))
    monkeypatch.setattr(Path, "replace", replace)
    run("update", "liver", write(tmp_path / "x.gmt", "A\ta\t7157\n"), status=3)
    assert everything(stock) == before


def test_a_local_file_has_no_link_to_pin(stock):
    stock.add()
    assert "update NAME FILE" in run("update", "sets", status=1).err


def test_remove_undoes_add(stock, new):
    before = everything(stock.add(OLD, url=OURS))
    run("add", new, "--title=T", "--description=D", "--maintainer=M", "--source=S", status=0)
    assert 'Deleted "collections/v2.gmt"' in run("remove", "v2", status=0).err
    assert everything(stock) == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["livr"], 'Did you mean "liver"?'),
        (["markers"], 'Did you mean "Markers"?'),
        ([OURS], 'Did you mean "liver"?'),
        ([""], "The collections are"),
        (["liver"], "such as 9606"),
        (["twin"], '"Markers 2" on line'),
        (["Markers", "--species", "10090"], "Mus musculus"),
    ],
)
def test_a_name_must_fit_one_collection(stock, arguments, words):
    stock.add(OLD, url=OURS).add(species="10090", name="liver").add(gmt(), url="a/twin.gmt").add(
        gmt(), url="b/twin.gmt"
    )
    before = everything(stock)
    assert words in run("remove", *arguments, status=1).err
    assert everything(stock) == before
    run("remove", "liver", "--species", "10090", status=0)
    assert entries(stock) == [stock.entries[0], *stock.entries[2:]]


@pytest.mark.parametrize("command", ["update", "remove"])
def test_a_broken_manifest_is_not_edited(stock, command):
    stock.add().write("manifest.json", stock.manifest.read_text().replace("}", ",}"))
    assert "faults of its own" in run(command, "sets", status=1).err


@pytest.mark.parametrize("flags", [[], ["--no-cache"]])
def test_add_downloads_a_link_once(stock, web, flags):
    stock.save()
    run("add", web.serve("/x.gmt", OLD, NEW), LOOPBACK, *flags, typed="T\nD\nM\nS\n", status=0)
    assert (web.statuses("/x.gmt"), entries(stock)[0]["sha256"]) == ([200], sha(OLD))


def test_sets_of_one_name_are_paired_with_their_equals(stock, tmp_path):
    stock.add("A\ta\tTP53\nA\ta\tBAX\nB\told\tBAX\n", url=OURS)
    out = run("update", "liver", write(tmp_path / "x.gmt", "A\ta\tBAX\nB\tnew\tBAX\n"), status=0).out
    assert "0 added, 1 removed, 1 changed, 1 unchanged" in out
    assert '"B": another description' in out


@pytest.mark.parametrize("file", ["", ".", "absent.gmt"])
def test_what_is_no_file_is_refused(stock, file):
    stock.add()
    assert re.search("There is no file|holds the feedstock itself", run("update", "sets", file, status=1).err)


def test_a_file_outside_the_feedstock_is_copied_in_and_kept(stock, new):
    stock.add(url="../v2.gmt")
    run("update", "v2", new, status=0)
    assert (entries(stock), new.read_text()) == ([entry(url="collections/v2.gmt")], NEW)


def test_a_new_type_of_identifier_is_announced_only_if_the_file_has_one(stock, tmp_path, new):
    stock.add(OLD, url=OURS)
    assert "unlike before" not in run("update", "liver", new, status=0).text
    assert "unlike before" in run("update", "liver", write(tmp_path / "x.gmt", "A\ta\t7157\t581\n"), status=0).text


def test_offline_a_link_is_refused_and_not_asked_for(stock, web):
    stock.add(url=web.serve("/liver.gmt", OLD), sha256=sha(OLD))
    assert "--offline" in run("update", "liver", "--offline", LOOPBACK, status=1).text
    assert web.log == []


def test_fields_change_without_a_file_and_a_link_is_not_pinned_by_that(stock, web):
    stock.add(url=web.serve("/sets.gmt", gmt())).add(title="Other").save()
    run("update", "sets", "--maintainer=Ada", "--title=Ours", "--allow-private-hosts", status=0)
    first = json.loads(stock.manifest.read_bytes())[0]
    assert (first["maintainer"], first["title"], "sha256" in first) == ("Ada", "Ours", False)
    assert "duplicate-title" in run("update", "Ours", "--title=Other", "--allow-private-hosts", status=1).out


def test_the_reason_for_a_removal_is_kept_beside_the_manifest(stock):
    stock.add().save()
    assert "plain text" in run("remove", "sets", "--reason= ", status=1).err
    run("remove", "sets", "--reason=The paper\nwas retracted.", status=0)
    (path,) = stock.root.glob("withdrawn/*.json")
    assert (
        json.loads(path.read_bytes()).items()
        > {"title": "Markers", "species": "9606", "reason": "The paper was retracted."}.items()
    )
