import hashlib
import json

import pytest

from support.commands import run
from support.stock import HUMAN, entry, gmt, write, write_genes

FIELDS = {"title": "New", "description": "Sets for a test.", "maintainer": "The lab", "source": "Our screen"}
FLAGS = [part for name, value in FIELDS.items() for part in (f"--{name}", value)]


def added(stock):
    return json.loads(stock.manifest.read_bytes())[-1]


@pytest.mark.parametrize(
    ("genes", "species", "id_type"),
    [
        ("GENE1\tGENE2", "9606", "symbol"),
        ("Gene1\tGene2", "10090", "symbol"),
        ("22059\t50001", "10090", "entrez"),
        ("ENSG00000141510.3", "9606", "ensembl"),
    ],
)
def test_species_and_id_are_detected(stock, genes, species, id_type):
    run("add", stock.save().write("new.gmt", f"A\ta\t{genes}\n"), *FLAGS, status=0)
    assert added(stock) == FIELDS | {"species": species, "id": id_type, "url": "new.gmt"}


def test_a_link_is_pinned_and_the_rest_is_asked_for(stock, web):
    url = web.serve("/new.gmt", gmt())
    stock.save()
    run(
        "add", url, "--title", "New", "--allow-private-hosts", typed="Sets for a test.\nThe lab\nOur screen\n", status=0
    )
    assert added(stock) == entry(**FIELDS, url=url, sha256=hashlib.sha256(gmt().encode()).hexdigest())


@pytest.mark.parametrize("named", ["x.gmt", "x.json"])
def test_a_pair_from_elsewhere_is_read_and_copied_in(stock, tmp_path, named):
    stock.save()
    write(tmp_path / "x.gmt", gmt())
    write(tmp_path / "x.json", json.dumps(FIELDS | {"species": "9606"}))
    run("add", tmp_path / named, status=0)
    assert (added(stock), stock.validate().all) == (entry(**FIELDS, url="collections/x.gmt"), [])


@pytest.mark.parametrize("indent", [None, 1, "\t"])
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_the_rest_of_the_manifest_keeps_every_byte(stock, indent, encoding, newline):
    old = json.dumps(stock.add(title="Naïve").entries, indent=indent).replace('"id":', '"id"  :').replace("\n", newline)
    stock.write("manifest.json", old.encode(encoding))
    run("add", stock.write("new.gmt", "A\ta\tTP53\n"), *FLAGS, status=0)
    kept, new = old[: old.rindex("}") + 1], stock.manifest.read_bytes().decode(encoding)
    assert new.startswith(kept + ",")
    assert json.loads(new)[1] == entry(**FIELDS, url="new.gmt")
    if indent:
        assert new[len(kept) + 1 :] == json.dumps([added(stock)], indent=indent)[1:].replace("\n", newline)


@pytest.mark.parametrize(
    ("data", "flags", "status", "words"),
    [
        (gmt(), [*FLAGS, "--title", "Markers"], 1, "duplicate-title"),
        (gmt(), [], 2, "--title"),
        (gmt().replace("\t", ","), FLAGS, 1, "commas"),
        ("A\ta\tNOPE\n", FLAGS, 1, "No kind of identifier fits"),
        (gmt(), [*FLAGS, "--id", "entrez"], 1, "set --id symbol"),
        ("A\ta\tP04637\n", [], 1, "UniProt"),
        ("<html>", FLAGS, 1, "web page"),
        ("A\tTP53\nB\tBAX\n", FLAGS, 1, "add --no-descriptions to the command"),
    ],
)
def test_a_refusal_leaves_the_feedstock_as_it_was(stock, tmp_path, data, flags, status, words):
    before = stock.add().manifest.read_bytes()
    said = run("add", write(tmp_path / "x.gmt", data), *flags, status=status).text
    assert words in said
    assert "manifest.json:" not in said
    assert "collections/" not in said
    assert (stock.manifest.read_bytes(), list(stock.root.glob("collections/*"))) == (before, [])


def test_two_species_that_fit_alike_are_not_guessed_between(stock):
    write_genes(stock.root / "genes", "9598", HUMAN)
    assert "--species" in run("add", stock.save().write("x.gmt", gmt()), *FLAGS, status=1).err
    run("add", "x.gmt", *FLAGS, "--species", "9598", status=0)


def test_answers_are_given_back_when_one_is_refused(stock):
    ran = run("add", stock.add().write("x.gmt", gmt()), typed="Markers\nMy sets\nMe\nHere\n", status=1)
    assert '--title=Markers --description="My sets" --maintainer=Me --source=Here' in ran.err
