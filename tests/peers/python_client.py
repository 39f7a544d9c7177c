"""Asks gesel's own Python client. usage: python_client.py SPECIES GENES WORDS, the last two joined by commas."""

import json
import sys

import gesel

species, asked, words = sys.argv[1], sys.argv[2].split(","), filter(None, sys.argv[3].split(","))
symbols = gesel.fetch_all_genes(species)["symbol"]
numbers = list(range(len(gesel.fetch_set_sizes(species))))
details = gesel.fetch_some_sets(species, numbers)
members = gesel.fetch_genes_for_some_sets(species, numbers)
genes = [gene for found in gesel.search_genes(species, asked) for gene in found]
overlaps, _ = gesel.find_overlapping_sets(species, genes)
answer = {
    "sets": [
        [details["name"][n], details["description"][n], sorted(symbols[g][0] for g in members[n])] for n in numbers
    ],
    "sizes": list(details["size"]),
    "collections": list(gesel.fetch_all_collections(species)["title"]),
    "genes": [symbols[gene][0] for gene in genes],
    "overlaps": {details["name"][n]: count for n, count in zip(overlaps["set"], overlaps["count"], strict=True)},
    # The client fails on a word that one of the two token files lacks, so only descriptions are searched.
    "words": {w: sorted(details["name"][n] for n in gesel.search_set_text(species, w, use_name=False)) for w in words},
}
print(json.dumps(answer))
