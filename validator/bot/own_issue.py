"""Keeps exactly one issue of ours about a matter, and closes it when all is well."""

from validator.io.github import GitHub, is_ours


def keep_one_issue(github: GitHub, login: str, marker: str, title: str, body: str | None) -> str:
    """Opens, edits, reopens or closes the issue, and says how it stands.

    `body` starts with `marker`, and is None if there is nothing to report.
    """
    repo = github.repo

    def step() -> str:
        listed = repo.get_issues(state="all", creator=login)
        ours = [issue for issue in listed if is_ours(issue, login, marker)]
        ours.sort(key=lambda issue: issue.number)
        # The oldest issue goes on while there is something to say. Any other is a duplicate.
        for issue in ours[1:] if body else ours:
            if issue.state == "open":
                issue.edit(state="closed", body=f"{marker}\nThere is nothing more to report here.")
        if not body:
            return "No tracking issue is open."
        issue = ours[0] if ours else repo.create_issue(title, body)
        if (issue.state, issue.body) != ("open", body):
            issue.edit(state="open", body=body)
        return f"Tracked in {issue.html_url}"

    return github.retry("update the tracking issue", step)
