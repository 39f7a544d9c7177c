"""Checks each setting that the README and docs/github.md ask of a maintainer."""

import tomllib
from collections.abc import Callable, Iterator
from functools import partial

from builder.release.pages import HOW_TO_DEPLOY, WHY_NOT_DEPLOYED, reveals_private_sets
from builder.setup import action_checks, branch_checks, download_checks
from builder.setup.outcome import CannotTell, Outcome, right, wrong
from builder.setup.repository import Repository
from validator.core.errors import ServiceError
from validator.core.settings import SETTINGS_FILE, Settings
from validator.io.github import GitHub, RateLimited


def examine(github: GitHub, allow_private_hosts: bool) -> Iterator[tuple[str, Outcome]]:
    """Yields each check's name and outcome.

    A check that cannot tell does not stop the others. A rate limit does, since it holds for all.
    """
    checks: dict[str, Callable[[Repository], Outcome]] = {
        "Visibility": _visibility,
        "Issues": _issues,
        "Contributions": _contributions,
        "Default branch": action_checks.default_branch,
        "Workflows": action_checks.workflows,
        "Allowed actions": action_checks.allowed_actions,
        "Policies": action_checks.policies,
        "Pull requests": action_checks.opening_pull_requests,
        "Pages": _pages,
        "Required status": branch_checks.required_status,
        "Merge rules": branch_checks.merge_rules,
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
        except RateLimited:
            raise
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


def _contributions(repository: Repository) -> Outcome:
    about = repository.about
    if about.get("archived"):
        return wrong(
            "The repository is archived, so nothing in it can change.",
            "Under Settings, General, Danger Zone, unarchive it.",
        )
    if not about.get("has_pull_requests", True):
        return wrong(
            "Pull requests are turned off, and the form needs them too.",
            "Under Settings, General, Features, tick Pull requests.",
        )
    if about.get("pull_request_creation_policy") == "collaborators_only":
        return wrong(
            "Only collaborators may open pull requests.",
            "Under Settings, General, Features, Pull requests, allow all users.",
        )
    return right("Anyone may open a pull request.")


def _pages(repository: Repository) -> Outcome:
    """The search page is optional, so only a site that keeps it from being deployed is wrong."""
    remedy = 'Under Settings, Pages, set Source to "GitHub Actions".'
    if not repository.about["has_pages"]:
        if repository.about["private"]:
            remedy += f" The site will be public, unlike the repository. {HOW_TO_DEPLOY}"
        return Outcome("off", "There is no search page.", f"To get one: {remedy}")
    site = repository.get("/pages")
    if site.get("build_type") != "workflow":
        return wrong("The site is built from a branch, so the search page is not deployed.", remedy)
    if not reveals_private_sets(repository.about, site):
        return right("Release deploys the search page.")
    if _settings(repository).public_search_page:
        return right("Release deploys the search page for anyone to read, as the settings allow.")
    return wrong(
        f"{WHY_NOT_DEPLOYED} An earlier page may still be online.",
        f"{HOW_TO_DEPLOY} Or, under Settings, Pages, unpublish the site and turn it off.",
    )


def _settings(repository: Repository) -> Settings:
    text = (repository.text(SETTINGS_FILE) or "").removeprefix("\ufeff")
    try:
        return Settings.model_validate(tomllib.loads(text))
    except (ValueError, RecursionError):
        raise CannotTell(f"{SETTINGS_FILE} has a fault.", "Run validate to see it.") from None
