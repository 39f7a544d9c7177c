"""The link watch: finds dead and changed sources, and keeps one issue about them."""

from builder.release.plan import list_releases, newest
from builder.release.record import Record, short_hash
from validator.core.errors import Problem
from validator.core.quoting import count, quote, quote_path
from validator.core.report import Report, as_finding
from validator.engine import inspect_all
from validator.io.github import GitHub, is_ours
from validator.manifest.entry import is_remote
from validator.manifest.feedstock import Feedstock
from validator.render.escaping import fitting
from validator.render.markdown import finding_item
from validator.rules.collection import FileRequest
from validator.rules.fields import check_fields

MARKER = "<!-- gesel-feedstock links -->"
_TITLE = "Gene set sources are dead or have changed"
_ROOM = 60_000


def released_sources(github: GitHub) -> dict[str, str]:
    release = newest(list_releases(github))
    record = Record.in_notes(release.body) if release else None
    return record.sources if record else {}


def watch(feedstock: Feedstock, released: dict[str, str]) -> tuple[Report, int]:
    """The report, and the number of links that were tried."""
    manifest = feedstock.manifest()
    findings = feedstock.faults + [as_finding(problem, manifest.path) for problem in manifest.document.problems]
    requests = {}
    for number, item in enumerate([] if findings else manifest.document.items):
        entry, problems, _ = check_fields(manifest.document, item)
        findings += [manifest.finding(problem, number) for problem in problems]
        if entry and is_remote(entry.url):
            requests[number] = FileRequest(url=entry.url, sha256=entry.sha256, encoding=entry.encoding)

    for number, result in inspect_all(feedstock, manifest, requests).items():
        url = manifest.text(number, "url")
        failures = [p for p in result.problems if not (isinstance(p, Problem) and p.rule == "url-redirected")]
        if not (failures or requests[number].sha256 or result.sha256.startswith(released.get(short_hash(url), ""))):
            failures.append(
                Problem(
                    "source-changed",
                    f"The file at {quote_path(url)} is not the one in the newest release.",
                    f'The next release will use it. If it is right, pin it with "sha256": "{result.sha256}".',
                )
            )
        for failure in failures:
            failure.message = f"{quote(manifest.text(number, 'title'))}: {failure.message}"
            findings.append(manifest.finding(failure, number, url))
    return Report(ok=not findings, findings=findings, collections=[], manifest=manifest.path), len(requests)


def issue_body(report: Report, files_url: str) -> str:
    items = [finding_item(finding, report, files_url) for finding in report.findings]
    return (
        f"{MARKER}\nThe link watch has {count(len(items), 'finding')}. An error stops every release until its entry "
        "is mended or removed. This issue is kept current, and closes when all is well.\n\n"
        + fitting(items, _ROOM, lambda left: f"And {left:,} more. Run `feedstock links` to see them all.")
    )


def track(github: GitHub, report: Report, login: str) -> str:
    """Opens, edits, reopens or closes the issue, and says how it stands."""
    repo = github.repo
    body = issue_body(report, f"{repo.html_url}/blob/{repo.default_branch}")

    def step() -> str:
        listed = repo.get_issues(state="all", creator=login)
        ours = [issue for issue in listed if is_ours(issue, login, MARKER)]
        ours.sort(key=lambda issue: issue.number)
        for issue in ours[bool(report.findings) :]:
            if issue.state == "open":
                issue.edit(state="closed", body=f"{MARKER}\nThere is nothing more to report here.")
        if not report.findings:
            return "No tracking issue is open."
        issue = ours[0] if ours else repo.create_issue(_TITLE, body)
        if (issue.state, issue.body) != ("open", body):
            issue.edit(state="open", body=body)
        return f"Tracked in {issue.html_url}"

    return github.persist("update the tracking issue", step)
