/** @file Writes a collection as `feedstock export gmt` does. */

/** @import { Database } from "./database.js" */
/** @import { Collection } from "./types.js" */
import { setsOf } from "./database.js";

/**
 * Returns a line for each set, with the first symbol of each gene that has one.
 * @param {Database} database
 * @param {Collection} collection
 */
export async function asGmt(database, collection) {
  const numbers = setsOf(collection);
  const [sets, members, genes] = await Promise.all([
    database.details(numbers),
    database.members(numbers),
    database.genes(),
  ]);
  // A species without any symbols has only its IDs to go by.
  const hasSymbols = genes.symbols.some(Boolean);
  const labels = genes.symbols.map((symbol, gene) => (hasSymbols ? symbol : genes.label(gene)));
  const given = sets.map(({ name }) => name);
  const names = distinctNames(given, collection.title);
  return sets.map(({ description }, at) => {
    const named = new Set(members[at].map((gene) => labels[gene]).filter(Boolean));
    return `${[names[at], description, ...named].join("\t")}\n`;
  });
}

/**
 * Adds the title, and if need be a number, to names that several sets share.
 * @param {string[]} names
 * @param {string} title
 */
function distinctNames(names, title) {
  const [taken, shared] = [new Set(), new Set()];
  for (const name of names) (taken.has(name) ? shared : taken).add(name);
  return names.map((name) => {
    if (!shared.has(name)) return name;
    let distinct = `${name} (${title})`;
    for (let number = 2; taken.has(distinct); number++) distinct = `${name} (${title}, ${number})`;
    taken.add(distinct);
    return distinct;
  });
}
