"""The one reading pipeline: packed bytes, lines, cells, identifiers, gene sets."""
