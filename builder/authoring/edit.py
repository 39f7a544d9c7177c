"""Changes the fields that describe a collection, and leaves its sets alone."""

from typing import Any

from builder.authoring.draft import Draft, Write, drafting
from builder.authoring.lookup import find_entry
from builder.authoring.record import as_its_bot_knows
from builder.authoring.refusal import as_unwritten
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.refusal import RefusedError
from validator.core.report import Report
from validator.manifest.feedstock import Feedstock

DESCRIBING = ("title", "description", "maintainer", "source", "license")


def edit_entry(
    feedstock: Feedstock,
    name: str,
    species: str | None,
    fields: dict[str, Any],
    say: Phrasing = AS_FLAGS,
    write: Write = Draft.write,
) -> tuple[list[str], Report]:
    """Gives an entry these fields. Returns what has to be committed, and the check that passed."""
    with drafting(feedstock, "updated") as draft:
        number = find_entry(draft.old, name, species)
        old = draft.old.fields(number)
        draft.replace(number, as_its_bot_knows(draft.root, old | fields, old))
        report = draft.check([number], say).report
        if not report.ok:
            hint = "Fix the errors above, and run the command again."
            raise RefusedError("Nothing was updated.", hint, as_unwritten(report, None))
        return write(draft), report
