/** @file Reads and fills the search form. */

/** @import { Question, Species } from "./types.js" */
import { ask } from "./ask.js";
import { byId } from "./dom.js";

export const form = byId("search", HTMLFormElement);
export const speciesField = byId("species", HTMLSelectElement);
export const collectionField = byId("collection", HTMLSelectElement);
const genesField = byId("genes", HTMLTextAreaElement);
const textField = byId("text", HTMLInputElement);

genesField.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

/**
 * Returns what the form asks.
 * @returns {Question}
 */
export function askedInForm() {
  return {
    species: speciesField.value,
    genes: genesField.value.trim(),
    text: textField.value.trim(),
    collection: collectionField.value,
  };
}

/**
 * Puts a question's genes and words into the form.
 * @param {Question} question
 */
export function fillTexts({ genes, text }) {
  genesField.value = genes;
  textField.value = text;
}

/**
 * Offers the species, with one of them chosen.
 * @param {Species[]} species
 * @param {string} chosen
 */
export function offerSpecies(species, chosen) {
  speciesField.replaceChildren(
    ...species.map(({ taxid, name }) => new Option(name, taxid, false, taxid === chosen)),
  );
}

/**
 * Offers the collections of the form's species, with one of them chosen.
 * @param {string} chosen
 * @param {AbortSignal} outdated
 */
export async function offerCollections(chosen, outdated) {
  const collections = await ask("collections", speciesField.value);
  if (outdated.aborted) return;
  collectionField.replaceChildren(
    new Option("All collections", ""),
    ...collections.map(({ title }) => new Option(title, title, false, title === chosen)),
  );
}
