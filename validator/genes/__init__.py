"""A species' genes, and the look-up of identifiers among them."""
