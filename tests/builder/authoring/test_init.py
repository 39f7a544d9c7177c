import pytest
import yaml

from support.commands import run, spawn
from support.stock import ROOT, write

URL = "https://example.org/tools/gesel-feedstock@v1"


def install_line(folder):
    return yaml.safe_load((folder / ".github/actions/setup/action.yml").read_text())["runs"]["steps"][-1]["run"]


def test_the_workflows_are_ours_but_for_the_install_line(tmp_path):
    run("init", "lab", "--git-url", URL, status=0)
    github = tmp_path / "lab/.github"
    names = sorted(path.stem for path in github.glob("workflows/*"))
    assert names == ["bot", "check", "links", "release", "submission"]
    assert (github / "ISSUE_TEMPLATE/collection.yml").is_file()
    for path in github.glob("workflows/*"):
        assert path.read_text() == (ROOT / ".github/workflows" / path.name).read_text()
    assert install_line(tmp_path / "lab") == f"{install_line(ROOT).removesuffix(' .')} git+{URL}"
    assert f"\nuv tool install --constraints constraints.txt git+{URL}\n" in (tmp_path / "lab/README.md").read_text()
    pins = (tmp_path / "lab/constraints.txt").read_text().splitlines()
    assert pins[1:] == (ROOT / "constraints.txt").read_text().splitlines()[1:]
    assert "No findings" in spawn("zizmor", "--offline", github).out
    assert "./schemas/manifest.schema.json" in (tmp_path / "lab/.vscode/settings.json").read_text()
    assert (tmp_path / "lab/schemas/manifest.schema.json").is_file()


@pytest.mark.parametrize(
    "url", ["tools", "https://example.org/a; echo", "https://example.org/$(a)", "https://t@example.org/a"]
)
def test_a_url_that_is_unsafe_in_a_workflow_is_refused(tmp_path, url):
    run("init", "lab", "--git-url", url, status=1)
    assert not (tmp_path / "lab").exists()


def test_a_protocol_that_uv_lacks_is_left_to_pip(tmp_path):
    run("init", "lab", "--git-url", "git://example.org/tools", status=0)
    assert install_line(tmp_path / "lab") == "pip install --constraint constraints.txt git+git://example.org/tools"


def test_nothing_is_overwritten(tmp_path):
    readme = write(tmp_path / "lab/README.md", "Ours")
    run("init", "lab", "--git-url", URL, status=0)
    manifest = write(tmp_path / "lab/manifest.json", "edited")
    assert "already holds" in run("init", "lab", "--git-url", URL, status=1).err
    assert (readme.read_text(), manifest.read_text()) == ("Ours", "edited")
