"""Takes collections through the issue form: checks them, answers, and opens the pull request."""
