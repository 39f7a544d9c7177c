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
const putBack = byId("put-back", HTMLButtonElement);
const sizeFault = element(
  "p",
  { class: "note warning", role: "alert" },
  "A size must be a whole number, 0 or more. Leave it empty for no limit.",
);

// A browser cannot point at a field that is folded away, and would refuse in silence.
for (const field of [minField, maxField]) {
  field.addEventListener("invalid", () => {
    options.open = true;
    field.closest(".sizes")?.after(sizeFault);
  });
  field.addEventListener("input", () => sizeFault.remove());
}

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit();
});

/**
 * Returns all that the form holds.
 * @returns {Question}
 */
export function typed() {
  return {
    species: speciesField.value,
    genes: genesField.value,
    text: textField.value,
    collections: boxes().flatMap((box) => (box.checked ? box.value : [])),
    minSize: minField.value,
    maxSize: maxField.value,
    universe: universeField.value,
    background: backgroundField.value,
  };
}

/**
 * Returns what the form asks.
 * @returns {Question}
 */
export function askedInForm() {
  const { genes, text, background, ...rest } = typed();
  const used = rest.universe === "own" ? background : "";
  return { ...rest, genes: genes.trimEnd(), text: text.trim(), background: used };
}

/**
 * Puts a question into the form. Options that it sets are unfolded. Its species and collections
 * are added if they are not on offer yet, so that the form keeps them if the offer never loads.
 * @param {Partial<Question>} question
 */
export function fill(question) {
  const { species, genes, text, collections = [], minSize, maxSize, universe } = question;
  if (species && species !== speciesField.value) {
    speciesField.value = species;
    if (!speciesField.value) speciesField.add(new Option(species, species, false, true));
    dropCollections();
  }
  genesField.value = genes ?? "";
  textField.value = text ?? "";
  minField.value = minSize ?? "";
  maxField.value = maxSize ?? "";
  universeField.value = universe ?? "";
  backgroundField.value = question.background ?? "";
  showCollections([...boxes().map((box) => box.value), ...collections], collections);
  sizeFault.remove();
  putBack.hidden = true;
  if (collections.length || minSize || maxSize || universe) options.open = true;
}

/**
 * Leaves only these genes in the form, and offers to put back what it held.
 * @param {string} genes
 */
export function fillExample(genes) {
  const [before, wasOffered] = [typed(), !putBack.hidden];
  fill({ genes });
  const isChanged = JSON.stringify(before) !== JSON.stringify(typed());
  const isLost = isChanged && Boolean(before.genes || before.text || before.background);
  putBack.hidden = !isLost && !wasOffered;
  if (!isLost) return;
  putBack.onclick = () => {
    const isSameSpecies = before.species === speciesField.value;
    fill({ ...before, species: "", collections: isSameSpecies ? before.collections : [] });
    genesField.focus();
  };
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
 * Offers the collections of the form's species. Those that are ticked stay so.
 * @param {AbortSignal} outdated
 */
export async function offerCollections(outdated) {
  const titles = (await ask("collections", speciesField.value)).map(({ title }) => title);
  if (!outdated.aborted) showCollections(titles, typed().collections);
}

/** Takes away the collections, which were those of another species. */
export function dropCollections() {
  showCollections([], []);
}

/**
 * @param {string[]} titles
 * @param {string[]} ticked
 */
function showCollections(titles, ticked) {
  const choices = [...new Set(titles)].map((title) => {
    const box = element("input", { type: "checkbox", value: title });
    box.checked = ticked.includes(title);
    return element("label", {}, box, title);
  });
  collectionsField.replaceChildren(...choices);
}

function boxes() {
  return [...collectionsField.querySelectorAll("input")];
}
