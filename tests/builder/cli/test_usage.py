"""What the commands share: the default manifest, suggestions and completion."""

import re

import pytest

from support.commands import need_program, run, spawn
from support.stock import ROOT

ON_A_MANIFEST = ["validate", "build --out out", "species", "links"]


@pytest.mark.parametrize("command", ON_A_MANIFEST)
def test_the_manifest_is_manifest_json_by_default(stock, command):
    stock.add()
    assert run(*command.split(), status=0).out == run(*command.split(), "manifest.json", status=0).out


@pytest.mark.parametrize("command", ON_A_MANIFEST)
def test_a_folder_without_a_manifest_is_named_as_the_cause(command):
    assert re.search(r"no manifest.json in this folder", run(*command.split(), status=2).err)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("biuld", "build"), ("Validate", "validate"), ("gene", "genes"), ("bot chek", "check"), ("export embl", "emblcd")],
)
def test_a_mistyped_command_gets_a_suggestion(typed, meant):
    assert f'Did you mean "{meant}"?' in run(*typed.split(), status=2).err


def test_an_unlike_command_gets_none_and_stays_text():
    assert run("\x1b[2Jxyz", status=2).err.endswith('No such command "\\u001b[2Jxyz".\n')


def test_the_documented_completion_works_in_bash():
    need_program("bash", "bash")
    (setup,) = re.findall(r"(?s)```bash\n(.*?)```", (ROOT / "docs/commands.md").read_text(encoding="utf-8"))
    lines = ["feedstock bu", "feedstock bot ch", "feedstock build --off", "validate --format sa", "validate --str"]
    script = (
        setup
        + """
        for line in "$@"; do
            COMP_WORDS=($line) COMPREPLY=()
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            [[ $(complete -p "${COMP_WORDS[0]}") =~ -F\\ ([a-z_]+) ]]
            "${BASH_REMATCH[1]}" "${COMP_WORDS[0]}"
            echo "${COMPREPLY[@]}"
        done
    """
    )
    ran = spawn("bash", "-c", script, "bash", *lines)
    assert (ran.out.splitlines(), ran.err) == (["build", "check", "--offline", "sarif", "--strict"], "")


@pytest.mark.parametrize("group", ["", "import", "export", "bot", "submission"])
def test_each_summary_is_whole_and_takes_one_line(group, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    listed = run(*group.split(), "--help", status=0).out.split("Show this message and exit.")[1]
    summaries = [line for line in listed.splitlines() if line.startswith(" ")]
    assert len(summaries) > 1
    assert [line for line in summaries if not re.fullmatch(r"  [a-z]+ +[A-Z].*[^.]\.", line)] == []


def test_the_help_sets_the_workflows_commands_apart():
    everyday, for_workflows = run("--help", status=0).out.split("For the workflows:")
    assert "\n  add " in everyday and "\n  gather " in for_workflows and "gather" not in everyday
