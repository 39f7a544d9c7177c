"""From the bytes of a manifest to checked entries."""
