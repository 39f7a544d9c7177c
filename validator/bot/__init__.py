"""The pull request bot. `check` reads and may not write; `post` writes and downloads nothing."""
