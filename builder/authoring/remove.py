"""Removes a collection's entry, and its file if nothing else needs that."""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import date

from builder.authoring.draft import Draft, Write, drafting
from builder.authoring.lookup import find_entry
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.manifest.entry import FORBIDDEN, VISIBLE
from validator.manifest.feedstock import Feedstock
from validator.manifest.withdrawals import WITHDRAWN

_LONGEST_REASON = 500


@dataclass(frozen=True)
class RemovedEntry:
    """An entry that is no longer in the manifest."""

    title: str
    files: list[str]
    """What the user has to commit."""


def remove_entry(
    feedstock: Feedstock,
    name: str,
    species: str | None,
    reason: str | None = None,
    write: Write = Draft.write,
) -> RemovedEntry:
    """Removes the collection of this handle or title. The next release's notes say why."""
    with drafting(feedstock, "removed") as draft:
        number = find_entry(draft.old, name, species)
        title, taxid = (draft.old.text(number, field) for field in ("title", "species"))
        draft.remove(number)
        if reason is not None:
            line = " ".join(reason.split())
            if not VISIBLE.search(line) or FORBIDDEN.search(line) or len(line) > _LONGEST_REASON:
                hint = f"Say why in plain text of up to {_LONGEST_REASON} characters."
                raise InputError(f"The reason cannot be {quote(reason)}.", hint)
            about = {"title": title, "species": taxid, "reason": line}
            # The date tells this withdrawal from an earlier one of the same collection.
            about["date"] = date.today().isoformat()
            text = json.dumps(about, indent=2, ensure_ascii=False) + "\n"
            draft.files[reason_file(title, taxid)] = text.encode()
        return RemovedEntry(title, write(draft))


def reason_file(title: str, species: str) -> str:
    """Returns the file that says why a collection was withdrawn, from the manifest's folder."""
    words = re.sub("[^a-z0-9]+", "-", f"{species} {title}".lower())[:60].strip("-")
    digest = hashlib.sha256(f"{species} {title}".encode(errors="replace")).hexdigest()
    return f"{WITHDRAWN}/{words}-{digest[:6]}.json"
