from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from support.commands import run, spawn
from support.stock import ROOT, write

URL = "https://example.org/tools/gesel-feedstock@v1"
PACKAGE = f'"gesel-feedstock[r] @ git+{URL}"'


def install_line(folder):
    return yaml.safe_load((folder / ".github/actions/setup/action.yml").read_text())["runs"]["steps"][-1]["run"]


def test_the_workflows_are_ours_but_for_the_install_line(tmp_path):
    run("init", "lab", "--git-url", URL, status=0)
    github = tmp_path / "lab/.github"
    names = sorted(path.stem for path in github.glob("workflows/*"))
    assert names == ["bot", "check", "links", "refresh", "release", "submission"]
    assert (github / "ISSUE_TEMPLATE/collection.yml").is_file()
    for path in github.glob("workflows/*"):
        assert path.read_text() == (ROOT / ".github/workflows" / path.name).read_text()
    assert install_line(tmp_path / "lab") == install_line(ROOT).replace('".[r]"', PACKAGE)
    assert f"\nuv tool install --constraints constraints.txt {PACKAGE}\n" in (tmp_path / "lab/README.md").read_text()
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
    package = '"gesel-feedstock[r] @ git+git://example.org/tools"'
    assert install_line(tmp_path / "lab") == f"pip install --constraint constraints.txt {package}"


def test_what_reads_r_data_is_pinned():
    pins = {canonicalize_name(line.partition("==")[0]) for line in (ROOT / "constraints.txt").read_text().splitlines()}
    wanted = ["rdata"]
    for name in wanted:
        needs = [Requirement(line) for line in metadata.requires(name) or []]
        wanted += [need.name for need in needs if not need.marker or need.marker.evaluate({"extra": ""})]
    assert {"xarray", "pandas"} < set(map(canonicalize_name, wanted)) <= pins


@pytest.mark.parametrize(
    ("url", "word"),
    [
        ("https://github.com/OWNER/gesel-feedstock", "OWNER"),
        ("git@github.com:OWNER/gesel-feedstock.git", "OWNER"),
        ("https://example.org/lab/gesel-feedstock@TAG", "TAG"),
    ],
)
def test_a_placeholder_from_the_manual_is_refused(tmp_path, url, word):
    assert f"placeholder {word}." in run("init", "lab", "--git-url", url, status=1).err
    assert not (tmp_path / "lab").exists()


@pytest.mark.parametrize("path", ["owner/tools", "LANDOWNER/tools", "OWNERS/tools@TAG-2", "lab/OWNER"])
def test_a_name_that_resembles_a_placeholder_is_taken(tmp_path, path):
    run("init", "lab", "--git-url", f"https://example.org/{path}", status=0)
    assert install_line(tmp_path / "lab").endswith(f'/{path}"')


def test_nothing_is_overwritten(tmp_path):
    readme = write(tmp_path / "lab/README.md", "Ours")
    run("init", "lab", "--git-url", URL, status=0)
    manifest = write(tmp_path / "lab/manifest.json", "edited")
    assert "already holds" in run("init", "lab", "--git-url", URL, status=1).err
    assert (readme.read_text(), manifest.read_text()) == ("Ours", "edited")
