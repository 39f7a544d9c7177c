"""EMBOSS's EMBLCD: a flat file with sorted, fixed-width indexes that can be searched where they lie."""
