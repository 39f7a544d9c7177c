/** @file Shows one set, with its genes. The address says which is open, so Back closes it. */

/** @import { FoundSet, Question, SetName } from "./types.js" */
import { addressOf, currentPlace } from "./address.js";
import { ask } from "./ask.js";
import { credits } from "./citation.js";
import { factsView } from "./collections_view.js";
import { button, byId, element, linkIfAddress } from "./dom.js";
import { count, grouped, probability } from "./numbers.js";
import { nameOf } from "./set_names.js";
import { failureView, loadingView } from "./states.js";

/** Laying out many thousands at once would hold up the page. */
const GENES_AT_ONCE = 1000;

const dialog = byId("set", HTMLDialogElement);
/** Whether the latest press, and its release, were both on the backdrop. */
let isOnBackdrop = false;
dialog.addEventListener("pointerdown", ({ target }) => {
  isOnBackdrop = target === dialog;
});
dialog.addEventListener("pointerup", ({ target }) => {
  isOnBackdrop &&= target === dialog;
});
dialog.addEventListener("click", (event) => {
  if (isOnBackdrop && event.target === dialog && !isSecondClick(event)) dialog.close();
});

/**
 * The first click of a double-click opens a set. The second lands on whatever lies there now.
 * @param {MouseEvent} event
 */
const isSecondClick = (event) => event.detail > 1;

dialog.addEventListener("close", () => {
  const place = currentPlace();
  if (dialog.open || !place.set) return;
  // Someone who came by the set's own address has no results to go back to.
  if (history.state?.isOverResults) history.back();
  else history.replaceState(null, "", addressOf({ ...place, set: null }));
});

/**
 * Opens a set over the results, and gives it an address.
 * @param {Question} question
 * @param {FoundSet} found
 */
export function openSet(question, found) {
  const set = nameOf(found);
  history.pushState({ isOverResults: true }, "", addressOf({ ...currentPlace(), set }));
  showSet(question, set);
}

/**
 * Shows this set, or none.
 * @param {Question} question
 * @param {SetName | null} set
 */
export function showSet(question, set) {
  if (!set) return dialog.close();
  const body = element("div", { class: "dialog-body stack", tabindex: "0" });
  const load = async () => {
    body.replaceChildren(loadingView("Loading the genes…"));
    const parts = await setView(question, set).catch((error) => [failureView(error, load)]);
    body.replaceChildren(...parts);
  };
  const name = element("h2", { id: "set-name", tabindex: "0" }, set.name);
  const close = button("Close", (event) => isSecondClick(event) || dialog.close());
  close.autofocus = true;
  dialog.replaceChildren(element("div", { class: "dialog-head" }, name, close), body);
  if (!dialog.open) dialog.showModal();
  void load();
}

/**
 * @param {Question} question
 * @param {SetName} set
 */
async function setView(question, set) {
  const found = await ask("setsCalled", question.species, set);
  if (found.length > 1) return choiceView(question, found);
  const whole = await ask("wholeSet", question, found[0].number);
  const { description, collection, enrichment, hits, others } = whole;
  const facts = {
    Collection: collection.title,
    ...(enrichment && {
      Enrichment: `p ${probability(enrichment.logP)}, FDR ${probability(Math.log(enrichment.fdr))}`,
    }),
    ...credits(await ask("catalogue"), question.species, collection),
  };
  const about = description ? [element("p", {}, linkIfAddress(description))] : [];
  if (set.mark && set.mark !== nameOf(whole).mark) {
    const warning = "The set of this name had another description or size when the link was made.";
    about.unshift(element("p", { class: "note warning" }, warning));
  }
  return [...about, factsView(facts), ...genesView(hits, others)];
}

/**
 * Offers the sets that an address may mean.
 * @param {Question} question
 * @param {Omit<FoundSet, "enrichment">[]} sets
 */
function choiceView(question, sets) {
  const choices = sets.map((found) => {
    const { description, size, collection } = found;
    const label = `${description || "No description"} (${count(size, "gene")}, ${collection.title})`;
    const choose = () => {
      const set = nameOf(found);
      history.replaceState(history.state, "", addressOf({ ...currentPlace(), set }));
      showSet(question, set);
      dialog.querySelector("button")?.focus();
    };
    return element("li", {}, button(label, choose, "text-button"));
  });
  const request = `${count(sets.length, "set")} have this name, and the link may mean any. Choose one.`;
  return [element("p", {}, request), element("ul", { class: "choices" }, ...choices)];
}

/**
 * @param {string[]} hits
 * @param {string[]} others
 */
function genesView(hits, others) {
  const names = [...hits, ...others];
  const list = element("ul", { class: "genes" });
  const showMore = () => {
    const start = list.children.length;
    for (const [offset, name] of names.slice(start, start + GENES_AT_ONCE).entries()) {
      const isHit = start + offset < hits.length;
      list.append(element("li", {}, isHit ? element("mark", {}, name) : name));
    }
    more.hidden = list.children.length >= names.length;
  };
  const more = button("Show more genes", showMore);
  showMore();
  const marked = hits.length ? `, with ${grouped(hits.length)} of yours first and marked` : "";
  const heading = element("h3", {}, count(names.length, "gene") + marked);
  const copied = element("div", { role: "status" });
  const copy = button("Copy genes", () => copyGenes(names, copied));
  return [element("div", { class: "summary" }, heading, copy), copied, list, more];
}

/**
 * Copies the genes, one on each line. Without HTTPS or permission, it offers them for copying.
 * @param {string[]} names
 * @param {HTMLElement} status
 */
async function copyGenes(names, status) {
  const text = names.join("\n");
  try {
    await navigator.clipboard.writeText(text);
    status.replaceChildren(`Copied ${count(names.length, "gene")}.`);
  } catch {
    const field = element("textarea", { readonly: "", rows: "4" }, text);
    status.replaceChildren(element("label", {}, "This browser lets only you copy them:", field));
    field.select();
  }
}
