"""Makes a species' gene files from public annotation."""
