"""Runs both commands. It is the only part that prints, prompts or exits."""
