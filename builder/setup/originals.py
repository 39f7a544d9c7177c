"""Finds the text that a feedstock's files had before its maintainers edited them.

A feedstock keeps a record of that. Two releases wrote none, so what their `init` wrote is in
early_releases.json.gz, as [{name: text}, {name: text}], the older first. It never needs renewing.
"""

import gzip
import json
from pathlib import Path

from builder.authoring.init import ORIGINALS, REVISION
from validator.core.errors import InputError

# A shorter line, such as "with:", may be in a maintainer's own edit by chance.
_TELLING_LENGTH = 30


def early_releases() -> list[dict[str, str]]:
    """Returns the files of the two releases that kept no record."""
    packed = Path(__file__).with_name("early_releases.json.gz").read_bytes()
    releases: list[dict[str, str]] = json.loads(gzip.decompress(packed))
    return releases


def find_originals(present: dict[str, str]) -> dict[str, str]:
    """Returns the original text of each file that the feedstock was given, deleted ones too."""
    if ORIGINALS in present:
        return _recorded(present[ORIGINALS])
    first, second = early_releases()
    started_with_second = all(name in present for name in second if name.startswith("schemas/"))
    originals = dict(second if started_with_second else first)
    # Maintainers upgraded by copying single files, so each can be of either release.
    for name in second.keys() & present.keys():
        is_second = name not in first or _has_changes(present[name], first[name], second[name])
        originals[name] = (second if is_second else first)[name]
    return originals


def _has_changes(text: str, older: str, newer: str) -> bool:
    """Tells whether a text has a line that came with the newer version.

    The more similar version will not do: deleting a new job makes a workflow resemble the older
    one, and the merge would then bring the job back.
    """
    added = set(newer.splitlines()) - set(older.splitlines())
    telling = {line for line in added if len(line.strip()) >= _TELLING_LENGTH} or added
    return not telling.isdisjoint(text.splitlines())


def _recorded(text: str) -> dict[str, str]:
    try:
        record = json.loads(text)
        # The first release with a record wrote no revision.
        if record.get("revision", 0) > REVISION:
            raise InputError(
                "A newer version of gesel-feedstock wrote this feedstock's files, "
                "so this one would downgrade them. Nothing was changed.",
                "Install the newest version, and run the command again.",
            )
        files = record["files"]
        if all(isinstance(original, str) for original in files.values()):
            return dict(files)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(
        f"{ORIGINALS} is damaged, so your edits cannot be told from the original files.",
        "Restore it from git's history.",
    )
