/** @file Shows one set, with its genes. */

/** @import { FoundSet, Question } from "./types.js" */
import { ask } from "./ask.js";
import { factsView } from "./collections_view.js";
import { button, byId, element, sourceLink } from "./dom.js";
import { count, grouped, probability } from "./numbers.js";
import { failureView, loadingView } from "./states.js";

/** Laying out many thousands at once would hold up the page. */
const GENES_AT_ONCE = 1000;

const dialog = byId("set", HTMLDialogElement);
dialog.addEventListener("click", (event) => {
  const isOnBackdrop = event.target === dialog;
  if (isOnBackdrop) dialog.close();
});

/** Closes the set, if one is open. */
export function closeSet() {
  dialog.close();
}

/**
 * Opens a set over the results.
 * @param {Question} question
 * @param {FoundSet} set
 */
export function openSet(question, set) {
  const { collection, enrichment } = set;
  const facts = {
    Collection: collection.title,
    Maintainer: collection.maintainer,
    Source: sourceLink(collection.source),
    ...(enrichment && {
      Enrichment: `p ${probability(enrichment.logP)}, FDR ${probability(Math.log(enrichment.fdr))}`,
    }),
  };
  const genes = element("div", { class: "stack" });
  const load = async () => {
    genes.replaceChildren(loadingView("Loading the genes…"));
    try {
      const { hits, others } = await ask("members", question, set.number);
      genes.replaceChildren(...genesView(hits, others));
    } catch (error) {
      genes.replaceChildren(failureView(error, load));
    }
  };
  const name = element("h2", { id: "set-name" }, set.name);
  const description = set.description ? element("p", {}, set.description) : null;
  dialog.replaceChildren(
    element("div", { class: "dialog-head" }, name, button("Close", closeSet)),
    element(
      "div",
      { class: "dialog-body stack", tabindex: "0" },
      description,
      factsView(facts),
      genes,
    ),
  );
  dialog.showModal();
  void load();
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
  return [element("h3", {}, count(names.length, "gene") + marked), list, more];
}
