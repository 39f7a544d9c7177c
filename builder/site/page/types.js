/** @file The shapes of the data that pass between `feedstock site`, the worker and the page. */

/**
 * @typedef {object} Catalogue The contents of site.json.
 * @property {string} page The version of the scripts that it was written for.
 * @property {string} title
 * @property {string} release Its name, or "" if the site was given none.
 * @property {string} checksum Of the data, which tells releases without a name apart.
 * @property {number | null} changes The checksum of changes.json, if the site has one.
 * @property {Species[]} species
 * @property {Spellings} spellings
 */

/**
 * @typedef {object} Changes The contents of changes.json.
 * @property {string} since The earlier release's name, or "" if that is not known.
 * @property {string[]} newGeneFiles The names of the species whose gene files changed.
 * @property {number} total The number of changed collections, of which not all may be listed.
 * @property {ChangedCollection[]} collections
 */

/**
 * @typedef {object} ChangedCollection
 * @property {string} title
 * @property {string} species
 * @property {string} speciesName
 * @property {boolean} isRemoved
 * @property {string} extent How much changed, and why.
 * @property {string[]} details A line for each field and set.
 */

/**
 * @typedef {object} Species
 * @property {string} taxid
 * @property {string} name
 * @property {boolean} hasIdsAsSymbols Whether a symbol is also the ID of some gene.
 * @property {string[]} example Some genes that share a set.
 * @property {Record<string, string>} licenses By title, for the collections that state one.
 * @property {Record<string, number>} checksums The CRC-32 of each whole file, once unpacked.
 * @property {Record<string, {blockSize: number, packedSize: number}>} tables
 */

/**
 * @typedef {object} Spellings The patterns of validator/gmt/spellings.py, in Python's syntax.
 * @property {Record<string, {kind: string, pattern: string, replacement: string}[]>} rewrites
 * @property {string} date
 * @property {string} missingValue
 * @property {Record<string, string>} otherKinds Identifiers that are not read, by what they are called.
 * @property {string} shorthand
 * @property {string} joiner
 */

/**
 * @typedef {object} Question A search. An empty text sets no condition.
 * @property {string} species
 * @property {string} genes
 * @property {string} text
 * @property {string[]} collections Their titles. None stands for all.
 * @property {string} minSize
 * @property {string} maxSize
 * @property {string} universe "own", "coding", "collection", "database", or "" to suit the genes.
 * @property {string} background The genes of the universe "own".
 */

/**
 * @typedef {object} SetName How an address names a set. Only the name is needed.
 * @property {string} name
 * @property {string} collection Its title.
 * @property {string} mark A checksum of its description and size, which tells namesakes apart.
 * @property {number} number
 * @property {string} edition That of the data in which it had this number.
 */

/**
 * @typedef {object} Collection
 * @property {string} title
 * @property {string} description
 * @property {string} maintainer
 * @property {string} source
 * @property {string} license An SPDX expression, or "".
 * @property {string} edition A checksum of its species' data, which fix the numbers of the sets.
 * @property {number} first The number of its first set.
 * @property {number} sets How many it has.
 */

/** @typedef {Collection & {smallest: number, median: number, largest: number}} SizedCollection */

/**
 * @typedef {object} Enrichment
 * @property {string[]} hits The asked genes that the set holds.
 * @property {number} logP The natural log of the p-value, which cannot round to zero.
 * @property {number} fdr
 * @property {number} fold The overlap over that expected by chance, within the universe.
 * @property {number | null} sizeInUniverse Null if the universe holds each set whole.
 */

/** @typedef {{number: number, enrichment: Enrichment | null}} RankedSet */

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
 * @property {ListReport} list
 * @property {ListReport | null} background
 * @property {{kind: string, size: number, types: string[], parts: {title: string, size: number}[]}} universe
 * @property {number} tested How many distinct genes are in the universe.
 * @property {string[]} outside Those that are not.
 * @property {number} significant How many sets are.
 */

/**
 * @typedef {object} ListReport How a text was read as genes.
 * @property {string[]} unknown
 * @property {Respelling[]} respellings
 * @property {Respelling[]} candidates The genes that an unknown text may be a synonym of.
 * @property {string[]} notes Sentences on what was skipped. Some start with "Warning: ".
 */

/** @typedef {{text: string, genes: string[], outdated?: boolean}} Respelling */

/**
 * @typedef {object} Answer
 * @property {(FoundSet & {similar: number})[]} sets Some rows, with how many sets each has folded.
 * @property {number} total How many sets fit.
 * @property {number} searched How many sets meet the conditions other than the genes.
 * @property {GeneReport | null} genes
 */

export {};
