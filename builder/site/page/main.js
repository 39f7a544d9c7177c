/** @file Starts the page, and shows whatever its address asks for. */

/** @import { Place } from "./address.js" */
/** @import { Question, Species } from "./types.js" */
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
const PLACES_KEPT = 20;

const output = byId("output", HTMLElement);
const welcome = byId("welcome", HTMLTemplateElement);
/** Aborted when another place is asked for, so that a slow answer cannot replace a newer one. */
let showing = new AbortController();
/** The address of what the output shows, whichever set is open over it. */
let shownAddress = "";

/** @type {Node[] | null} What the output shows, unless it is loading or has failed. */
let shownView = null;

/** @typedef {{draft: Question | null, view: Node[] | null, scroll: number}} Left */
/** @type {Map<string, Left>} How the latest places were left, by address, for Back and Forward. */
const left = new Map();

/** @param {Question | null} draft What the form holds, unless the next place is made of that. */
function leave(draft) {
  left.delete(shownAddress);
  left.set(shownAddress, { draft, view: shownView, scroll: scrollY });
  if (left.size > PLACES_KEPT) left.delete([...left.keys()][0]);
}

/**
 * Shows the place in the address.
 * @param {Left} [earlier] How it was left, if the reader has come back to it.
 */
async function show(earlier) {
  showing.abort();
  showing = new AbortController();
  const outdated = showing.signal;
  shownAddress = addressUnderSet();
  shownView = null;
  void showOpenSet();
  output.setAttribute("aria-busy", "true");
  output.replaceChildren(loadingView("Loading gene sets…"));
  announce("Loading");
  try {
    const view = await viewOf(currentPlace(), outdated, earlier?.view);
    if (outdated.aborted) return;
    output.replaceChildren(...view);
    shownView = [...output.childNodes];
  } catch (error) {
    if (outdated.aborted) return;
    output.replaceChildren(failureView(error, retry));
  }
  if (earlier) scrollTo(0, earlier.scroll);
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
 * @param {Node[] | null} [kept] The view as it was left, with the rows that were added to it.
 */
async function viewOf(asked, outdated, kept) {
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
    kept ?? Promise.all([contentOf(place)]),
    fields.offerCollections(outdated),
  ]);
  return view;
}

/** @param {Place} place */
function contentOf({ view, set, ...question }) {
  if (view === "collections") return collectionsView(question.species);
  if (view === "changes") return changesView();
  return isSearch(question) ? resultsView(question) : welcome.content.cloneNode(true);
}

/** @param {Question} question */
function isSearch({ genes, text, collections, minSize, maxSize }) {
  return Boolean(genes || text || collections.length || minSize || maxSize);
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

/**
 * @param {string} address
 * @param {Question | null} draft What Back is to put into the form, if not the earlier search.
 */
function go(address, draft = null) {
  if (address.length > LONGEST_ADDRESS) {
    const message = "This is too much text for a search. Paste only the column with the genes.";
    return output.replaceChildren(failureView(new Failure(message, "edit"), retry));
  }
  leave(draft);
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
  if (!example.length) return;
  const draft = fields.typed();
  fields.fillExample(example.join(", "));
  void go(addressOf(fields.askedInForm()), draft);
  focusOutput();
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
  void go(link.href, fields.typed());
  if (isInOutput) {
    fields.fill(currentPlace());
    focusOutput();
  }
}

function comeBack() {
  const earlier = left.get(addressUnderSet());
  leave(fields.typed());
  fields.fill(earlier?.draft ?? currentPlace());
  void show(earlier);
}

async function start() {
  const place = currentPlace();
  // The form can be used before this script has arrived.
  const early = Object.entries(fields.typed()).filter(([, value]) => value.length);
  fields.fill({ ...place, ...Object.fromEntries(early) });
  const shown = show();
  if (early.length || !isSearch(place)) return;
  focusOutput();
  await shown;
  // Only now is the page long enough to bring the output to the top.
  if (document.activeElement === output) focusOutput();
}

fields.form.addEventListener("submit", (event) => {
  event.preventDefault();
  void go(addressOf(fields.askedInForm()));
  focusOutput();
});
fields.speciesField.addEventListener("change", () => {
  fields.dropCollections();
  void go(addressOf({ ...fields.askedInForm(), view: currentPlace().view }));
});
document.addEventListener("click", followClick);
addEventListener("popstate", () => {
  if (addressUnderSet() === shownAddress) void showOpenSet();
  else comeBack();
});
void start();
