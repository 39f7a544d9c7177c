"""What a build takes from the previous release: unchanged sets, and those whose link is dead."""
