"""From a verified database folder to a GitHub release."""
