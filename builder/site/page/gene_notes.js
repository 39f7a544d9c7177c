/** @file Says what became of the asked genes. */

/** @import { GeneReport } from "./types.js" */
import { element } from "./dom.js";
import { count } from "./numbers.js";

/** A longer list starts folded. */
const MOST_UNFOLDED = 20;

/**
 * Makes a note for the unknown genes, those in no set, and those that were read as others.
 * @param {GeneReport} report
 */
export function geneNotes({ unknown, inNoSet, respellings }) {
  const readAs = respellings.map(({ text, genes }) => `${text} → ${genes.join(", ")}`);
  const advice = "Check the species, and use current symbols or IDs.";
  return [
    note("unknown", `${count(unknown.length, "unknown gene")}, left out`, unknown, advice),
    note("in-no-set", `${count(inNoSet.length, "gene")} in no set, left out`, inNoSet),
    note("read-as", `${count(readAs.length, "spelling")} mended`, readAs),
  ];
}

/**
 * @param {string} kind
 * @param {string} summary
 * @param {string[]} items
 */
function note(kind, summary, items, advice = "") {
  if (!items.length) return null;
  const made = element(
    "details",
    { class: `note ${kind}` },
    element("summary", {}, summary),
    element("p", { class: "names" }, items.join(kind === "read-as" ? "; " : ", ")),
    advice ? element("p", {}, advice) : null,
  );
  made.open = items.length <= MOST_UNFOLDED;
  return made;
}
