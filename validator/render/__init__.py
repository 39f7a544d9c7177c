"""Turns a report into text, JSON, Markdown, annotations or SARIF."""
