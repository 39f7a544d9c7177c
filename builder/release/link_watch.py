"""The link watch: finds dead and changed sources, and keeps one issue about them."""

from builder.database.releases import list_releases, newest
from builder.release.record import Record, short_hash
from validator.bot.own_issue import keep_one_issue
from validator.core.finding import Finding
from validator.core.quoting import count, quote, quote_path
from validator.core.report import Report
from validator.core.rule import Rule, RuleError, Topic
from validator.core.terms import is_remote
from validator.inspector import Inspector
from validator.io.github import GitHub
from validator.manifest.dead_links import offering_release
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.render.escaping import fitting
from validator.render.markdown import finding_item
from validator.rules.collection import SHA256_MISMATCH, URL_REDIRECTED, FileRequest
from validator.rules.fields import check_fields

SOURCE_CHANGED = Rule(
    "source-changed",
    "warning",
    Topic.LINK_WATCH,
    what="A table, or a file without `sha256`, differs from the one that was used",
    remedy="If the new file is right, refresh or pin it",
)

MARKER = "<!-- gesel-feedstock links -->"
_ROOM = 60_000


def released_sources(github: GitHub) -> dict[str, str]:
    """Returns the checksums of linked files in the newest release, as `Record.sources` has them."""
    release = newest(list_releases(github))
    record = Record.in_notes(release.body) if release else None
    return record.sources if record else {}


def watch(feedstock: Feedstock, released: dict[str, str]) -> tuple[Report, int]:
    """Tries every link, and returns the report and the number of links that were tried."""
    manifest = feedstock.manifest()
    findings = feedstock.settings_findings + manifest.findings
    requests, tables = {}, 0
    for number in range(0 if findings else len(manifest)):
        entry, entry_findings, _ = check_fields(manifest, number)
        findings += [manifest.about_entry(finding, number) for finding in entry_findings]
        if entry and is_remote(entry.url):
            requests[number] = FileRequest(
                url=entry.url, sha256=entry.sha256, encoding=entry.encoding
            )
        elif entry and (made_from := _made_from(entry)):
            tables += 1
            if finding := _about_source(feedstock, *made_from):
                titled = finding.reworded(f"{quote(entry.title)}: {finding.message}")
                findings.append(manifest.about_entry(titled, number, made_from[0]))

    inspector = Inspector(manifest.folder, feedstock.library, feedstock.network, manifest.species())
    for number, file in inspector.inspect_all(requests).items():
        url = manifest.text(number, "url")
        found = [finding for finding in file.findings if not finding.breaks(URL_REDIRECTED)]
        is_pinned = requests[number].sha256
        is_as_released = file.sha256.startswith(released.get(short_hash(url), ""))
        if not found and not is_pinned and not is_as_released:
            message = f"The file at {quote_path(url)} is not the one in the newest release."
            hint = (
                "The next release will use it. "
                f'If it is right, pin it with "sha256": "{file.sha256}".'
            )
            found.append(SOURCE_CHANGED.finding(message, hint))
        for finding in found:
            titled = finding.reworded(f"{quote(manifest.text(number, 'title'))}: {finding.message}")
            findings.append(
                manifest.about_entry(offering_release(titled, manifest, number), number, url)
            )
    report = Report(ok=not findings, findings=findings, collections=[], manifest=manifest.path)
    return report, len(requests) + tables


def _made_from(entry: Entry) -> tuple[str, str] | None:
    """Returns the link and the checksum of the table or the original of a committed file."""
    if entry.conversion and entry.conversion.link:
        return entry.conversion.link, entry.conversion.sha256
    original = entry.origin.files[0] if entry.origin and entry.origin.kind == "copy" else None
    return (original.link, original.sha256) if original and original.link else None


def _about_source(feedstock: Feedstock, link: str, sha256: str) -> Finding | None:
    try:
        with feedstock.network.open(link) as source:
            if source.matches(sha256, feedstock.settings.limits):
                return None
    except RuleError as error:
        hint = (
            "Its sets are committed, so releases go on. Give it a new link with feedstock update."
        )
        return error.finding.model_copy(update={"hint": hint})
    message = f"The file at {quote_path(link)} is not the one that the sets were made from."
    return SOURCE_CHANGED.finding(message, "Run feedstock refresh.")


def issue_body(report: Report, files_url: str) -> str:
    """Returns the Markdown of the tracking issue."""
    items = [finding_item(finding, report, files_url) for finding in report.findings]
    return (
        f"{MARKER}\nThe link watch has {count(len(items), 'finding')}. "
        "While the link of an unchanged entry fails, releases carry its sets over from the last "
        "one, so they cannot be updated. A new or changed entry whose link fails stops every "
        "release. Mend or remove each entry. "
        "This issue is kept current, and closes when all is well.\n\n"
        + fitting(
            items, _ROOM, lambda left: f"And {left:,} more. Run `feedstock links` to see them all."
        )
    )


def track(github: GitHub, report: Report, login: str, is_refreshed: bool) -> str:
    """Keeps the issue. Where sources are refreshed, a changed one gets a pull request instead."""
    if is_refreshed:
        dead = [one for one in report.findings if not one.breaks(SOURCE_CHANGED, SHA256_MISMATCH)]
        report = report.model_copy(update={"findings": dead})
    repo = github.repo
    body = issue_body(report, f"{repo.html_url}/blob/{repo.default_branch}")
    title = "Gene set sources are dead" + " or have changed" * (not is_refreshed)
    return keep_one_issue(github, login, MARKER, title, body if report.findings else None)
