"""Defines the two kinds of expected failure. Both say what happened and what to do next."""

from collections.abc import Sequence


class Failure(Exception):
    """Something that stops a command, and that its user can act on."""

    status: int
    """The exit status of the command."""
    details: Sequence[str] = ()
    """More lines to show below the hint."""

    def __init__(self, message: str, hint: str) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint

    def __reduce__(self) -> tuple[object, ...]:
        """Lets a failure cross from one process to another, whatever its constructor takes."""
        return Exception.__new__, (type(self), self.message), vars(self)


class InputError(Failure):
    """The input is wrong."""

    status = 1


class ServiceError(Failure):
    """We, this machine or a service failed; the input may well be right."""

    status = 3
