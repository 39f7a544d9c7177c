"""Checks that enough of a file's identifiers are known genes."""

from collections.abc import Iterator

import pyarrow as pa

from validator.core.finding import Finding
from validator.core.fix import Fix
from validator.core.quoting import count, listing, percent, quote
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES, better_fit
from validator.gmt.identifiers import resolve
from validator.manifest.fixes import set_field
from validator.rules.diagnosis import diagnose
from validator.rules.read_file import REQUIRED_PERCENT, ReadFile

LOW_MATCH_RATE = Rule(
    "low-match-rate",
    "error",
    Topic.GENES,
    what="Under 95% of the identifiers are known genes, which usually means a wrong `id` or "
    "`species`",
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
    if gmt.matched == gmt.identifiers:
        return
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
            f"{ID_NAMES[file.id_type]} of {organisms.label(file.genes.species)}, and "
            f"{REQUIRED_PERCENT}% must be. The commonest unmatched: {commonest}."
        )
        fix = _proved_id(file) if field == "id" else None
        yield LOW_MATCH_RATE.finding(message, hint + full_list, field=field, fix=fix)
    else:
        lost = gmt.identifiers - gmt.matched
        message = (
            f"{rate} matched, and {count(lost, 'unknown identifier')} will be left out. "
            f"The commonest: {commonest}."
        )
        yield UNMATCHED_IDENTIFIERS.finding(message, f"Correct any that matter to you.{full_list}")


def _proved_id(file: ReadFile) -> Fix | None:
    """Returns the fix for `id` if enough of the whole file matches as another type.

    Symbols that match only in another letter case prove nothing: they may be another species'.
    """
    gmt = file.gmt
    fit = better_fit(gmt.sample, file.genes, file.id_type, [file.genes])
    if fit is None or not fit.has_right_case:
        return None
    # The fit is of a sample, so it cannot tell 94.9% from 95%.
    texts = list(gmt.unmatched)
    found = resolve(pa.array(texts, pa.string()), file.genes.index(fit.id_type))
    matched = sum(gmt.unmatched[texts[cell]] for cell in set(found.cells[found.known].tolist()))
    would_pass = matched * 100 >= gmt.identifiers * REQUIRED_PERCENT
    return set_field("id", fit.id_type) if would_pass else None
