/** @file The shapes of the data that pass between `feedstock site`, the worker and the page. */

/**
 * @typedef {object} Catalogue The contents of site.json.
 * @property {string} page The version of the scripts that it was written for.
 * @property {string} title
 * @property {Species[]} species
 * @property {Spellings} spellings
 */

/**
 * @typedef {object} Species
 * @property {string} taxid
 * @property {string} name
 * @property {string[]} example Some genes that share a set.
 * @property {Record<string, number>} checksums The CRC-32 of each whole file, once unpacked.
 * @property {Record<string, {blockSize: number, packedSize: number}>} tables
 */

/**
 * @typedef {object} Spellings The patterns of validator/gmt/spellings.py, in Python's syntax.
 * @property {Record<string, {kind: string, pattern: string, replacement: string}[]>} rewrites
 * @property {string} date
 * @property {string} missingValue
 * @property {string} shorthand
 * @property {string} joiner
 */

/**
 * @typedef {object} Question A search. An empty text sets no condition.
 * @property {string} species
 * @property {string} genes
 * @property {string} text
 * @property {string} collection Its title.
 */

/**
 * @typedef {object} Collection
 * @property {string} title
 * @property {string} description
 * @property {string} maintainer
 * @property {string} source
 * @property {number} first The number of its first set.
 * @property {number} sets How many it has.
 */

/** @typedef {Collection & {smallest: number, median: number, largest: number}} SizedCollection */

/**
 * @typedef {object} Enrichment
 * @property {string[]} hits The asked genes that the set holds.
 * @property {number} logP The natural log of the p-value, which cannot round to zero.
 * @property {number} fdr
 */

/**
 * @typedef {object} FoundSet
 * @property {number} number Its line in sets.tsv, from 0.
 * @property {string} name
 * @property {string} description
 * @property {Collection} collection
 * @property {number} size
 * @property {Enrichment | null} enrichment Null if no genes were asked for.
 */

/**
 * @typedef {object} GeneReport What became of the asked genes.
 * @property {number} tested How many distinct genes are in some set.
 * @property {number} universe
 * @property {string[]} unknown
 * @property {string[]} inNoSet
 * @property {Respelling[]} respellings
 */

/** @typedef {{text: string, genes: string[]}} Respelling */

/**
 * @typedef {object} Answer
 * @property {FoundSet[]} sets The part that was asked for.
 * @property {number} total How many sets fit.
 * @property {number} searched How many sets meet the conditions other than the genes.
 * @property {GeneReport | null} genes
 */

export {};
