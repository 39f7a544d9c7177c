/** @file Shows one set, with its genes. The address says which is open, so Back closes it. */

/** @import { FoundSet, Question, SetName } from "./types.js" */
import { addressOf, currentPlace } from "./address.js";
import { ask } from "./ask.js";
import { credits } from "./citation.js";
import { factsView } from "./collections_view.js";
import { button, byId, element, linkIfAddress } from "./dom.js";
import { count, grouped, probability } from "./numbers.js";
import { failureView, loadingView } from "./states.js";

/** Laying out many thousands at once would hold up the page. */
const GENES_AT_ONCE = 1000;

const dialog = byId("set", HTMLDialogElement);
dialog.addEventListener("click", (event) => {
  const isOnBackdrop = event.target === dialog;
  if (isOnBackdrop) dialog.close();
});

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
export function openSet(question, { name, collection, number }) {
  const set = { name, collection: collection.title, number };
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
  const name = element("h2", { id: "set-name" }, set.name);
  const close = button("Close", () => dialog.close());
  dialog.replaceChildren(element("div", { class: "dialog-head" }, name, close), body);
  if (!dialog.open) dialog.showModal();
  void load();
}

/**
 * @param {Question} question
 * @param {SetName} set
 */
async function setView(question, set) {
  const { description, collection, enrichment, hits, others } = await ask(
    "wholeSet",
    question,
    set,
  );
  const facts = {
    Collection: collection.title,
    ...(enrichment && {
      Enrichment: `p ${probability(enrichment.logP)}, FDR ${probability(Math.log(enrichment.fdr))}`,
    }),
    ...credits(await ask("catalogue"), question.species, collection),
  };
  const about = description ? [element("p", {}, linkIfAddress(description))] : [];
  return [...about, factsView(facts), ...genesView(hits, others)];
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
