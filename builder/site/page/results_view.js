/** @file Shows an answer: its summary, its plot and its table. */

/** @import { Answer, FoundSet, Question } from "./types.js" */
import { ask } from "./ask.js";
import { button, element } from "./dom.js";
import { geneNotes } from "./gene_notes.js";
import { count, grouped, probability } from "./numbers.js";
import { plotView } from "./plot.js";
import { openSet } from "./set_dialog.js";
import { workButton } from "./states.js";

const ROWS_AT_ONCE = 50;
const HITS_IN_A_ROW = 8;

/**
 * Runs a search, and makes the view of its results.
 * @param {Question} question
 */
export async function resultsView(question) {
  const answer = await ask("search", question, 0, ROWS_AT_ONCE);
  const status = element("div");
  const heading = answer.total ? `${count(answer.total, "set")} found` : "No set found";
  const summary = element(
    "div",
    { class: "summary" },
    element("div", {}, element("h2", {}, heading), element("p", {}, explanation(answer))),
    answer.total ? workButton("Download TSV", status, () => save(question)) : null,
  );
  return element(
    "div",
    { class: "stack results" },
    summary,
    status,
    ...(answer.genes ? geneNotes(answer.genes) : []),
    plotView(answer.sets, (set) => openSet(question, set)),
    answer.total ? tableView(question, answer) : null,
  );
}

/** @param {Answer} answer */
function explanation({ total, searched, genes }) {
  if (!searched) return "No set has all of these words. Try fewer, or end one with *.";
  if (!genes) return "In the order of their collections. Add genes to rank them.";
  if (!genes.tested) return "None of these genes is in a set of this species.";
  if (!total) return `Your genes are in none of the ${count(searched, "set")} searched.`;
  return (
    `${count(genes.tested, "gene")} tested against ${count(searched, "set")}, ` +
    `in a universe of ${count(genes.universe, "gene")}.`
  );
}

/** @param {Question} question */
async function save(question) {
  const href = URL.createObjectURL(await ask("resultsFile", question));
  element("a", { href, download: `gene-sets-${question.species}.tsv` }).click();
  // The browser may still be reading it when the click returns.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Question} question
 * @param {Answer} answer
 */
function tableView(question, answer) {
  const columns = answer.genes ? ["Hits", "Size", "p", "FDR"] : ["Size"];
  const header = element("tr", {}, element("th", { scope: "col" }, "Set"));
  header.append(...columns.map((name) => element("th", { scope: "col" }, name)));
  const body = element("tbody");
  const shown = element("span");
  const status = element("div");
  const more = workButton("Show more", status, async () => {
    const start = body.rows.length;
    addRows((await ask("search", question, start, start + ROWS_AT_ONCE)).sets);
    body.rows[start].querySelector("button")?.focus();
  });
  /** @param {FoundSet[]} sets */
  const addRows = (sets) => {
    body.append(...sets.map((set) => row(question, set)));
    shown.textContent = `Showing ${grouped(body.rows.length)} of ${grouped(answer.total)}`;
    more.hidden = body.rows.length >= answer.total;
  };
  addRows(answer.sets);
  const table = element("table", { "aria-label": "Sets" }, element("thead", {}, header), body);
  const foot = element("div", { class: "table-foot" }, shown, more);
  return element("div", { class: "card" }, table, foot, status);
}

/**
 * @param {Question} question
 * @param {FoundSet} set
 */
function row(question, set) {
  const { enrichment } = set;
  const name = button(set.name, () => openSet(question, set), "set-name");
  name.setAttribute("aria-haspopup", "dialog");
  const about = element(
    "th",
    { scope: "row" },
    name,
    " ",
    element("span", { class: "description" }, set.description),
    element(
      "span",
      { class: "origin" },
      element("span", { class: "collection" }, set.collection.title),
      enrichment ? element("span", { class: "hits" }, firstOf(enrichment.hits)) : null,
    ),
  );
  if (!enrichment) return element("tr", {}, about, cell("Size", grouped(set.size)));
  return element(
    "tr",
    {},
    about,
    cell("Hits", grouped(enrichment.hits.length)),
    cell("Size", grouped(set.size)),
    cell("p", probability(enrichment.logP)),
    cell("FDR", probability(Math.log(enrichment.fdr))),
  );
}

/**
 * Makes a cell, with the name of its column for narrow screens.
 * @param {string} column
 * @param {string} value
 */
function cell(column, value) {
  return element("td", { "data-column": column }, value);
}

/** @param {string[]} hits */
function firstOf(hits) {
  const first = hits.slice(0, HITS_IN_A_ROW).join(", ");
  const rest = hits.length - HITS_IN_A_ROW;
  return rest > 0 ? `${first} and ${grouped(rest)} more` : first;
}
