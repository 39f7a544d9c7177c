"""Checks that GitHub Actions will run the workflows, and let them do their work."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Any

from builder.authoring.init import SETUP
from builder.setup.outcome import CannotTell, Outcome, right, wrong
from builder.setup.repository import WORKFLOWS, Repository
from validator.core.quoting import listing, quote

_SETTINGS = "Under Settings, Actions, General"
_WHY_OFF = {
    "disabled_inactivity": "was disabled by GitHub, which stops a schedule after 60 days "
    "without activity in the repository",
    "disabled_fork": "was disabled by GitHub, which runs no schedule in a new fork",
    "disabled_manually": "was turned off by hand",
}
_USED_ACTION = re.compile(r"""^[\s-]*uses:\s*["']?(\w[\w./-]*@[\w./-]+)""", re.MULTILINE)


def default_branch(repository: Repository) -> Outcome:
    """Checks that a push to the default branch starts the workflows that wait for one."""
    branch = repository.branch
    missed = [
        name
        for name, events in repository.triggers.items()
        if "push" in events and not _selected(branch, events["push"].get("branches", "*"))
    ]
    if missed:
        return wrong(
            f"A push to {quote(branch)} does not start {listing(missed)}.",
            'Add the branch to "branches" there, or rename it to main.',
        )
    return right(f"A push to {quote(branch)} starts the workflows.")


def workflows(repository: Repository) -> Outcome:
    """Checks that each workflow is there, and turned on."""
    listed = repository.get_all("/actions/workflows", "workflows")
    states = {one["path"]: one["state"] for one in listed if one["state"] != "deleted"}
    if absent := [name for name in WORKFLOWS if name not in states]:
        return wrong(
            f"GitHub does not know {listing(absent)}.",
            "Run feedstock upgrade and push. In a fork, enable workflows under Actions.",
        )
    if off := [name for name in WORKFLOWS if states[name] != "active"]:
        seen = [f"{name} {_WHY_OFF.get(states[name], 'is turned off')}." for name in off]
        commands = [
            f"gh workflow enable {name.rpartition('/')[2]} --repo {repository.github.name}"
            for name in off
        ]
        remedy = f"Under Actions, choose each and enable it. Or run: {'; '.join(commands)}"
        return wrong(" ".join(seen), remedy)
    return right(f"All {len(WORKFLOWS)} are active.")


def allowed_actions(repository: Repository) -> Outcome:
    """Checks that Actions is on, and allows each action that the workflows use."""
    permissions = repository.get("/actions/permissions")
    if not permissions["enabled"]:
        return wrong("Actions is turned off.", f"{_SETTINGS}, allow actions.")
    if permissions.get("allowed_actions", "all") == "all":
        return right("All actions are allowed.")
    policy = {}
    if permissions["allowed_actions"] == "selected":
        policy = repository.get("/actions/permissions/selected-actions")
    patterns = policy.get("patterns_allowed", [])
    blocked = [pattern[1:] for pattern in patterns if pattern.startswith("!")]
    allowed = [
        *patterns,
        *(["actions/*", "github/*"] if policy.get("github_owned_allowed") else []),
    ]
    texts = "\n".join(repository.text(name) or "" for name in (SETUP, *WORKFLOWS))
    used = set(_USED_ACTION.findall(texts.lower()))
    blocked_here = {one for one in used if _matches(one, map(str.lower, blocked))}
    refused = blocked_here | {one for one in used if not _matches(one, map(str.lower, allowed))}
    if not refused:
        return right("Each action that the workflows use is allowed.")
    names = listing(sorted({action.partition("@")[0] + "@*" for action in refused}), most=20)
    remedy = f"{_SETTINGS}, allow {names}. An organisation may have to do so first."
    if policy.get("verified_allowed") and not blocked_here:
        raise CannotTell("Some actions are allowed only if their makers are verified.", remedy)
    return wrong("The workflows use actions that are not allowed.", remedy)


def policies(repository: Repository) -> Outcome:
    """Checks that no policy, here or of the organisation, keeps a workflow from starting."""
    remedy = "Change that policy under Settings, Actions, here or in the organisation."
    limits_actors = None
    for listed in repository.get_all("/actions/policies", "policies"):
        if listed["enforcement"] != "active":
            continue
        policy = (
            listed if "rules" in listed else repository.get(f"/actions/policies/{listed['id']}")
        )
        events = _events_under(policy, repository)
        for rule in policy.get("rules", []) if events else []:
            if rule["type"] == "restrict_actions_actors":
                limits_actors = quote(policy["name"])
            elif rule["type"] == "restrict_action_events":
                allowed = rule.get("parameters", {}).get("allowed_events", [])
                if forbidden := sorted(events.difference(allowed)):
                    names = listing(forbidden, most=20)
                    return wrong(f"The policy {quote(policy['name'])} forbids {names}.", remedy)
    if limits_actors:
        raise CannotTell(
            f"The policy {limits_actors} limits who can start the workflows.",
            "See that it allows everyone who is to contribute.",
        )
    return right("None forbids an event that starts the workflows.")


def opening_pull_requests(repository: Repository) -> Outcome:
    """Checks that the form's /accept can open a pull request."""
    if repository.get("/actions/permissions/workflow")["can_approve_pull_request_reviews"]:
        return right("Workflows may open pull requests.")
    return wrong(
        "Workflows may not open pull requests, so /accept fails.",
        f'{_SETTINGS}, turn on "Allow GitHub Actions to create and approve pull requests".',
    )


def _events_under(policy: dict[str, Any], repository: Repository) -> set[str]:
    """Returns the events of those of our workflows that a policy applies to."""
    paths = (policy.get("conditions") or {}).get("workflow_path", {})
    included = [path.replace("~ALL", "*") for path in paths.get("include") or ["*"]]
    return {
        event
        for name, events in repository.triggers.items()
        if _matches(name, included) and not _matches(name, paths.get("exclude", []))
        for event in events
    }


def _matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _selected(branch: str, patterns: str | list[str]) -> bool:
    """The last pattern that matches decides, and one that starts with ! excludes."""
    listed = [patterns] if isinstance(patterns, str) else list(map(str, patterns))
    matching = [one for one in listed if fnmatchcase(branch, one.removeprefix("!"))]
    return bool(matching) and not matching[-1].startswith("!")
