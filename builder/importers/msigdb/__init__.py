"""Makes collections from the Molecular Signatures Database (MSigDB)."""
