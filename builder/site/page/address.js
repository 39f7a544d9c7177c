/** @file Keeps the search in the page's address. */

/** @import { Question } from "./types.js" */

/** @typedef {Question & {view: string}} Place A search, or with `view` the list of collections. */

const FIELDS = /** @type {const} */ (["species", "genes", "text", "collection", "view"]);
/** Hosts refuse addresses of about 8,000 characters, but are never sent what follows a #. */
const LONGEST_QUERY = 6000;

/**
 * Reads the address.
 * @returns {Place}
 */
export function currentPlace() {
  const query = location.hash.includes("=") ? location.hash : location.search;
  const values = new URLSearchParams(query.slice(1));
  const [species, genes, text, collection, view] = FIELDS.map((name) => values.get(name) ?? "");
  return { species, genes: joined(genes.trim(), ", "), text: text.trim(), collection, view };
}

/**
 * Returns the address of a place.
 * @param {Partial<Place>} place
 */
export function addressOf(place) {
  const values = new URLSearchParams();
  for (const name of FIELDS) {
    const value = place[name];
    if (value) values.set(name, name === "genes" ? joined(value, ",") : value);
  }
  const query = values.toString().replaceAll("%2C", ",");
  const address = new URL(location.href);
  address.search = query.length > LONGEST_QUERY ? "" : query;
  address.hash = query.length > LONGEST_QUERY ? query : "";
  return address.href;
}

/**
 * Joins plain identifiers anew. Other lists stay, as a comma could make a number a weight.
 * @param {string} genes
 * @param {string} separator
 */
function joined(genes, separator) {
  const words = genes
    .split(/[\n,]/)
    .map((word) => word.trim())
    .filter(Boolean);
  const isPlain = words.every((word) => /^(?:[A-Za-z][\w.-]*|\d+)$/.test(word));
  return isPlain ? words.join(separator) : genes;
}
