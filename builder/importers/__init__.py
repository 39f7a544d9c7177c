"""Turns other kinds of input into named gene sets, and does nothing else."""
