/** @file Shows the collections of a species. */

/** @import { Catalogue, SizedCollection } from "./types.js" */
import { addressOf } from "./address.js";
import { ask } from "./ask.js";
import { credits } from "./citation.js";
import { element, save } from "./dom.js";
import { count, grouped } from "./numbers.js";
import { workButton } from "./states.js";

/**
 * Makes the list of collections.
 * @param {string} species
 */
export async function collectionsView(species) {
  const collections = await ask("sizedCollections", species);
  const catalogue = await ask("catalogue");
  const sets = collections.reduce((sum, collection) => sum + collection.sets, 0);
  const summary = element(
    "div",
    {},
    element("h2", {}, count(collections.length, "collection")),
    element("p", {}, `${count(sets, "set")} in all. Choose a collection to see its sets.`),
  );
  const cards = element("div", { class: "collections" });
  for (const collection of collections) cards.append(card(catalogue, species, collection));
  return element("div", { class: "stack" }, element("div", { class: "summary" }, summary), cards);
}

/**
 * Makes a list of named facts.
 * @param {Record<string, Node | string>} facts
 */
export function factsView(facts) {
  const list = element("dl");
  for (const [name, value] of Object.entries(facts)) {
    list.append(element("dt", {}, name), element("dd", {}, value));
  }
  return list;
}

/**
 * @param {Catalogue} catalogue
 * @param {string} species
 * @param {SizedCollection} collection
 */
function card(catalogue, species, collection) {
  const { title, smallest, median, largest } = collection;
  const href = addressOf({ species, collections: [title] });
  const facts = {
    Sets: grouped(collection.sets),
    Sizes: `${grouped(smallest)} to ${count(largest, "gene")}, median ${grouped(median)}`,
    ...credits(catalogue, species, collection),
  };
  const status = element("div");
  const download = workButton("Download GMT", status, async () => {
    const stem = title.replace(/[^\p{L}\p{N}]+/gu, "-");
    save(await ask("collectionFile", species, title), `${species}-${stem}.gmt`);
  });
  return element(
    "article",
    { class: "card stack" },
    element("h3", {}, element("a", { href, "data-place": "" }, title)),
    element("p", {}, collection.description),
    factsView(facts),
    download,
    status,
  );
}
