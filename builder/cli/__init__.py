"""The `feedstock` command."""
