/** @file Finds the genes in a pasted list or table, step for step as builder/query/pasted.py does. */

/** @import { GeneReader } from "./asked_genes.js" */
import { columnsOf, rowsOf } from "./cells.js";
import { Failure } from "./failure.js";
import { count, firstOf } from "./numbers.js";
import { isWild } from "./wildcards.js";

const COMMENT = /(?:#(?!N\/A|[A-Z/0]+[?!])| \/\/ ).*|(?<=[A-Za-z0-9]) +\([^()]*\)/g;
const NUMBER = /^(?:[-+−<>]?(?:\d+(?:[.,]\d*)*|\.\d+)(?:[eE][-+]?\d+)?[%)]?|\[\d+\]|NA|NaN|-?Inf)$/;
const GENE_HEADING =
  /^(?:(hgnc|mgi|ncbi|entrez|ensembl|external|official|gene)+(symbol|name|id)?s?|symbols?)$/;
const CELLS_JUDGED = 1000;

/** @typedef {(cell: string) => boolean} CellTest */

/** @type {CellTest} */
const isNumber = (cell) => NUMBER.test(cell);

/** @type {CellTest} */
export const isWholeNumber = (cell) => /^\d+$/.test(cell);

/** @type {CellTest} */
export const looksLikeGeneHeading = (cell) =>
  GENE_HEADING.test(cell.toLowerCase().replace(/[^a-z0-9]/g, ""));

/** @type {(cells: string[]) => boolean} */
const onlyNumbers = (cells) => cells.some(Boolean) && cells.filter(Boolean).every(isNumber);

/**
 * Returns the texts to read as genes, and a sentence on each kind of thing that was skipped.
 * @param {string} text
 * @param {GeneReader} reader
 * @param {string} what What messages call the text.
 */
export function findGenes(text, reader, what) {
  /** @type {CellTest} */
  const isGene = (cell) => {
    if (isWild(cell)) return false;
    const { terms, unknown } = reader.read(cell);
    return terms.length > 0 && !unknown.length;
  };
  const { lines, comments } = uncommentedLines(text);
  const notes = comments ? [`Skipped the comments on ${count(comments, "line")} of ${what}.`] : [];
  if (lines.length < 2) return { values: lines, notes };
  const rows = rowsOf(lines);
  const header = headerOf(rows, isGene);
  if (header.length) {
    notes.push(`Skipped the header of ${what}, “${lines[0].trim()}”.`);
    lines.shift();
    rows.shift();
  }
  const columns = columnsOf(rows);
  const isWrappedListOfIds =
    rows.some((row) => row.length !== rows[0].length) && rows.flat().every(isWholeNumber);
  if (columns.length < 2 || isWrappedListOfIds) return { values: lines, notes };
  const taken = geneColumns(columns, header, isGene, what);
  const leftOut = [...columns.keys()].filter(
    (at) => !taken.includes(at) && columns[at].some(Boolean),
  );
  if (leftOut.length) {
    const [took, skipped] = [described(taken, columns), described(leftOut, columns)];
    notes.push(`Took the genes of ${what} from ${took}, and skipped ${skipped}.`);
  }
  return { values: rows.map((row) => taken.map((at) => row[at] ?? "").join(" ")), notes };
}

/** @param {string} text */
function uncommentedLines(text) {
  const kept = text
    .split(/[\r\n\v\f\x85\u2028\u2029]/)
    .map((line) => ({ line, bare: line.replace(COMMENT, "") }))
    .filter(({ bare }) => /[^\s,;]/.test(bare));
  const comments = kept.filter(({ line, bare }) => line !== bare).length;
  return { lines: kept.map(({ bare }) => bare), comments };
}

/**
 * Returns the heading of each column, or nothing if the first row is data.
 * @param {string[][]} rows
 * @param {CellTest} isGene
 */
function headerOf([top, ...body], isGene) {
  const first = body.every((row) => row.length === top.length + 1) ? ["", ...top] : top;
  const hasGeneHeading = first.some((cell) => looksLikeGeneHeading(cell) && !isGene(cell));
  if (hasGeneHeading && !first.some(isNumber)) return first;
  const hasTextAboveNumbers = columnsOf(body).some(
    (cells, at) => first[at] && !isNumber(first[at]) && onlyNumbers(cells),
  );
  const allNames = first.filter(Boolean).every((cell) => !isNumber(cell) && isGene(cell));
  return hasTextAboveNumbers && !allNames ? first : [];
}

/**
 * Returns the positions of the columns with the genes. Refuses to guess among numbers.
 * @param {string[][]} columns
 * @param {string[]} header
 * @param {CellTest} isGene
 * @param {string} what
 */
function geneColumns(columns, header, isGene, what) {
  const judged = columns.map((cells) => cells.filter(Boolean).slice(0, CELLS_JUDGED));
  const filled = [...columns.keys()].filter((at) => judged[at].length && !countsUp(columns[at]));
  const names = judged.map((cells) => cells.filter((one) => !isNumber(one) && isGene(one)).length);
  const headed = filled.filter(
    (at) =>
      looksLikeGeneHeading(header[at] ?? "") && !isGene(header[at]) && judged[at].some(isGene),
  );
  if (headed.length) return headed.sort((a, b) => names[b] - names[a]).slice(0, 1);
  const named = filled.filter((at) => 2 * names[at] >= judged[at].length);
  if (named.length) return named;
  const texts = filled.filter((at) => !onlyNumbers(columns[at]));
  const ids = filled.filter((at) => {
    const known = judged[at].filter((cell) => isWholeNumber(cell) && isGene(cell));
    return !texts.includes(at) && 2 * known.length > judged[at].length;
  });
  const rivals = filled.filter((at) => ids.includes(at) || names[at]);
  if (ids.length ? rivals.length > 1 : !texts.length) {
    const choice = described(rivals.length ? rivals : [...columns.keys()], columns);
    const message =
      `It is not clear which column of ${what} has the genes: ${choice}. ` +
      "Add a first line that heads the right column “gene”, or give one gene on each line.";
    throw new Failure(message, "edit");
  }
  return ids.length ? ids : texts;
}

/**
 * Tells whether the cells are row numbers.
 * @param {string[]} cells
 */
function countsUp(cells) {
  const bare = cells.map((cell) => cell.replace(/^[[\].)]+|[[\].)]+$/g, ""));
  /** @param {number} start */
  const countsFrom = (start) => bare.every((cell, at) => cell === String(start + at));
  return cells.length > 1 && (countsFrom(0) || countsFrom(1));
}

/**
 * Names columns by number and first cell.
 * @param {number[]} positions
 * @param {string[][]} columns
 */
function described(positions, columns) {
  const each = positions.map((at) => `column ${at + 1} (“${columns[at].find(Boolean) ?? ""}”)`);
  return firstOf(each, 5);
}
