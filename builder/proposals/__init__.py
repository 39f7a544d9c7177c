"""Turns a change into a pull request, in a job that may write and trusts nothing."""
