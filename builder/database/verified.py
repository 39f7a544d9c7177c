"""Verifies a database for commands that take one and must not pass damage on."""

from pathlib import Path

from builder.database.provenance import PROVENANCE, Provenance, read_provenance
from builder.verify.folder import Verification, verify
from validator.core.errors import InputError
from validator.core.progress import progress
from validator.core.quoting import count, quote_path


def require_sound(folder: Path) -> Verification:
    """Verifies a folder, and refuses it if anything is damaged."""
    with progress("Verifying", 1):
        verification = verify(folder)
    if verification.damage:
        first = verification.damage[0]
        raise InputError(
            f"{quote_path(folder)} fails verification with "
            f"{count(len(verification.damage), 'fault')}. "
            f"The first: {first.file} {first.message}.",
            "Build it again. feedstock verify lists every fault.",
        )
    return verification


def verified_provenance(folder: Path) -> Provenance:
    """Returns the provenance of a sound database that this tool built. Refuses any other."""
    require_sound(folder)
    provenance = read_provenance(folder)
    if provenance is None:
        message = (
            f"{quote_path(folder)} has no {PROVENANCE} of ours, "
            "so nothing shows that it is complete."
        )
        raise InputError(message, "Give a folder that feedstock build wrote.")
    return provenance
