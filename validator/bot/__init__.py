"""Runs the pull request bot: `check` only reads, and `comment` writes but downloads nothing."""
