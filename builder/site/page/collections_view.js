/** @file Shows the collections of a species. */

/** @import { SizedCollection } from "./types.js" */
import { addressOf } from "./address.js";
import { ask } from "./ask.js";
import { element, sourceLink } from "./dom.js";
import { count, grouped } from "./numbers.js";

/**
 * Makes the list of collections.
 * @param {string} species
 */
export async function collectionsView(species) {
  const collections = await ask("sizedCollections", species);
  const sets = collections.reduce((sum, collection) => sum + collection.sets, 0);
  const summary = element(
    "div",
    {},
    element("h2", {}, count(collections.length, "collection")),
    element("p", {}, `${count(sets, "set")} in all. Choose a collection to see its sets.`),
  );
  const cards = element("div", { class: "collections" });
  for (const collection of collections) cards.append(card(species, collection));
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
 * @param {string} species
 * @param {SizedCollection} collection
 */
function card(species, collection) {
  const { title, smallest, median, largest } = collection;
  const href = addressOf({ species, collection: title });
  const facts = {
    Sets: grouped(collection.sets),
    Sizes: `${grouped(smallest)} to ${count(largest, "gene")}, median ${grouped(median)}`,
    Maintainer: collection.maintainer,
    Source: sourceLink(collection.source),
  };
  return element(
    "article",
    { class: "card stack" },
    element("h3", {}, element("a", { href, "data-place": "" }, title)),
    element("p", {}, collection.description),
    factsView(facts),
  );
}
