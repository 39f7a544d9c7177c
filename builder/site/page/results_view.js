/** @file Shows an answer: its summary, its plot and its table. */

/** @import { Answer, FoundSet, Question } from "./types.js" */
import { ask } from "./ask.js";
import { button, element, linkIfAddress, save } from "./dom.js";
import { geneNotes } from "./gene_notes.js";
import { count, firstOf, grouped, probability } from "./numbers.js";
import { plotView } from "./plot.js";
import { openSet } from "./set_dialog.js";
import { workButton } from "./states.js";
import { SIGNIFICANT_FDR } from "./statistics.js";

const ROWS_AT_ONCE = 50;
const HITS_IN_A_ROW = 8;

/**
 * Runs a search, and makes the view of its results.
 * @param {Question} question
 */
export async function resultsView(question) {
  const answer = await ask("search", question, 0, ROWS_AT_ONCE);
  const titles = (await ask("collections", question.species)).map(({ title }) => title);
  const gone = question.collections.filter((title) => !titles.includes(title));
  const leftOut = `Left out, as this release has no such collection: ${gone.join(", ")}.`;
  const status = element("div");
  const download = async () =>
    save(await ask("resultsFile", question), `gene-sets-${question.species}.tsv`);
  const summary = element(
    "div",
    { class: "summary" },
    element("div", {}, element("h2", {}, heading(answer)), element("p", {}, explanation(answer))),
    answer.total ? workButton("Download TSV", status, download) : null,
  );
  return element(
    "div",
    { class: "stack results" },
    summary,
    status,
    gone.length ? element("p", { class: "note warning" }, leftOut) : null,
    ...(answer.genes ? geneNotes(answer.genes) : []),
    plotView(answer.sets, (set) => openSet(question, set)),
    answer.total ? tableView(question, answer) : null,
  );
}

/** @param {Answer} answer */
function heading({ total, genes }) {
  if (!total) return "No set found";
  if (!genes) return `${count(total, "set")} found`;
  return genes.significant ? count(genes.significant, "significant set") : "No significant set";
}

/** @param {Answer} answer */
function explanation({ total, searched, genes }) {
  if (!searched)
    return "No set has all of these words, and a size within the bounds. Ask for less.";
  if (!genes) return "In the order of their collections. Add genes to rank them.";
  if (!genes.tested) return "None of these genes is in the universe.";
  if (!total) return `Your genes are in none of the ${count(searched, "set")} searched.`;
  return (
    `With an FDR under ${SIGNIFICANT_FDR}, of ${count(searched, "set")} tested. ` +
    `Your genes are in ${grouped(total)}.`
  );
}

/**
 * @param {Question} question
 * @param {Answer} answer
 */
function tableView(question, answer) {
  const columns = answer.genes ? ["Hits", "Size", "Fold", "p", "FDR"] : ["Size"];
  const header = element("tr", {}, element("th", { scope: "col" }, "Set"));
  header.append(...columns.map((name) => element("th", { scope: "col" }, name)));
  const body = element("tbody");
  const shown = element("span");
  const status = element("div");
  let [rows, covered] = [0, 0];
  const more = workButton("Show more", status, async () => {
    const start = body.rows.length;
    addRows((await ask("search", question, rows, rows + ROWS_AT_ONCE)).sets);
    body.rows[start].querySelector("button")?.focus();
  });
  /** @param {Answer["sets"]} sets */
  const addRows = (sets) => {
    for (const set of sets) {
      const best = row(question, set);
      if (set.similar) best.cells[0].append(foldView(question, rows, set.similar, best));
      body.append(best);
      rows += 1;
      covered += 1 + set.similar;
    }
    const folded = covered > rows ? `, with ${grouped(covered - rows)} folded` : "";
    shown.textContent = `Showing ${grouped(covered)} of ${grouped(answer.total)}${folded}`;
    more.hidden = covered >= answer.total;
  };
  addRows(answer.sets);
  const table = element("table", { "aria-label": "Sets" }, element("thead", {}, header), body);
  const foot = element("div", { class: "table-foot" }, shown, more);
  return element("div", { class: "card" }, table, foot, status);
}

/**
 * Makes a button that adds the sets that are folded under a row, some at a time.
 * @param {Question} question
 * @param {number} position
 * @param {number} total
 * @param {HTMLTableRowElement} best
 */
function foldView(question, position, total, best) {
  const shown = [best];
  const label = () => `Show ${count(total + 1 - shown.length, "more set")} with nearly these hits`;
  const status = element("div");
  const unfold = workButton(label(), status, async () => {
    const start = shown.length - 1;
    const sets = await ask("similarSets", question, position, start, start + ROWS_AT_ONCE);
    const added = sets.map((set) => row(question, set));
    for (const one of added) one.className = "similar";
    shown[start].after(...added);
    shown.push(...added);
    unfold.textContent = label();
    unfold.hidden = shown.length > total;
    added[0].querySelector("button")?.focus();
  });
  unfold.className = "text-button unfold";
  return element("div", {}, unfold, status);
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
    element("span", { class: "description" }, linkIfAddress(set.description)),
    element(
      "span",
      { class: "origin" },
      element("span", { class: "collection" }, set.collection.title),
      enrichment
        ? element("span", { class: "hits" }, firstOf(enrichment.hits, HITS_IN_A_ROW))
        : null,
    ),
  );
  if (!enrichment) return element("tr", {}, about, cell("Size", grouped(set.size)));
  return element(
    "tr",
    {},
    about,
    cell("Hits", grouped(enrichment.hits.length)),
    cell("Size", grouped(enrichment.sizeInUniverse ?? set.size)),
    cell("Fold", enrichment.fold.toFixed(1)),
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
