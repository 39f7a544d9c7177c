"""Checks that enough of a file's identifiers are known genes."""

from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.quoting import count, listing, percent, quote
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES
from validator.rules.diagnosis import diagnose
from validator.rules.read_file import REQUIRED_PERCENT, ReadFile

LOW_MATCH_RATE = Rule(
    "low-match-rate",
    "error",
    Topic.GENES,
    what="Under 95% of the identifiers are known genes, which usually means a wrong `id` or `species`",
    remedy='Follow the hint, as in `"id": "symbol"` → `"id": "ensembl"`',
)
UNMATCHED_IDENTIFIERS = Rule(
    "unmatched-identifiers",
    "note",
    Topic.GENES,
    what="A few identifiers are unknown, and are left out",
    remedy="Correct those that matter",
)


def check_match_rate(file: ReadFile) -> Iterator[Finding]:
    """Yields an error with its likely cause if too few match, and a note if any do not."""
    gmt = file.gmt
    commonest = listing(
        (f"{quote(text, 40)} ({times:,}×)" for text, times in gmt.unmatched.most_common(8)), 8
    )
    rate = percent(gmt.matched, gmt.identifiers)
    full_list = (
        f" For a longer list, {file.phrasing.json_report}." if len(gmt.unmatched) > 8 else ""
    )
    if file.matches_too_little:
        hint, field = diagnose(file)
        message = (
            f"Only {rate} of the identifiers ({gmt.matched:,} of {gmt.identifiers:,}) are known "
            f"{ID_NAMES[file.id_type]} of {organisms.label(file.genes.species)}, and {REQUIRED_PERCENT}% must be. "
            f"The commonest unmatched: {commonest}."
        )
        yield LOW_MATCH_RATE.finding(message, hint + full_list, field=field)
    elif lost := gmt.identifiers - gmt.matched:
        message = f"{rate} matched, and {count(lost, 'unknown identifier')} will be left out. The commonest: {commonest}."
        yield UNMATCHED_IDENTIFIERS.finding(message, f"Correct any that matter to you.{full_list}")
