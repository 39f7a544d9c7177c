"""Checks each setting that docs/github.md and docs/submitting.md ask of a maintainer."""

from collections.abc import Callable, Iterator
from functools import partial

from builder.setup import action_checks, branch_checks, download_checks
from builder.setup.outcome import CannotTell, Outcome, right, wrong
from builder.setup.repository import Repository
from validator.core.errors import ServiceError
from validator.io.github import GitHub


def examine(github: GitHub, allow_private_hosts: bool) -> Iterator[tuple[str, Outcome]]:
    """Yields each check's name and outcome. A check that cannot tell does not stop the others."""
    checks: dict[str, Callable[[Repository], Outcome]] = {
        "Visibility": _visibility,
        "Issues": _issues,
        "Default branch": action_checks.default_branch,
        "Workflows": action_checks.workflows,
        "Allowed actions": action_checks.allowed_actions,
        "Policies": action_checks.policies,
        "Pull requests": action_checks.opening_pull_requests,
        "Pages": _pages,
        "Required status": branch_checks.required_status,
        "Reviews": branch_checks.reviews,
        "Install URL": partial(
            download_checks.install_url, allow_private_hosts=allow_private_hosts
        ),
        "Release": download_checks.newest_release,
    }
    repository = Repository(github)
    for name, check in checks.items():
        try:
            yield name, check(repository)
        except CannotTell as unknown:
            yield name, unknown.outcome
        except ServiceError as error:
            yield name, CannotTell(error.message, error.hint).outcome


def _visibility(repository: Repository) -> Outcome:
    if repository.about["private"]:
        return wrong(
            "The repository is private, so clients cannot read releases, nor the form its files.",
            "Under Settings, General, change the visibility to public.",
        )
    return right("The repository is public.")


def _issues(repository: Repository) -> Outcome:
    if repository.about["has_issues"]:
        return right("They are turned on.")
    return wrong(
        "They are turned off, and the form and the link watch need them.",
        "Under Settings, General, Features, tick Issues.",
    )


def _pages(repository: Repository) -> Outcome:
    """The search page is optional, so only a site that keeps it from being deployed is wrong."""
    remedy = 'Under Settings, Pages, set Source to "GitHub Actions".'
    if not repository.about["has_pages"]:
        return Outcome("right", "It is off, so there is no search page.", f"To get one: {remedy}")
    if repository.get("/pages").get("build_type") == "workflow":
        return right("Release deploys the search page.")
    return wrong("The site is built from a branch, so the search page is not deployed.", remedy)
