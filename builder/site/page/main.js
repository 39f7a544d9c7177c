/** @file Starts the page, and shows whatever its address asks for. */

/** @import { Place } from "./address.js" */
/** @import { Species } from "./types.js" */
import { addressOf, currentPlace } from "./address.js";
import { ask } from "./ask.js";
import { changesView } from "./changes_view.js";
import { citation } from "./citation.js";
import { collectionsView } from "./collections_view.js";
import { byId } from "./dom.js";
import { Failure } from "./failure.js";
import * as fields from "./form.js";
import { resultsView } from "./results_view.js";
import { showSet } from "./set_dialog.js";
import { announce, failureView, loadingView } from "./states.js";

const USUAL_SPECIES = "9606";
/** Browsers refuse longer addresses. */
const LONGEST_ADDRESS = 1_000_000;

const output = byId("output", HTMLElement);
const welcome = byId("welcome", HTMLTemplateElement);
/** Aborted when another place is asked for, so that a slow answer cannot replace a newer one. */
let showing = new AbortController();
/** The address of what the output shows, whichever set is open over it. */
let shownAddress = "";

/** Shows the place in the address. */
async function show() {
  showing.abort();
  showing = new AbortController();
  const outdated = showing.signal;
  shownAddress = addressUnderSet();
  void showOpenSet();
  output.setAttribute("aria-busy", "true");
  output.replaceChildren(loadingView("Loading gene sets…"));
  announce("Loading");
  const view = await viewOf(currentPlace(), outdated).catch((error) => failureView(error, retry));
  if (outdated.aborted) return;
  output.replaceChildren(view);
  output.setAttribute("aria-busy", "false");
  announce(output.querySelector("h2")?.textContent ?? "");
}

function addressUnderSet() {
  return addressOf({ ...currentPlace(), set: null });
}

async function showOpenSet() {
  // If the catalogue cannot be had, show() says so.
  const catalogue = await ask("catalogue").catch(() => null);
  if (!catalogue) return;
  const { view, set, ...question } = withSpecies(currentPlace(), catalogue.species);
  showSet(question, set);
}

function retry() {
  void show();
  focusOutput();
}

/**
 * @param {Place} asked
 * @param {AbortSignal} outdated
 */
async function viewOf(asked, outdated) {
  const catalogue = await ask("catalogue");
  outdated.throwIfAborted();
  const place = { ...withSpecies(asked, catalogue.species), set: null };
  document.title = catalogue.title;
  byId("title", HTMLElement).textContent = catalogue.title;
  byId("citation", HTMLElement).textContent = `Cite as: ${citation(catalogue)}`;
  fields.offerSpecies(catalogue.species, place.species);
  byId("changes-tab", HTMLElement).hidden = catalogue.changes === null;
  showTabs(place);
  const [view] = await Promise.all([
    contentOf(place),
    fields.offerCollections(place.collections, outdated),
  ]);
  return view;
}

/** @param {Place} place */
function contentOf({ view, set, ...question }) {
  if (view === "collections") return collectionsView(question.species);
  if (view === "changes") return changesView();
  const { genes, text, collections, minSize, maxSize } = question;
  if (genes || text || collections.length || minSize || maxSize) return resultsView(question);
  return welcome.content.cloneNode(true);
}

/**
 * Gives a place without a species the usual one, or else the first.
 * @param {Place} place
 * @param {Species[]} species
 */
function withSpecies(place, species) {
  const usual = species.find(({ taxid }) => taxid === USUAL_SPECIES) ?? species[0];
  return { ...place, species: place.species || usual.taxid };
}

/** @param {Place} place */
function showTabs(place) {
  const shown = ["collections", "changes"].includes(place.view) ? place.view : "";
  for (const view of ["", "collections", "changes"]) {
    const tab = byId(`${view || "search"}-tab`, HTMLAnchorElement);
    tab.href = addressOf({ ...place, view });
    tab.setAttribute("aria-current", view === shown ? "page" : "false");
  }
  document.body.classList.toggle("browsing", shown !== "");
  fields.form.hidden = shown === "changes";
}

/** @param {string} address */
function go(address) {
  if (address.length > LONGEST_ADDRESS) {
    const message = "This is too much text for a search. Paste only the column with the genes.";
    return output.replaceChildren(failureView(new Failure(message, "edit"), retry));
  }
  if (address !== location.href) history.pushState(null, "", address);
  return show();
}

/** Moves on to the output, which on a phone lies below the form. */
function focusOutput() {
  output.focus({ preventScroll: true });
  const { top } = output.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) output.scrollIntoView();
}

async function tryExample() {
  // If the catalogue cannot be had, show() says so.
  const catalogue = await ask("catalogue").catch(() => null);
  const species = fields.speciesField.value;
  const example = catalogue?.species.find(({ taxid }) => taxid === species)?.example ?? [];
  fields.fill({ genes: example.join(", ") });
  fields.form.requestSubmit();
}

/** @param {MouseEvent} event */
function followClick(event) {
  if (!(event.target instanceof Element)) return;
  if (event.target.closest("[data-example]")) void tryExample();
  const link = event.target.closest("a[data-place]");
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!(link instanceof HTMLAnchorElement) || opensElsewhere) return;
  event.preventDefault();
  const isInOutput = output.contains(link);
  void go(link.href);
  if (isInOutput) {
    fields.fill(currentPlace());
    focusOutput();
  }
}

function showAddress() {
  fields.fill(currentPlace());
  void show();
}

fields.form.addEventListener("submit", (event) => {
  event.preventDefault();
  void go(addressOf(fields.askedInForm()));
  focusOutput();
});
fields.speciesField.addEventListener("change", () => {
  void go(addressOf({ ...fields.askedInForm(), collections: [], view: currentPlace().view }));
});
document.addEventListener("click", followClick);
addEventListener("popstate", () => {
  if (addressUnderSet() === shownAddress) void showOpenSet();
  else showAddress();
});
showAddress();
if (currentPlace().genes || currentPlace().text) focusOutput();
