/** @file Keeps the search, and the set that is open, in the page's address. */

/** @import { Question, SetName } from "./types.js" */
import { longForm, shortForm } from "./long_texts.js";
import { looksLikeGeneHeading } from "./pasted.js";

/**
 * @typedef {Question & {view: string, set: SetName | null}} Place A search, or with `view` the list
 * of collections or of changes. A set may be open over any.
 */

/** Hosts refuse addresses of about 8,000 characters, but are never sent what follows a #. */
const LONGEST_QUERY = 6000;

/**
 * Reads the address.
 * @returns {Place}
 */
export function currentPlace() {
  const query = location.hash.includes("=") ? location.hash : location.search;
  const values = new URLSearchParams(query.slice(1));
  /** @param {string} name */
  const get = (name) => values.get(name) ?? "";
  const set = {
    name: get("set"),
    collection: get("of"),
    mark: get("mark"),
    number: Number.parseInt(get("n"), 10),
    edition: get("in"),
  };
  return {
    species: get("species"),
    genes: joined(longForm(get("genes")), ", "),
    text: get("text").trim(),
    collections: values.getAll("collection").filter(Boolean),
    minSize: get("min"),
    maxSize: get("max"),
    universe: get("background") ? "own" : get("universe"),
    background: joined(longForm(get("background")), ", "),
    view: get("view"),
    set: set.name ? set : null,
  };
}

/**
 * Returns the address of a place.
 * @param {Partial<Place>} place
 */
export function addressOf(place) {
  const values = new URLSearchParams();
  /** @type {(name: string, value?: string) => void} */
  const add = (name, value) => {
    if (value) values.append(name, value);
  };
  add("species", place.species);
  add("genes", shortForm(joined(place.genes ?? "", ",")));
  add("text", place.text);
  for (const title of place.collections ?? []) add("collection", title);
  add("min", place.minSize);
  add("max", place.maxSize);
  add("universe", place.universe);
  add("background", shortForm(joined(place.background ?? "", ",")));
  add("view", place.view);
  add("set", place.set?.name);
  add("of", place.set?.collection);
  add("mark", place.set?.mark);
  add("n", place.set?.number.toString());
  add("in", place.set?.edition);
  const query = values.toString().replaceAll("%2C", ",");
  const address = new URL(location.href);
  address.search = query.length > LONGEST_QUERY ? "" : query;
  address.hash = query.length > LONGEST_QUERY ? query : "";
  return address.href;
}

/**
 * Joins a plain row or column of identifiers anew. Any other text stays, as its lines and commas
 * tell genes from headings, row numbers and weights.
 * @param {string} genes
 * @param {string} separator
 */
function joined(genes, separator) {
  const words = genes
    .split(genes.trim().includes("\n") ? "\n" : ",")
    .map((word) => word.trim())
    .filter(Boolean);
  const isPlain = [/^[A-Za-z][\w.-]*$/, /^\d+$/].some((kind) =>
    words.every((one) => kind.test(one)),
  );
  return isPlain && !looksLikeGeneHeading(words[0] ?? "") ? words.join(separator) : genes.trimEnd();
}
