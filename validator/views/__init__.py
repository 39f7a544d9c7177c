"""Views: parts of a feedstock, described by BLAST alias files."""
