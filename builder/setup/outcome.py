"""What one of the doctor's checks can find."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Outcome:
    """A verdict on one setting, what was seen, and what to do about it."""

    verdict: Literal["right", "wrong", "could not tell", "off"]
    seen: str
    remedy: str = ""


class CannotTell(Exception):
    """Ends a check that lacks what it needs."""

    def __init__(self, seen: str, remedy: str) -> None:
        super().__init__(seen)
        self.outcome = Outcome("could not tell", seen, remedy)


def right(seen: str) -> Outcome:
    """Returns the outcome for a setting that is as it should be."""
    return Outcome("right", seen)


def wrong(seen: str, remedy: str) -> Outcome:
    """Returns the outcome for a setting that must be changed."""
    return Outcome("wrong", seen, remedy)
