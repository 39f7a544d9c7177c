"""Opens each format that can hold gene sets. A source only yields sheets."""
