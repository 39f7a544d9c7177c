/** @file Starts the page, and shows whatever its address asks for. */

/** @import { Place } from "./address.js" */
/** @import { Species } from "./types.js" */
import { addressOf, currentPlace } from "./address.js";
import { ask } from "./ask.js";
import { collectionsView } from "./collections_view.js";
import { byId } from "./dom.js";
import * as fields from "./form.js";
import { resultsView } from "./results_view.js";
import { closeSet } from "./set_dialog.js";
import { announce, failureView, loadingView } from "./states.js";

const USUAL_SPECIES = "9606";

const output = byId("output", HTMLElement);
const welcome = byId("welcome", HTMLTemplateElement);
/** Aborted when another place is asked for, so that a slow answer cannot replace a newer one. */
let showing = new AbortController();

/** Shows the place in the address. */
async function show() {
  showing.abort();
  showing = new AbortController();
  const outdated = showing.signal;
  closeSet();
  output.setAttribute("aria-busy", "true");
  output.replaceChildren(loadingView("Loading gene sets…"));
  announce("Loading");
  const view = await viewOf(currentPlace(), outdated).catch((error) => failureView(error, retry));
  if (outdated.aborted) return;
  output.replaceChildren(view);
  output.setAttribute("aria-busy", "false");
  announce(output.querySelector("h2")?.textContent ?? "");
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
  const place = { ...asked, species: asked.species || usualSpecies(catalogue.species) };
  document.title = catalogue.title;
  byId("title", HTMLElement).textContent = catalogue.title;
  fields.offerSpecies(catalogue.species, place.species);
  showTabs(place);
  const [view] = await Promise.all([
    contentOf(place),
    fields.offerCollections(place.collection, outdated),
  ]);
  return view;
}

/** @param {Place} place */
function contentOf({ view, ...question }) {
  if (view === "collections") return collectionsView(question.species);
  if (question.genes || question.text || question.collection) return resultsView(question);
  return welcome.content.cloneNode(true);
}

/** @param {Species[]} species */
function usualSpecies(species) {
  return (species.find(({ taxid }) => taxid === USUAL_SPECIES) ?? species[0]).taxid;
}

/** @param {Place} place */
function showTabs(place) {
  const isBrowsing = place.view === "collections";
  const search = byId("search-tab", HTMLAnchorElement);
  const collections = byId("collections-tab", HTMLAnchorElement);
  search.href = addressOf({ ...place, view: "" });
  search.setAttribute("aria-current", isBrowsing ? "false" : "page");
  collections.href = addressOf({ ...place, view: "collections" });
  collections.setAttribute("aria-current", isBrowsing ? "page" : "false");
  document.body.classList.toggle("browsing", isBrowsing);
}

/** @param {string} address */
function go(address) {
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
  fields.fillTexts({ species, genes: example.join(", "), text: "", collection: "" });
  fields.collectionField.value = "";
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
    fields.fillTexts(currentPlace());
    focusOutput();
  }
}

function showAddress() {
  fields.fillTexts(currentPlace());
  void show();
}

fields.form.addEventListener("submit", (event) => {
  event.preventDefault();
  void go(addressOf(fields.askedInForm()));
  focusOutput();
});
fields.speciesField.addEventListener("change", () => {
  void go(addressOf({ ...fields.askedInForm(), collection: "", view: currentPlace().view }));
});
fields.collectionField.addEventListener("change", () => go(addressOf(fields.askedInForm())));
document.addEventListener("click", followClick);
addEventListener("popstate", showAddress);
showAddress();
if (currentPlace().genes || currentPlace().text) focusOutput();
