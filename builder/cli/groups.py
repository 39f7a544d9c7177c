"""Defines the group of commands that suggests what a mistyped one may have meant."""

import click

from validator.core.quoting import closest, quote


class SuggestingGroup(click.Group):
    """A group that answers an unknown command with the nearest known one."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Finds the command that the first argument names."""
        typed, known = args[0], self.list_commands(ctx)
        is_completing = ctx.resilient_parsing
        if typed in known or typed.startswith("-") or is_completing:
            return super().resolve_command(ctx, args)
        message = f"No such command {quote(typed)}."
        if meant := closest(typed, known, cutoff=0.65):
            message += f" Did you mean {quote(meant)}?"
        raise click.UsageError(message, ctx)
