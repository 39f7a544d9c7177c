"""Access to GitHub, for the bot, releases and the link watch."""
