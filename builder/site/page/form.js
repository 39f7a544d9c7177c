/** @file Reads and fills the search form. */

/** @import { Question, Species } from "./types.js" */
import { ask } from "./ask.js";
import { byId, element } from "./dom.js";

export const form = byId("search", HTMLFormElement);
export const speciesField = byId("species", HTMLSelectElement);
const genesField = byId("genes", HTMLTextAreaElement);
const textField = byId("text", HTMLInputElement);
const options = byId("options", HTMLDetailsElement);
const collectionsField = byId("collections", HTMLElement);
const minField = byId("min-size", HTMLInputElement);
const maxField = byId("max-size", HTMLInputElement);
const universeField = byId("universe", HTMLSelectElement);
const backgroundField = byId("background", HTMLTextAreaElement);

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});

/**
 * Returns what the form asks.
 * @returns {Question}
 */
export function askedInForm() {
  const boxes = [...collectionsField.querySelectorAll("input")];
  return {
    species: speciesField.value,
    genes: genesField.value.trimEnd(),
    text: textField.value.trim(),
    collections: boxes.filter((box) => box.checked).map((box) => box.value),
    minSize: minField.value,
    maxSize: maxField.value,
    universe: universeField.value,
    background: universeField.value === "own" ? backgroundField.value : "",
  };
}

/**
 * Puts a question into the form, all but its species. Options that it sets are unfolded.
 * @param {Partial<Question>} question
 */
export function fill({ genes, text, collections, minSize, maxSize, universe, background }) {
  genesField.value = genes ?? "";
  textField.value = text ?? "";
  minField.value = minSize ?? "";
  maxField.value = maxSize ?? "";
  universeField.value = universe ?? "";
  backgroundField.value = background ?? "";
  for (const box of collectionsField.querySelectorAll("input")) {
    box.checked = collections?.includes(box.value) ?? false;
  }
  if (collections?.length || minSize || maxSize || universe) options.open = true;
}

/** Leads to the field for the user's own background. */
export function askForBackground() {
  options.open = true;
  universeField.value = "own";
  backgroundField.focus();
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
 * Offers the collections of the form's species, with some of them ticked.
 * @param {string[]} chosen
 * @param {AbortSignal} outdated
 */
export async function offerCollections(chosen, outdated) {
  const collections = await ask("collections", speciesField.value);
  if (outdated.aborted) return;
  const choices = collections.map(({ title }) => {
    const box = element("input", { type: "checkbox", value: title });
    box.checked = chosen.includes(title);
    return element("label", {}, box, title);
  });
  collectionsField.replaceChildren(...choices);
}
