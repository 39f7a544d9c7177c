"""The `validate` command, and what `feedstock` shares with it."""
