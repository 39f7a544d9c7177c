"""Holds one module for each command. Heavy libraries load only once a command runs."""
