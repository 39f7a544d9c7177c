"""Brings the files that `init` wrote up to this version, and keeps a maintainer's edits."""

import codecs
from dataclasses import dataclass, field
from pathlib import Path

from builder.authoring.init import (
    ATTRIBUTES,
    ORIGINALS,
    SETUP,
    originals_text,
    requirement,
    versioned_files,
)
from builder.setup.install_url import installed_package, split_version
from builder.setup.merge import merge
from builder.setup.originals import find_originals
from validator.core.errors import InputError
from validator.core.quoting import quote, quote_path
from validator.core.shipped import shipped
from validator.manifest.transaction import Step, locked, write_all


@dataclass(frozen=True)
class FileChange:
    """One file's text before and after, with LF line ends."""

    name: str
    old: str | None
    new: str
    keeps_edits: bool = False
    has_conflicts: bool = False


@dataclass
class Upgrade:
    """What an upgrade changes, and what else its maintainer should know."""

    changes: list[FileChange] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def conflicts(self) -> list[FileChange]:
        """The files whose edits cannot be merged. While there is one, nothing is written."""
        return [change for change in self.changes if change.has_conflicts]


def upgrade_feedstock(root: Path, git_url: str | None, dry_run: bool) -> Upgrade:
    """Changes all the files, or none if there is a conflict."""
    if not (root / SETUP).is_file():
        raise InputError(
            f"There is no {SETUP} here.",
            "Run the command in the top folder of a feedstock that feedstock init made.",
        )
    with locked(root):
        setup_action = (root / SETUP).read_bytes()
        installed = _installed(_as_text(SETUP, setup_action))
        new_files = versioned_files(requirement(git_url or installed))
        names = [name for name in (*new_files, ORIGINALS) if (root / name).exists()]
        stored = {name: (root / name).read_bytes() for name in names}
        upgrade = _plan(stored, new_files, installed)
        if upgrade.changes and not git_url:
            _refuse_old_pin(installed)
        if ORIGINALS not in stored and not (root / ATTRIBUTES).exists():
            _add_attributes(upgrade, stored)
        if not (dry_run or upgrade.conflicts):
            write_all(root, [_step(change, stored.get(change.name)) for change in upgrade.changes])
    return upgrade


def _installed(setup_action: str) -> str:
    if package := installed_package(setup_action):
        return package
    raise InputError(
        f"{SETUP} does not say clearly where to install gesel-feedstock from.",
        "A fork of gesel-feedstock installs itself: merge from its parent instead. "
        "Otherwise, end the install line with git+https://HOST/OWNER/gesel-feedstock.",
    )


def _refuse_old_pin(installed: str) -> None:
    url, version = split_version(installed)
    if version:
        raise InputError(
            f"The workflows install the version {quote(version)}, "
            "which may be too old for the new files.",
            f"Name the version that you are running: --git-url {url}@TAG_OR_COMMIT",
        )


def _plan(stored: dict[str, bytes], new_files: dict[str, str], installed: str) -> Upgrade:
    present = {name: _as_text(name, data) for name, data in stored.items()}
    originals = find_originals(present)
    # The URL is the maintainer's to choose, so a change of it is no edit to be merged.
    if first_url := installed_package(originals.get(SETUP, "")):
        originals[SETUP] = originals[SETUP].replace(first_url, installed)
    upgrade = Upgrade()
    for name, new in new_files.items():
        if name in present:
            merged = merge(present[name], originals.get(name, ""), new)
            if merged.text != present[name]:
                keeps_edits = merged.text != new
                upgrade.changes.append(
                    FileChange(name, present[name], merged.text, keeps_edits, merged.has_conflicts)
                )
        elif name in originals:
            upgrade.notes.append(
                f"{name} was deleted, and stays so. feedstock init writes it into a new folder."
            )
        else:
            upgrade.changes.append(FileChange(name, None, new))
    record = originals_text(new_files)
    if record != present.get(ORIGINALS):
        upgrade.changes.append(FileChange(ORIGINALS, present.get(ORIGINALS), record))
    return upgrade


def _add_attributes(upgrade: Upgrade, stored: dict[str, bytes]) -> None:
    if any(b"\r\n" in data for data in stored.values()):
        upgrade.notes.append(
            f"{ATTRIBUTES} was not added: git would then commit this checkout's CRLF line ends. "
            'Add it on GitHub, with the line "* -text", and clone again.'
        )
    else:
        text = shipped(ATTRIBUTES).read_text(encoding="utf-8")
        upgrade.changes.append(FileChange(ATTRIBUTES, None, text))


def _as_text(name: str, data: bytes) -> str:
    try:
        return data.decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError:
        message = f"{quote_path(name)} is not UTF-8 text."
        raise InputError(message, "Save it as UTF-8, and run the command again.") from None


def _step(change: FileChange, old: bytes | None) -> Step:
    """A file keeps its line ends and its byte order mark."""
    new = change.new.encode()
    if old and b"\r\n" in old:
        new = new.replace(b"\n", b"\r\n")
    if old and old.startswith(codecs.BOM_UTF8):
        new = codecs.BOM_UTF8 + new
    return Step(change.name, old, new)
