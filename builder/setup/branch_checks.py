"""Checks the default branch's rules, which may be rulesets or a classic branch protection."""

from typing import Any

from builder.setup.outcome import CannotTell, Outcome, right, wrong
from builder.setup.repository import Repository
from validator.bot.comment import CHECK_NAME
from validator.bot.status import STATUS_NAME
from validator.core.quoting import listing, quote

_SETTINGS = "Under Settings, Rules (or Branches)"


def required_status(repository: Repository) -> Outcome:
    """Checks that a merge needs the bot's status but no other check of ours, and a fresh branch."""
    rules = [rule["parameters"] for rule in _rules(repository, "required_status_checks")]
    required = {check["context"] for rule in rules for check in rule["required_status_checks"]}
    classic = _classic_protection(repository).get("required_status_checks") or {}
    required.update(classic.get("contexts", []))
    strict = [rule["strict_required_status_checks_policy"] for rule in rules]
    if STATUS_NAME not in required:
        return wrong(
            f'A pull request can be merged without "{STATUS_NAME}".',
            f"{_SETTINGS}, require that status. GitHub offers it once a pull request has passed.",
        )
    if ours := [name for name in sorted(required - {STATUS_NAME}) if _is_ours(repository, name)]:
        return wrong(
            f"A merge needs {listing(map(quote, ours))}, which a good pull request may never get.",
            f'{_SETTINGS}, require no check of these workflows but "{STATUS_NAME}".',
        )
    if not (any(strict) or classic.get("strict")):
        return wrong(
            "Two pull requests that each passed can clash once both are merged.",
            f"{_SETTINGS}, require branches to be up to date.",
        )
    return right(f'A merge needs "{STATUS_NAME}" and a branch that is up to date.')


def merge_rules(repository: Repository) -> Outcome:
    """Checks for rules that no contribution can meet."""
    if _rules(repository, "merge_queue"):
        return wrong(
            "A merge must go through a queue, where the bot gives no verdict.",
            f'{_SETTINGS}, turn off "Require merge queue".',
        )
    if _rules(repository, "required_signatures") or _is_on(repository, "required_signatures"):
        return wrong(
            "Commits must be signed, and the form's are not, since they credit the submitter.",
            f'{_SETTINGS}, turn off "Require signed commits".',
        )
    is_restricted = any(not _can_bypass(repository, rule) for rule in _rules(repository, "update"))
    is_locked = _is_on(repository, "lock_branch") and _is_on(repository, "enforce_admins")
    if is_restricted or is_locked:
        return wrong(
            "You may not change the default branch, not even by a merge.",
            f'{_SETTINGS}, turn off "Restrict updates" or "Lock branch", or allow a bypass.',
        )
    return right("None asks for a merge queue or signatures, or locks the branch.")


def reviews(repository: Repository) -> Outcome:
    """Checks that nobody has to approve their own pull request or push, which GitHub forbids."""
    is_locked_out = any(
        _lacks_reviewers(repository, rule["parameters"]) and not _can_bypass(repository, rule)
        for rule in _rules(repository, "pull_request")
    )
    if not is_locked_out and _is_on(repository, "enforce_admins"):
        classic = _classic_protection(repository).get("required_pull_request_reviews") or {}
        is_locked_out = _lacks_reviewers(repository, classic)
    if is_locked_out:
        return wrong(
            "A merge needs more approvals than there are other maintainers, "
            "and you cannot bypass that.",
            f"{_SETTINGS}, require fewer approvals, and none of the most recent push. "
            "Or add your role to the bypass list.",
        )
    return right("No rule on reviews locks a maintainer out.")


def _is_ours(repository: Repository, check: str) -> bool:
    """A job of a matrix shows with its values, as in "Build (9606)"."""
    return check == CHECK_NAME or bool({check, check.partition(" (")[0]} & repository.job_names)


def _lacks_reviewers(repository: Repository, rule: dict[str, Any]) -> bool:
    """The last push needs its approval even if the rule asks for zero approvals."""
    for_last_push = 1 if rule.get("require_last_push_approval") else 0
    needed = max(rule.get("required_approving_review_count", 0), for_last_push)
    if not needed:
        return False
    people = repository.get_all("/collaborators")
    return sum(person.get("permissions", {}).get("push", False) for person in people) <= needed


def _rules(repository: Repository, kind: str) -> list[dict[str, Any]]:
    rules = repository.get_all(f"/rules/branches/{repository.branch_in_url}")
    found = [rule for rule in rules if rule["type"] == kind]
    needs_parameters = kind in ("required_status_checks", "pull_request")
    return [rule for rule in found if "parameters" in rule or not needs_parameters]


def _can_bypass(repository: Repository, rule: dict[str, Any]) -> bool:
    """GitHub answers for the token's user. The bypass list itself may name only others."""
    answer = repository.get(f"/rulesets/{rule['ruleset_id']}").get("current_user_can_bypass")
    if answer is None or not repository.about.get("permissions", {}).get("push"):
        raise CannotTell(
            "A rule blocks every merge unless a maintainer can bypass it.",
            "Set GITHUB_TOKEN to the token of the maintainer who merges.",
        )
    return answer != "never"


def _is_on(repository: Repository, classic_rule: str) -> bool:
    return bool(_classic_protection(repository).get(classic_rule, {}).get("enabled"))


def _classic_protection(repository: Repository) -> dict[str, Any]:
    """Anyone may ask whether there is one. Only an administrator may read it."""
    path = f"/branches/{repository.branch_in_url}"
    if not repository.get(path).get("protection", {}).get("enabled"):
        return {}
    return dict(repository.get(f"{path}/protection"))
