"""Words the outcomes of a refresh, for a terminal, a pull request and the tracking issue."""

from collections.abc import Iterator, Sequence

from builder.refresh.record import Outcome
from builder.refresh.sources import Source
from validator.core.quoting import count, listing, printable, quote_path
from validator.render.difference import as_markdown, as_text
from validator.render.escaping import fitting, prose

Result = tuple[Source, Outcome]

ISSUE_MARKER = "<!-- gesel-feedstock refresh failures -->"
_ROOM = 20_000


def terminal_lines(results: Sequence[Result], is_written: bool) -> Iterator[str]:
    """Yields large losses first, then the changes, and last what needs a person."""
    by_state = {
        state: [(source, one) for source, one in results if one.state == state]
        for state in ("changed", "current", "failed", "no source")
    }
    for source, one in results:
        for alarm in one.alarms:
            yield f"Look at this first. {source}: the source may be broken. {printable(alarm)}"
    headings = {
        "changed": "refreshed." if is_written else "would change.",
        "current": "up to date.",
        "failed": "left as it was.",
        "no source": "no link is recorded. To record one, run this, with your own for any LINK:",
    }
    for state, heading in headings.items():
        for source, one in by_state[state]:
            yield f"{source}: {heading}"
            if one.difference.collections:
                yield from (f"  {line}" for line in as_text(one.difference).splitlines())
            yield from (f"  {printable(note)}" for note in one.notes)
    words = {"current": "up to date", "no source": "without a link"}
    counts = (f"{len(some):,} {words.get(state, state)}" for state, some in by_state.items())
    yield f"{count(len(results), 'source')}: {', '.join(counts)}."
    paths = dict.fromkeys(file.path for _, one in results for file in one.files)
    if is_written and paths:
        yield f"Commit {listing(map(quote_path, paths))}, and open a pull request."
    else:
        yield "Nothing was written."


def pull_request_text(source: Source, one: Outcome, owner: str | None) -> str:
    """Returns the body of a source's pull request, without its marker."""
    parts = []
    if one.alarms:
        alarms = _items(one.alarms)
        parts.append(f"> [!CAUTION]\n> The source may be broken. Look at it first.\n\n{alarms}")
    mention = f" @{owner} added it, and may want to have a say." if owner else ""
    parts.append(f"{prose(str(source))}: the source has changed.{mention}")
    changes = one.difference
    parts.append(as_markdown(changes, _ROOM) if changes.collections else "No set changes.")
    parts.append(_items(one.notes))
    parts.append(
        "<sub>Nothing is merged by itself. Close this to refuse this version: it is not proposed "
        "again. Once you add a commit here, the schedule leaves the branch alone.</sub>"
    )
    return "\n\n".join(filter(None, parts))


def issue_text(failed: Sequence[Result]) -> str | None:
    """Returns the body of the issue about sources that need a person, if there are any."""
    items = [f"**{prose(str(source))}**\n{_items(one.notes, 4000)}\n" for source, one in failed]
    lead = (
        "These sources could not be refreshed, so their collections stay as they are. "
        "This issue is kept current, and closes when all is well."
    )
    rest = fitting(items, 3 * _ROOM, lambda left: f"And {left:,} more. Run `feedstock refresh`.")
    return f"{ISSUE_MARKER}\n{lead}\n\n{rest}" if failed else None


def _items(notes: Sequence[str], room: int = _ROOM // 2) -> str:
    return fitting([f"- {prose(note)}" for note in notes], room, lambda left: f"And {left:,} more.")
