"""Declares the rules that no single check owns, since any part may find them broken."""

from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.location import NOWHERE, Location
from validator.core.rule import Rule, RuleError, Topic

LIMIT_EXCEEDED = Rule(
    "limit-exceeded",
    "error",
    Topic.GETTING,
    what="A [limit](settings.md#limits) is passed; the finding names it",
    remedy="Check the file, or ask a maintainer to raise the limit",
)
INVALID_SETTINGS = Rule(
    "invalid-settings",
    "error",
    Topic.FEEDSTOCK,
    what="`feedstock.toml` is not TOML, or a [setting](settings.md) is misspelt or out of range",
    remedy="Follow the hint",
)
INVALID_GENE_FILES = Rule(
    "invalid-gene-files",
    "error",
    Topic.FEEDSTOCK,
    what="A species' gene files are incomplete, damaged or of unequal length",
    remedy="Write them again with `feedstock genes`",
)
INTERNAL_FAILURE = Rule(
    "internal-failure",
    "error",
    Topic.FEEDSTOCK,
    what="This program, the machine or a service failed. The exit status is 3",
    remedy="Try again; report it if it stays",
)
NOT_CHECKED = Rule(
    "not-checked",
    "note",
    Topic.FEEDSTOCK,
    what="A check could not run, such as with `--offline` or while NCBI is down. It did not pass",
    remedy="Run it again later",
)


class LimitError(RuleError):
    """Says that an input is over the limit that is called `setting`."""

    def __init__(self, finding: Finding, setting: str) -> None:
        super().__init__(finding)
        self.setting = setting


def over_limit(what: str, setting: str, limit: float, location: Location = NOWHERE) -> LimitError:
    """Returns the error for a limit that is passed. `what` is a sentence without its full stop."""
    finding = LIMIT_EXCEEDED.finding(
        f"{what}: the limit {setting} is {limit:,}.",
        f"Check that this is the right file. If it is, a maintainer can raise {setting} under "
        "[limits] in feedstock.toml.",
        location,
    )
    return LimitError(finding, setting)


def finding_of(failure: Failure) -> Finding:
    """Returns the finding that a failure carries. One that carries none is our own."""
    if isinstance(failure, RuleError):
        return failure.finding
    return INTERNAL_FAILURE.finding(failure.message, failure.hint)
