"""Opens each format that can hold gene sets."""
