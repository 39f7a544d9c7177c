"""Serves the issue forms: checks an issue, talks with its author, and opens the pull request."""
