"""The public functions, and the page that describes them."""

import ast
import dataclasses
import doctest
import inspect
import pickle
import re
import shutil
import sys
import zipfile
from pathlib import Path
from typing import get_type_hints

import pytest

import builder
import validator
from validator.cli import progress_display

from support.commands import run, spawn
from support.stock import ROOT, contents, gmt

PAGE = ROOT / "docs/python.md"


def test_the_examples_on_the_page_run(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8", verbose=False)
    assert (result.failed, result.attempted) == (0, PAGE.read_text(encoding="utf-8").count(">>> "))


def members(public):
    if inspect.isfunction(public):
        return list(inspect.signature(public).parameters)
    if dataclasses.is_dataclass(public):
        return [field.name for field in dataclasses.fields(public)]
    if issubclass(public, Exception):
        return list(inspect.signature(public).parameters)
    if hasattr(public, "model_fields"):
        return list(public.model_fields)
    return [name for name in {*dir(public), *get_type_hints(public)} if not name.startswith("_")]


def test_the_page_lists_exactly_what_is_public():
    rows = re.findall(r"(?m)^\| `(\w+\.\w+)` ((?:\| (?:`\w+`,? )+)+)\|", PAGE.read_text(encoding="utf-8"))
    listed = {name: sorted(re.findall(r"\w+", cells)) for name, cells in rows}
    assert listed == {
        f"{package.__name__}.{name}": sorted(members(getattr(package, name)))
        for package in (validator, builder)
        for name in package.__all__
    }


def test_importing_the_packages_loads_no_library():
    code = (
        "import sys; before = set(sys.modules); import validator, builder; "
        "print(sorted({name.partition('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names))"
    )
    assert spawn(sys.executable, "-c", code, cwd=ROOT).out == "['builder', 'validator']\n"


def test_an_unknown_name_is_an_attribute_error():
    assert not hasattr(validator, "valdate")
    assert not hasattr(builder, "biuld")


def test_the_wheel_says_that_both_packages_are_typed(tmp_path):
    spawn(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as files:
        assert {"validator/py.typed", "builder/py.typed"} <= set(files.namelist())


def test_only_the_command_line_prints_prompts_or_exits():
    terminal = re.compile(
        r"(click|tqdm|(builder|validator)\.cli)(\..*)?|print|input|exit|SystemExit|sys\.(exit|std...?)|os\._exit"
    )
    found = []
    for path in [*ROOT.glob("validator/**/*.py"), *ROOT.glob("builder/**/*.py")]:
        # The readers of workbooks and of R's files are child processes, and print into a pipe.
        if "cli" in path.relative_to(ROOT).parts or path.name in ("__main__.py", "sandbox_child.py"):
            continue
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Name | ast.Attribute | ast.alias):
                found.append((path.name, ast.unparse(node)))
            elif isinstance(node, ast.ImportFrom):
                found.append((path.name, node.module))
    assert [use for use in found if terminal.fullmatch(use[1])] == []


@pytest.mark.parametrize("strict", [False, True])
def test_validate_reports_what_the_command_does(stock, strict):
    stock.add(gmt() + "EMPTY\tno genes\n").add(species="human")
    report = validator.validate(strict=strict)
    assert report.model_dump(mode="json") == stock.validate(*["--strict"] * strict).report


def test_strict_fails_on_a_warning(stock):
    stock.add(gmt() + "EMPTY\tno genes\n")
    assert (validator.validate().ok, validator.validate(strict=True).ok) == (True, False)


def test_base_and_genes_take_paths(stock, tmp_path):
    base = shutil.copytree(stock.add().root, tmp_path / "base") / "manifest.json"
    shutil.move(stock.root / "genes", tmp_path / "elsewhere")
    report = validator.validate(stock.add_mouse().manifest, base=base, genes=tmp_path / "elsewhere")
    assert (report.ok, [(change.kind, change.entry) for change in report.changes]) == (True, [("added", 1)])


@pytest.mark.parametrize("arguments", [{"path": "absent.json"}, {"path": "genes"}, {"base": "absent.json"}])
def test_a_manifest_that_is_no_file_is_an_input_error(stock, arguments):
    stock.add()
    with pytest.raises(validator.InputError, match="There is no file"):
        validator.validate(**arguments)


@pytest.mark.parametrize("species", ["10090", 10090, ["10090"], (10090,)])
def test_build_writes_what_the_command_does(stock, species):
    built = builder.build(stock.add().add_mouse().manifest, "out", species=species)
    assert (built.folder, built.species, built.sets, built.view_title) == (Path("out"), ["10090"], 1, None)
    assert contents(built.folder) == contents(stock.build("--species", "10090"))


def test_a_refused_build_has_its_report_and_keeps_the_old_database(stock):
    before = contents(stock.add().build())
    with pytest.raises(builder.BuildRefusedError, match=r'1 error\. The first: "species" is "human"') as raised:
        builder.build(stock.add(species="human").manifest, stock.out)
    assert [finding.rule for finding in raised.value.report.findings] == ["species-not-taxid"]
    assert pickle.loads(pickle.dumps(raised.value)).report == raised.value.report
    assert contents(stock.out) == before


def test_the_functions_are_silent_even_after_a_command(stock, web, monkeypatch, capfd):
    def slow(exchange):
        exchange.server.stopping.wait(0.1)
        exchange.send(200, gmt())

    monkeypatch.setattr(progress_display, "_LOG_SECONDS", 0.01)
    stock.add(url=web.serve("/a", slow))
    assert "Checking collections" in run("validate", stock.manifest, "--allow-private-hosts").err
    assert validator.validate(allow_private_hosts=True, no_cache=True).ok
    assert builder.build(stock.manifest, "out", allow_private_hosts=True, no_cache=True).sets == 2
    assert capfd.readouterr() == ("", "")
