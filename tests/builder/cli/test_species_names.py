"""Every --species takes a name."""

import json

import click
import pytest

import builder
from builder.cli.main import group

from support.commands import run
from support.stock import gmt, write
from support.tables import FLAGS


def species_options(command, context):
    yield from (one for one in command.params if "--species" in one.opts)
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from species_options(command.get_command(context, name), context)


def test_no_command_asks_for_a_bare_number():
    assert {one.metavar for one in species_options(group, click.Context(group))} == {"TAXID_OR_NAME"}


def test_validate_and_build(stock):
    stock.add().add_mouse()
    assert len(stock.validate("--species", "Mus musculus").report["collections"]) == 1
    stock.build("--species", "human", "--species", "9606")
    assert list(stock.provenance()["species"]) == ["9606"]


@pytest.mark.parametrize("species", ["mouse", ["Mus musculus"], 10090])
def test_build_from_python(stock, species):
    assert builder.build(stock.add().add_mouse().manifest, stock.out, species=species).species == ["10090"]


def test_add_and_remove(stock, tmp_path):
    run(
        "add",
        write(tmp_path / "new.gmt", gmt()),
        "--manifest",
        stock.save().manifest,
        *FLAGS,
        "--species",
        "human",
        status=0,
    )
    assert [one["species"] for one in json.loads(stock.manifest.read_bytes())] == ["9606"]
    run("remove", "New", "--species", "Homo sapiens", status=0)
    assert json.loads(stock.manifest.read_bytes()) == []


@pytest.mark.parametrize("command", ["validate", "build --out x", "genes --out x --offline", "update New", "import go"])
def test_a_mistyped_name_gets_a_suggestion(stock, command):
    stock.add()
    assert 'Use "9606"' in run(*command.split(), "--species", "Homo sapeins", status=1).err
