"""Checks the default branch's rules, which may be rulesets or a classic branch protection."""

from typing import Any

from builder.setup.outcome import Outcome, right, wrong
from builder.setup.repository import Repository
from validator.bot.status import STATUS_NAME

_SETTINGS = "Under Settings, Rules (or Branches)"


def required_status(repository: Repository) -> Outcome:
    """Checks that a merge needs the bot's status, on a branch that is up to date."""
    rules = [rule["parameters"] for rule in _rules(repository, "required_status_checks")]
    required = {check["context"] for rule in rules for check in rule["required_status_checks"]}
    is_strict = any(rule["strict_required_status_checks_policy"] for rule in rules)
    if not (STATUS_NAME in required and is_strict):
        classic = _classic_protection(repository).get("required_status_checks") or {}
        required.update(classic.get("contexts", []))
        is_strict = is_strict or classic.get("strict", False)
    if STATUS_NAME not in required:
        return wrong(
            f'A pull request can be merged without "{STATUS_NAME}".',
            f"{_SETTINGS}, require that status. GitHub offers it once a pull request has passed.",
        )
    if not is_strict:
        return wrong(
            "Two pull requests that each passed can clash once both are merged.",
            f"{_SETTINGS}, require branches to be up to date.",
        )
    return right(f'A merge needs "{STATUS_NAME}" and a branch that is up to date.')


def reviews(repository: Repository) -> Outcome:
    """Checks that nobody has to approve their own pull request, which GitHub forbids."""
    needed = [
        rule["parameters"]["required_approving_review_count"]
        for rule in _rules(repository, "pull_request")
        if not _can_bypass(repository, rule["ruleset_id"])
    ]
    classic = _classic_protection(repository)
    if classic.get("enforce_admins", {}).get("enabled"):
        rule = classic.get("required_pull_request_reviews") or {}
        needed.append(rule.get("required_approving_review_count", 0))
    if most := max(needed, default=0):
        people = repository.get_all("/collaborators")
        if sum(person.get("permissions", {}).get("push", False) for person in people) <= most:
            return wrong(
                "A merge needs more approvals than there are other maintainers.",
                f"{_SETTINGS}, require fewer approvals, or let administrators bypass the rule.",
            )
    return right("No rule on reviews locks a maintainer out.")


def _rules(repository: Repository, kind: str) -> list[dict[str, Any]]:
    rules = repository.get_all(f"/rules/branches/{repository.branch_in_url}")
    return [rule for rule in rules if rule["type"] == kind and "parameters" in rule]


def _can_bypass(repository: Repository, ruleset: int) -> bool:
    about = repository.get(f"/rulesets/{ruleset}")
    may_bypass = about.get("current_user_can_bypass", "never") != "never"
    return may_bypass or bool(about.get("bypass_actors"))


def _classic_protection(repository: Repository) -> dict[str, Any]:
    """Anyone may ask whether there is one. Only an administrator may read it."""
    path = f"/branches/{repository.branch_in_url}"
    if not repository.get(path).get("protection", {}).get("enabled"):
        return {}
    return dict(repository.get(f"{path}/protection"))
