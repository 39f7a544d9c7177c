/** @file Says what the genes were tested against, and what became of each. */

/** @import { GeneReport, ListReport, Respelling } from "./types.js" */
import { kindOfMending } from "./asked_genes.js";
import { button, element } from "./dom.js";
import { askForBackground } from "./form.js";
import { count, firstOf, grouped } from "./numbers.js";

/** A longer list starts folded. */
const MOST_UNFOLDED = 20;
const MOST_LISTED = 2000;
/** The share of the universe above which a list gets a warning. */
const LARGE_SHARE = 0.25;

/** @param {string} note */
const isWarning = (note) => note.startsWith("Warning: ");

/**
 * Makes a note on the universe, and one for each kind of thing that was left out or mended.
 * @param {GeneReport} report
 */
export function geneNotes(report) {
  const { list, background, outside } = report;
  const warnings = [...list.notes, ...(background?.notes ?? [])].filter(isWarning);
  const share = report.tested / report.universe.size;
  if (share > LARGE_SHARE) {
    warnings.unshift(
      `Warning: The list has ${Math.round(100 * share)}% of the genes in the universe, so many ` +
        "sets will seem significant. Give only the genes that changed, and the whole table as " +
        "the background.",
    );
  }
  return [
    ...warnings.map((warning) => element("p", { class: "note doubt warning" }, warning)),
    universeNote(report),
    ...listNotes(list, ""),
    note("outside", `${count(outside.length, "gene")} outside the universe, left out`, outside),
    ...(background ? listNotes(background, " in the background") : []),
  ];
}

/** @param {GeneReport} report */
function universeNote({ universe: { kind, size, types, parts }, tested }) {
  const genes = count(size, "gene");
  const sizes = parts.map((part) => `${grouped(part.size)} in ${part.title}`);
  const described = {
    own: `the ${genes} of your background`,
    coding: `the ${count(size, "protein-coding gene")}`,
    noncoding: `the ${genes} of type ${types.join(" or ")}, since most of yours code for no protein`,
    collection: `the genes of each set’s own collection (${firstOf(sizes, 6)}), ${genes} in all`,
    database: `the ${genes} in any set`,
  }[kind];
  const risk = "Against it, even random protein-coding genes can look significant. ";
  const advice = button("give your own background", askForBackground, "text-button");
  return element(
    "p",
    { class: kind === "database" ? "note universe warning" : "note universe" },
    element("strong", {}, `Universe: ${described}. `),
    `It holds ${grouped(tested)} of your genes. `,
    kind === "database" ? risk : null,
    ...(kind === "own" ? [] : ["For results to rely on, ", advice, "."]),
  );
}

/**
 * @param {ListReport} report
 * @param {string} where
 */
function listNotes({ unknown, respellings, candidates, notes }, where) {
  /** @type {(all: Respelling[], link: string, joiner: string) => string[]} */
  const worded = (all, link, joiner) =>
    all.map(({ text, genes }) => `${text} ${link} ${genes.join(joiner)}`);
  const guesses = worded(candidates, "may be", " or ").map((guess) => `${guess}. `);
  const advice = `${guesses.join("")}Check the species, and use current symbols or IDs.`;
  const mendings = [...new Set(respellings.map(kindOfMending))].map((kind) => {
    const alike = respellings.filter((one) => kindOfMending(one) === kind);
    const summary = `${count(alike.length, "name")}${where} read ${kind}`;
    return note("read-as", summary, worded(alike, "→", ", "));
  });
  const skipped = notes.filter((one) => !isWarning(one)).join(" ");
  const unknowns = count(unknown.length, "unknown gene");
  return [
    skipped ? element("p", { class: "note skipped" }, skipped) : null,
    note("unknown warning", `${unknowns}${where}, left out`, unknown, advice),
    ...mendings,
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
    element("p", { class: "names" }, firstOf(items, MOST_LISTED, kind === "read-as" ? "; " : ", ")),
    advice ? element("p", {}, advice) : null,
  );
  made.open = items.length <= MOST_UNFOLDED;
  return made;
}
