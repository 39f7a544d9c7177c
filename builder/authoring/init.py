"""Writes a new feedstock. Its workflows are this repository's own, but for the install line."""

import json
import re
from pathlib import Path

from validator.core.errors import InputError
from validator.core.quoting import listing, quote, quote_path
from validator.core.shipped import shipped
from validator.manifest.transaction import Step, finish_interrupted_change, locked, write_all

SETUP = ".github/actions/setup/action.yml"
ORIGINALS = ".github/feedstock-originals.json"
ATTRIBUTES = ".gitattributes"
# Raise this with each release: `upgrade` refuses files of a higher one. The package's version
# will not do, since several releases share one.
REVISION = 4
_PINS = "constraints.txt"
_INSTALL_CHECKOUT = re.compile(r'(uv tool install\s[^#]*?) "\.\[r\]"$', re.MULTILINE)
_PINS_HEADING = "# The versions that the workflows install. Renew them with each upgrade."
COPIED = (
    SETUP,
    *(f".github/workflows/{name}.yml" for name in ("check", "bot", "release", "links", "refresh")),
    ".github/workflows/submission.yml",
    ".github/ISSUE_TEMPLATE/collection.yml",
    ".github/ISSUE_TEMPLATE/correction.yml",
    ".github/pull_request_template.md",
    ".github/zizmor.yml",
    "schemas/manifest.schema.json",
    "schemas/entry.schema.json",
    "schemas/settings.schema.json",
    ".vscode/settings.json",
)
# Nothing in this has a meaning in YAML or the shell.
_GIT_URL = re.compile(r"(?:https?|ssh|git|file)://[\w.~%+:@/-]+", re.ASCII)
# What the manual and our hints write for the parts of a URL that the reader must fill in.
_PLACEHOLDER = re.compile(r"(?<=/)(?:HOST|OWNER)(?=/)|(?<=@)(?:TAG|COMMIT|TAG_OR_COMMIT)$")

_ENTRIES = 'entries = "collections"'
_SETTINGS = """\
#:schema schemas/settings.schema.json

# Where the gene files are: a folder, which `feedstock genes` fills, or a URL.
genes = "genes"

# Each x.json in this folder is one entry, so that contributions do not conflict.
{entries}

[limits]
# download_seconds = 900
"""
_README = """\
# A gesel feedstock

The collections here are built into a [gesel](https://github.com/gesel-inc) database,
and released from this repository.

The first line installs the commands. Without [uv](https://docs.astral.sh/uv/), use
`pipx install {argument}`. The second is needed once for each species.

```sh
{install}
feedstock genes --species TAXID
feedstock add my-sets.gmt
validate manifest.json
feedstock build manifest.json --out database
feedstock serve database
```

To contribute a collection, run `feedstock add` in your fork and open a pull request.
"""


def requirement(git_url: str) -> str:
    """Returns a git URL as uv and pip take it, and refuses one that is unfit for a workflow."""
    url = re.sub(r"^(\w+@[\w.-]+):", r"ssh://\1/", git_url.removeprefix("git+"))
    if not _GIT_URL.fullmatch(url):
        raise InputError(
            f"{quote_path(git_url)} is not a git URL to install from.",
            "Write it as https://github.com/OWNER/gesel-feedstock, "
            "with @TAG or @COMMIT at the end to pin it.",
        )
    if re.match(r"https?://[^/]*@", url):
        raise InputError(
            "The git URL holds a user name or token, which the workflows would publish.",
            "Take it out.",
        )
    if word := placeholder_in(url):
        raise InputError(
            f"The git URL {quote_path(url)} still has the placeholder {word}.",
            "Give --git-url the real address that you got gesel-feedstock from. "
            "In your clone of it, git remote get-url origin prints that.",
        )
    return f"git+{url}"


def placeholder_in(url: str) -> str | None:
    """Returns a word such as OWNER, if the URL was copied from the manual with that left in."""
    found = _PLACEHOLDER.search(url)
    return found[0] if found else None


def versioned_files(package: str) -> dict[str, str]:
    """Returns the text of the files that belong to this version, which `upgrade` renews."""
    files = {name: shipped(name).read_text(encoding="utf-8") for name in COPIED}
    with_uv = rf"\1 {_with_extra(package)}"
    install = with_uv if _uv_can_install(package) else _install_command(package)
    files[SETUP] = _INSTALL_CHECKOUT.sub(install, files[SETUP])
    # Our own heading names a make target, which a new feedstock does not have.
    _, *pins = shipped(_PINS).read_text(encoding="utf-8").split("\n")
    files[_PINS] = "\n".join([_PINS_HEADING, *pins])
    return files


def originals_text(files: dict[str, str]) -> str:
    """Returns the record of the files as they were written, against which edits can be told."""
    about = "feedstock upgrade tells your edits by this record. Commit it, and do not edit it."
    return json.dumps({"about": about, "revision": REVISION, "files": files}, indent=2) + "\n"


def _uv_can_install(package: str) -> bool:
    """uv does not speak git's own protocol."""
    return not package.startswith("git+git://")


def _with_extra(package: str) -> str:
    """Returns the shell's argument for the package together with its reader of R data."""
    return f'"gesel-feedstock[r] @ {package}"'


def _install_command(package: str) -> str:
    if _uv_can_install(package):
        return f"uv tool install --constraints {_PINS} {_with_extra(package)}"
    return f"pip install --constraint {_PINS} {_with_extra(package)}"


def write_feedstock(folder: Path, git_url: str, entry_files: bool = False) -> list[str]:
    """Writes the files of a new feedstock, and returns their names. It overwrites none."""
    package = requirement(git_url)
    files = versioned_files(package)
    files[ORIGINALS] = originals_text(files)
    settings = _SETTINGS.format(entries=_ENTRIES if entry_files else f"# {_ENTRIES}")
    files |= {"manifest.json": "[]\n", "feedstock.toml": settings}
    if folder.exists() and not folder.is_dir():
        raise InputError(
            f"{quote_path(folder)} is a file, not a folder.", "Give a new or empty folder."
        )
    finish_interrupted_change(folder)
    if taken := [name for name in sorted(files) if (folder / name).exists()]:
        message = f"{quote_path(folder)} already holds {listing(map(quote, taken))}."
        raise InputError(message, "Give a new folder, and copy from it what you need.")
    # A repository made on GitHub often starts with these.
    readme = _README.format(install=_install_command(package), argument=_with_extra(package))
    extras = {"README.md": readme, ".gitignore": "/database/\n"}
    extras[ATTRIBUTES] = shipped(ATTRIBUTES).read_text(encoding="utf-8")
    files |= {name: text for name, text in extras.items() if not (folder / name).exists()}
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        write_all(folder, [Step(name, None, text.encode()) for name, text in files.items()])
    (folder / "genes").mkdir(exist_ok=True)
    return sorted(files)
