"""The manual says what the code does."""

import re
import shutil

import pytest

from builder.cli.main import COMMANDS
from scripts.generate import declared_rules, rules_page, table_reference
from validator.core.settings import Limits, Settings
from validator.manifest.entry import Entry

from support.commands import run, spawn
from support.starter import copy_starter
from support.stock import ROOT
from support.tables import FLAGS

PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted((ROOT / "docs").glob("*.md"))]
UNITS = {"": 1, "MiB": 1 << 20, "GiB": 1 << 30}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def table(name):
    """The second cell of each row, by the code in its first."""
    return dict(re.findall(r"(?m)^\| `([^`]+)` \| ([^|]+) \|", page(name)))


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page(name))


def test_every_rule_is_listed_with_its_severity():
    assert table("rules.md") == {rule.name: rule.severity for rule in declared_rules()}
    assert page("rules.md") == rules_page(), "make generate"


def test_every_setting_is_listed_with_its_default():
    listed = table("settings.md")
    assert listed.keys() == Limits.model_fields.keys() | Settings.model_fields.keys() - {"limits"}
    for name, default in Limits():
        number, _, unit = listed[name].partition(" ")
        assert int(number.replace(",", "")) * UNITS[unit] == default, name


def test_every_field_is_listed_and_the_example_entry_is_valid(stock):
    needed = {name: "yes" if field.is_required() else "no" for name, field in Entry.model_fields.items()}
    assert table("entry-reference.md") == needed | {"url": "no"}
    stock.use_entry_files().add_file("x").write("collections/x.json", blocks("entry-reference.md", "json")[0])
    assert [summary["title"] for summary in stock.validate().report["collections"]] == ["Liver cell markers"]


def test_every_command_is_listed():
    assert set(re.findall(r"`feedstock (\w+)", page("commands.md"))) - {"COMMAND"} == set(COMMANDS)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(path):
    text = path.read_text(encoding="utf-8")
    dead = [image for image in re.findall(r'<img src="([^"]*)"', text) if not (path.parent / image).exists()]
    for file, anchor in re.findall(r"\]\((?!https?:)([^#)]*)#?([^)]*)\)", text):
        target = path.parent / (file or path.name)
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if target.exists() else None
        if headings is None or (anchor and anchor not in [h.lower().replace(" ", "-") for h in headings]):
            dead.append(f"{file}#{anchor}")
    assert dead == []


def test_the_example_view_builds_on_the_starter_data(tmp_path):
    copy_starter(tmp_path)
    assert 'for the view "Our panel"' in spawn("sh", "-ec", blocks("views.md", "sh")[0]).out
    found = run("query", "panel-database", "--gene", "TP53,BAX,BRCA1", "--format", "json", status=0).json
    assert (found["sets"][0]["size"], found["sets"][0]["overlap"]) == (3, 3)


def test_the_examples_for_searching_work_on_the_starter_data(tmp_path):
    copy_starter(tmp_path)
    run("build", "--out", "database", status=0)
    (tmp_path / "hits.txt").write_text("TP53\nBAX\nMDM2\n")
    (tmp_path / "measured.txt").write_text("\n".join(["TP53", "BAX", "MDM2", *map(str, range(1000, 1500))]))
    (tmp_path / "markers.csv").write_text("cluster,gene,p_val_adj\na,TP53,0\na,BAX,0\nb,CD2,0\nb,CD4,0\nb,ALB,1\n")
    script = "".join(blocks("query.md", "sh")).replace("Chromosome bands", "chromosome-bands")
    assert "significant sets" in spawn("sh", "-ec", script).out
    assert "GO:" in (tmp_path / "results.tsv").read_text(encoding="utf-8")
    assert (tmp_path / "bands.gmt.gz").exists()


def test_a_contributor_adds_changes_and_removes_a_collection(tmp_path, monkeypatch):
    copy_starter(tmp_path / "clone")
    for name in ("liver-markers.xlsx", "liver-markers-v2.xlsx"):
        shutil.copy(ROOT / "data/example-markers.xlsx", tmp_path / name)
    monkeypatch.chdir(tmp_path / "clone")
    add, look_up, change, _ = blocks("contributing.md", "sh")
    run(*add.split()[1:], *FLAGS, status=0)
    assert "APOA1" in spawn("sh", "-ec", look_up).out
    spawn("sh", "-ec", change)
    assert list(tmp_path.glob("clone/collections/liver*")) == []


def test_the_table_options_are_as_the_code_has_them():
    page = (ROOT / "docs/table-reference.md").read_text("utf-8")
    assert ("| `--merge-names` |" in page, table_reference(page)) == (True, page), "run make generate"
