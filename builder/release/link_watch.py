"""The link watch: finds dead and changed sources, and keeps one issue about them."""

from builder.release.plan import list_releases, newest
from builder.release.record import Record, short_hash
from validator.core.quoting import count, quote, quote_path
from validator.core.report import Report
from validator.core.rule import Rule, Topic
from validator.core.terms import is_remote
from validator.inspector import Inspector
from validator.io.github import GitHub, is_ours
from validator.manifest.feedstock import Feedstock
from validator.render.escaping import fitting
from validator.render.markdown import finding_item
from validator.rules.collection import URL_REDIRECTED, FileRequest
from validator.rules.fields import check_fields

SOURCE_CHANGED = Rule(
    "source-changed",
    "warning",
    Topic.LINK_WATCH,
    what="A file without `sha256` differs from the one in the newest release",
    remedy="If the new file is right, pin it",
)

MARKER = "<!-- gesel-feedstock links -->"
_TITLE = "Gene set sources are dead or have changed"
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
    requests = {}
    for number in range(0 if findings else len(manifest)):
        entry, entry_findings, _ = check_fields(manifest, number)
        findings += [manifest.about_entry(finding, number) for finding in entry_findings]
        if entry and is_remote(entry.url):
            requests[number] = FileRequest(
                url=entry.url, sha256=entry.sha256, encoding=entry.encoding
            )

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
            findings.append(manifest.about_entry(titled, number, url))
    report = Report(ok=not findings, findings=findings, collections=[], manifest=manifest.path)
    return report, len(requests)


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


def track(github: GitHub, report: Report, login: str) -> str:
    """Opens, edits, reopens or closes the issue, and says how it stands."""
    repo = github.repo
    body = issue_body(report, f"{repo.html_url}/blob/{repo.default_branch}")

    def step() -> str:
        listed = repo.get_issues(state="all", creator=login)
        ours = [issue for issue in listed if is_ours(issue, login, MARKER)]
        ours.sort(key=lambda issue: issue.number)
        # The oldest issue goes on while there are findings. Any other is a duplicate.
        to_close = ours[1:] if report.findings else ours
        for issue in to_close:
            if issue.state == "open":
                issue.edit(state="closed", body=f"{MARKER}\nThere is nothing more to report here.")
        if not report.findings:
            return "No tracking issue is open."
        issue = ours[0] if ours else repo.create_issue(_TITLE, body)
        if (issue.state, issue.body) != ("open", body):
            issue.edit(state="open", body=body)
        return f"Tracked in {issue.html_url}"

    return github.retry("update the tracking issue", step)
