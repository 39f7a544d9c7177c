"""Defines the rule.

Each is declared once, beside its check, and docs/rules.md is generated from the declarations.
"""

from dataclasses import dataclass
from enum import Enum

from validator.core.errors import InputError
from validator.core.finding import Finding, Severity, storable
from validator.core.fix import Fix
from validator.core.location import NOWHERE, Location


class Topic(Enum):
    """A section of docs/rules.md."""

    MANIFEST = "The manifest as a whole"
    FIELDS = "Fields"
    ACROSS_ENTRIES = "Across entries"
    SPECIES = "Species"
    GETTING = "Getting the file"
    READING = "Reading the file"
    GENES = "Its genes"
    CONVERTING = "Converting a table"
    REVIEW = "For the reviewer"
    LINK_WATCH = "The link watch"
    VIEWS = "Views"
    FEEDSTOCK = "The feedstock itself"


@dataclass(frozen=True)
class Rule:
    """Something that must or should hold of a feedstock."""

    name: str
    """What reports call it. It never changes, since programs rely on it."""
    severity: Severity
    topic: Topic
    what: str
    """What is wrong when it is broken, in Markdown."""
    remedy: str
    """What to do then, in Markdown."""

    def __post_init__(self) -> None:
        if _DECLARED.setdefault(self.name, self) != self:
            raise ValueError(f"Two rules are named {self.name}.")

    def finding(
        self,
        message: str,
        hint: str,
        location: Location = NOWHERE,
        *,
        field: str | None = None,
        fix: Fix | None = None,
    ) -> Finding:
        """Returns a finding of this rule.

        Without a location, it is shown at the entry's `field`, or at its url. Give a `fix` only
        where no other change could be meant.
        """
        finding = Finding(
            rule=self.name,
            severity=self.severity,
            message=storable(message),
            hint=storable(hint),
            field=field,
            fix=fix,
        )
        return finding.at(location)

    def error(
        self, message: str, hint: str, location: Location = NOWHERE, *, field: str | None = None
    ) -> "RuleError":
        """Returns the exception for a reader that cannot go on because this rule is broken."""
        return RuleError(self.finding(message, hint, location, field=field))


_DECLARED: dict[str, Rule] = {}


def all_rules() -> list[Rule]:
    """Returns the rules of the modules that have been imported."""
    return list(_DECLARED.values())


def rule_named(name: str) -> Rule | None:
    """Returns the rule of a finding. It may be unknown if another run made the finding."""
    return _DECLARED.get(name)


class RuleError(InputError):
    """Carries a finding out of a reader that had to stop."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.message, finding.hint)
        self.finding = finding

    @property
    def rule(self) -> str:
        """The name of the broken rule."""
        return self.finding.rule

    def breaks(self, *rules: Rule) -> bool:
        """Tells whether one of these rules is the broken one."""
        return self.finding.breaks(*rules)
