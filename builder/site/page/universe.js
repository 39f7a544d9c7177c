/** @file Chooses the genes that a list is drawn from, as builder/query/universe.py does. */

/** @import { Database } from "./database.js" */
/** @import { Collection } from "./types.js" */
import { Failure } from "./failure.js";

const CODING = "protein-coding";
/** A type is kept if the list's commonest type has at most this many times its genes. */
const RAREST_SHARE = 5;

/**
 * @typedef {object} Universe
 * @property {string} kind "own", "coding", "noncoding", "collection" or "database".
 * @property {Set<number>} genes
 * @property {number[] | null} sizes Of every set within it. Null if it holds each set whole.
 * @property {string[]} [types] With "noncoding", the types of its genes.
 * @property {Map<Collection, Set<number>>} [parts] With "collection", each one's own genes.
 */

/**
 * Returns the user's own background as a universe.
 * @param {Database} database
 * @param {Set<number>} genes
 * @returns {Promise<Universe>}
 */
export async function ownUniverse(database, genes) {
  return { kind: "own", genes, sizes: await database.sizesWithin(genes) };
}

/**
 * Returns the universe of this kind, or with "" the one that suits the asked genes.
 * @param {Database} database
 * @param {string} kind
 * @param {number[]} asked
 * @param {Collection[]} collections
 * @returns {Promise<Universe>}
 */
export async function namedUniverse(database, kind, asked, collections) {
  if (!["", "coding", "collection", "database"].includes(kind)) {
    throw new Failure(`There is no universe called “${kind}”. Choose another.`, "edit");
  }
  if (kind === "collection") return ofCollections(database, collections);
  if (kind === "coding" && !database.hasGeneTypes) {
    const message = "This database does not say which genes code for proteins.";
    throw new Failure(`${message} Choose another universe.`, "edit");
  }
  if (kind === "database" || !database.hasGeneTypes) {
    return { kind: "database", genes: await database.genesInSets(), sizes: null };
  }
  const typeOf = (await database.geneTypes()).map((types) =>
    types.includes(CODING) ? CODING : types[0] || "unknown",
  );
  const types = kind === "coding" ? [CODING] : typesThatSuit(asked.map((gene) => typeOf[gene]));
  const genes = new Set([...typeOf.keys()].filter((gene) => types.includes(typeOf[gene])));
  if (types[0] === CODING) return { kind: "coding", genes, sizes: await database.codingSizes() };
  return { kind: "noncoding", genes, types, sizes: await database.sizesWithin(genes) };
}

/**
 * Returns the protein-coding type, or the list's main ones if it is mostly of other genes.
 * @param {string[]} askedTypes One for each gene.
 */
function typesThatSuit(askedTypes) {
  const others = askedTypes.filter((type) => type !== CODING);
  if (2 * others.length <= askedTypes.length) return [CODING];
  const types = [...new Set(others)];
  const counts = types.map((type) => others.filter((other) => other === type).length);
  return types.filter((_, at) => RAREST_SHARE * counts[at] >= Math.max(...counts)).sort();
}

/**
 * @param {Database} database
 * @param {Collection[]} collections
 */
async function ofCollections(database, collections) {
  /** @type {Map<Collection, Set<number>>} */
  const parts = new Map();
  for (const collection of collections) parts.set(collection, await database.genesOf(collection));
  const genes = new Set([...parts.values()].flatMap((part) => [...part]));
  return { kind: "collection", genes, parts, sizes: null };
}
