/** @file Says why a list may not be what its author takes it for, as list_doubts.py does. */

/** @import { AskedGenes, GeneReader } from "./asked_genes.js" */
import { count, firstOf, grouped } from "./numbers.js";

export const ENSEMBL_GENE = /^(ENS[A-Z]*G)\d{6}/;
const HUMAN = "9606";
const SPECIES = [
  ["ENSG", HUMAN, "human"],
  ["ENSMUSG", "10090", "mouse"],
  ["ENSRNOG", "10116", "rat"],
  ["ENSDARG", "7955", "zebrafish"],
];
const GROUP_HEADING = /^(group|cluster|list|celltype|module|contrast|comparison)(id|name)?s?$/;
/** Adjusted p-values are judged if there are any. */
const P_HEADINGS = [
  /^(fdr|q(val|value)s?|p(val|value)?s?adj(ust|usted)?|adj(usted)?p(val|value)?)$/,
  /^p(val|value)?s?$/,
];
const SIGNIFICANT = 0.05;

/** @param {string} heading */
export const bareHeading = (heading) => heading.toLowerCase().replace(/[^a-z0-9]/g, "");

/**
 * Warns of a table that holds more than one list of genes that changed.
 * @param {string[]} header
 * @param {string[][]} columns
 */
export function doubtsAboutRows(header, columns) {
  /** @param {RegExp} pattern */
  const headed = (pattern) =>
    columns
      .map((cells, at) => ({ cells, heading: header[at] ?? "" }))
      .filter(({ heading }) => pattern.test(bareHeading(heading)));
  const notes = [];
  for (const { cells, heading } of headed(GROUP_HEADING)) {
    const groups = new Set(cells.filter(Boolean)).size;
    if (groups < 2 || groups === cells.length) continue;
    notes.push(
      `Warning: The list pools ${grouped(groups)} groups, going by its column “${heading}”. ` +
        "Paste one group at a time.",
    );
    break;
  }
  const judged = P_HEADINGS.flatMap(headed).find(({ cells }) => cells.some((one) => pOf(one) <= 1));
  const others = judged?.cells.filter((cell) => pOf(cell) > SIGNIFICANT).length;
  if (judged && others) {
    notes.push(
      `Warning: In ${grouped(others)} of the list’s ${count(judged.cells.length, "row")}, ` +
        `“${judged.heading}” is above ${SIGNIFICANT} or missing, but every row was used. ` +
        "Give only the significant rows, and all genes that you measured as the background.",
    );
  }
  return notes;
}

/**
 * Names the causes of unknown genes, and warns of another species' genes.
 * @param {AskedGenes} asked
 * @param {GeneReader} reader
 * @param {string} what
 */
export function doubtsAboutGenes(asked, { speller, species }, what) {
  const unknown = [...new Set(asked.unknown)];
  const notes = [];
  const dates = unknown.filter((text) => speller.isDate(text)).map((text) => `“${text}”`);
  if (dates.length) {
    notes.push(
      `Left out ${count(dates.length, "date")} in ${what}: ${firstOf(dates, 5)}. ` +
        "A spreadsheet turns symbols such as SEPT2 into dates. Import that column as text.",
    );
  }
  for (const { kind, pattern } of speller.otherKinds) {
    const example = unknown.find((text) => pattern.test(text));
    if (!example) continue;
    notes.push(
      `Some of ${what} looks like ${kind}, such as “${example}”. ` +
        "Convert them to gene symbols, Entrez IDs or Ensembl gene IDs.",
    );
  }
  const prefixes = new Set(unknown.map((text) => text.match(ENSEMBL_GENE)?.[1]));
  for (const [prefix, taxid, name] of SPECIES) {
    if (!prefixes.has(prefix) || taxid === species) continue;
    notes.push(
      `Warning: There are ${name} IDs (${prefix}…) in ${what}, but the sets are of ` +
        `species ${species}. Search ${name} sets (species ${taxid}).`,
    );
  }
  const symbols = [...asked.labels, ...unknown].filter((text) => /^[A-Za-z]/.test(text));
  const capitalised = symbols.filter((text) => /^[A-Z][0-9]*[a-z][a-z0-9-]*$/.test(text));
  if (species === HUMAN && 2 * capitalised.length > symbols.length) {
    notes.push(
      `Warning: Symbols such as “${capitalised[0]}” in ${what} are written like mouse ` +
        "genes, but the sets are human. They were matched by name, which misses orthologs " +
        "with other names. For mouse genes, search mouse sets (species 10090).",
    );
  }
  return notes;
}

/**
 * Reads a p-value, also as 0,01 or <0.001. What is none is infinite.
 * @param {string} cell
 */
function pOf(cell) {
  const text = cell.replaceAll(",", ".").replace(/^</, "");
  return /^\d*\.?\d+([eE][-+]?\d+)?$/.test(text) ? Number(text) : Number.POSITIVE_INFINITY;
}
