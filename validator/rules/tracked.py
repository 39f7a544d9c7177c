"""Finds files that the check read from disk, but that the next commit would lack."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import quote_path
from validator.core.settings import SETTINGS_FILE
from validator.core.terms import is_remote
from validator.genes.orthologs import ORTHOLOGS
from validator.io.folder import FILE_NOT_FOUND
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest

_ADD = "Add it with git add. If .gitignore hides it, use git add --force."


def untracked_findings(feedstock: Feedstock, manifest: Manifest) -> list[Finding]:
    """Reports each entry, GMT, settings or gene file that is not in git's index."""
    root = feedstock.manifest_path.parent.resolve()
    try:
        top = Path(_git("rev-parse", "--show-toplevel").removesuffix("\n")).resolve()
        names = _git("ls-files", "-z", "--full-name", "--recurse-submodules", "--", ":/").split(
            "\0"
        )
    except (OSError, subprocess.CalledProcessError):
        return [_not_checked(manifest)]
    if not root.is_relative_to(top):
        return [_not_checked(manifest)]
    tracked = {top / name for name in names}

    def problem_with(path: Path) -> Finding | None:
        # A file that is absent has a finding already. Of a symbolic link, the commit needs both
        # ends.
        if os.path.isfile(path):
            for needed in (path.parent.resolve() / path.name, path.resolve()):
                if needed.is_relative_to(top) and needed not in tracked:
                    name = quote_path(needed.relative_to(top).as_posix())
                    return FILE_NOT_FOUND.finding(
                        f"Git does not track {name}, so the commit would lack it.", _ADD
                    )
        return None

    findings = []
    for entry, written in enumerate(manifest.entries):
        if written.file and (finding := problem_with(root / written.file.name)):
            findings.append(manifest.about_entry(finding, entry))
        url = manifest.text(entry, "url")
        if not is_remote(url) and (finding := problem_with(root / url)):
            findings.append(manifest.about_entry(finding, entry))
    for path in _shared_files(feedstock, manifest):
        if finding := problem_with(path):
            findings.append(finding.in_file(path.as_posix()))
    return findings


def _shared_files(feedstock: Feedstock, manifest: Manifest) -> Iterator[Path]:
    yield feedstock.manifest_path.parent / SETTINGS_FILE
    if not is_remote(feedstock.library.path_or_url):
        for genes in feedstock.library.usable(feedstock.species(manifest)):
            for name in genes.checksums:
                yield Path(feedstock.library.path_of(name))
        for species in feedstock.settings.orthologs:
            yield Path(feedstock.library.path_of(f"{species}_{ORTHOLOGS}"))


def _git(*arguments: str) -> str:
    # In a hook, git's variables describe the current folder, so git must not be started in another.
    return os.fsdecode(subprocess.run(["git", *arguments], capture_output=True, check=True).stdout)


def _not_checked(manifest: Manifest) -> Finding:
    finding = NOT_CHECKED.finding(
        "Git could not say which of the feedstock's files it tracks.",
        "Install git, and run the command inside the feedstock's repository.",
    )
    return finding.in_file(manifest.path)
