"""The manual says what the code does."""

import re
import shutil

import pytest

from builder.cli.main import COMMANDS
from builder.convert.options import OF_THE_ENTRY, Options
from scripts.generate import GENERATED, declared_rules, regenerated
from validator.core.settings import Limits, Settings
from validator.manifest.entry import Entry

from support.commands import run, spawn
from support.starter import copy_starter
from support.stock import ROOT
from support.tables import FLAGS

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES = [*MANUAL, ROOT / "data/README.md"]
UNITS = {"": 1, "MiB": 1 << 20, "GiB": 1 << 30}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def table(name):
    """The second cell of each row, by the code in its first."""
    return dict(re.findall(r"(?m)^\| `([^`]+)` \| ([^|]+) \|", page(name)))


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page(name))


def test_the_manual_stays_short():
    written = [GENERATED.sub("", path.read_text(encoding="utf-8")) for path in MANUAL]
    assert len(written) <= 18
    assert sum(len(text.split()) for text in written) <= 16_000


def test_the_generated_parts_are_as_the_code_has_them():
    texts = {path.name: path.read_text(encoding="utf-8") for path in MANUAL}
    parts = sorted(part for text in texts.values() for part in GENERATED.findall(text))
    assert parts == ["commands", "entry fields", "forms", "limits", "rules", "settings"]
    assert [name for name, text in texts.items() if regenerated(text) != text] == [], "run make generate"


def test_both_forms_are_listed_with_every_field():
    forms = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob(".github/ISSUE_TEMPLATE/*"))
    labels = re.findall(r"(?m)^ +label: (.*)", forms)
    assert sorted(re.findall(r"(?m)^\| ([A-Z][^|]*) \| (?:yes|no) \|", page("contributing.md"))) == sorted(labels)


def test_every_rule_is_listed_with_its_severity():
    assert table("rules.md") == {rule.name: rule.severity for rule in declared_rules()}


def test_every_setting_is_listed_with_its_default():
    listed = table("settings.md")
    assert listed.keys() == Limits.model_fields.keys() | Settings.model_fields.keys() - {"limits"}
    for name, default in Limits():
        number, _, unit = listed[name].partition(" ")
        assert int(number.replace(",", "")) * UNITS[unit] == default, name


def test_every_field_is_listed_and_the_example_entry_is_valid(stock):
    needed = {name: "yes" if field.is_required() else "no" for name, field in Entry.model_fields.items()}
    assert {name: cell for name, cell in table("contributing.md").items() if cell in ("yes", "no")} == needed | {
        "url": "no"
    }
    stock.use_entry_files().add_file("x").write("collections/x.json", blocks("contributing.md", "json")[0])
    assert [summary["title"] for summary in stock.validate().report["collections"]] == ["Liver cell markers"]


def test_every_command_is_listed():
    assert set(re.findall(r"(?m)^### feedstock (\w+)", page("commands.md"))) == set(COMMANDS)


@pytest.mark.parametrize("command", ["add", "update", "query"])
def test_the_table_flags_are_listed(command):
    section = page("commands.md").split(f"### feedstock {command}\n")[1].split("###")[0]
    flags = {name.replace("_", "-") for name in Options.model_fields if name not in OF_THE_ENTRY}
    assert flags - {"has-descriptions"} <= set(re.findall(r"(?m)^\| `--([\w-]+)", section))


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(path):
    text = path.read_text(encoding="utf-8")
    dead = [image for image in re.findall(r'<img src="([^"]*)"', text) if not (path.parent / image).exists()]
    for file, anchor in re.findall(r"\]\((?!https?:)([^#)]*)#?([^)]*)\)", text):
        target = path.parent / (file or path.name)
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")) if target.exists() else None
        if headings is None or (
            anchor and anchor not in [h.lower().replace("'", "").replace(" ", "-") for h in headings]
        ):
            dead.append(f"{file}#{anchor}")
    assert dead == []


def test_make_runs_commands_give_a_clean_pass_and_then_a_result(tmp_path):
    copy_starter(tmp_path)
    assert run("validate", "--format", "json", status=0).json["findings"] == []
    run("build", "--out", "database", status=0)
    (query,) = re.findall(r"(?m)^QUERY \?= (.*)", (ROOT / "Makefile").read_text(encoding="utf-8"))
    assert "p53" in run("query", "database", *query.split(), status=0).out


def test_the_example_view_builds_on_the_starter_data(tmp_path):
    copy_starter(tmp_path)
    assert 'for the view "Our panel"' in spawn("sh", "-ec", blocks("database.md", "sh")[0]).out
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
    add, look_up, change = blocks("contributing.md", "sh")
    run(*add.split()[1:], *FLAGS, status=0)
    assert "APOA1" in spawn("sh", "-ec", look_up).out
    spawn("sh", "-ec", change)
    assert list(tmp_path.glob("clone/collections/liver*")) == []
