/**
 * @file Finds the genes in a pasted list or table, as builder/query/pasted.py does. Both must pass
 * tests/builder/site/gene_lists.json.
 */

/** @import { GeneReader } from "./asked_genes.js" */
import { combined, wordsOf } from "./asked_genes.js";
import { columnsOf, rowsOf } from "./cells.js";
import { Failure } from "./failure.js";
import { bareHeading, doubtsAboutGenes, doubtsAboutRows, ENSEMBL_GENE } from "./list_doubts.js";
import { count, firstOf } from "./numbers.js";
import { isWild } from "./wildcards.js";

const COMMENT = /(?:#(?!N\/A|[A-Z/0]+[?!])| \/\/ ).*|(?<=[A-Za-z0-9]) +\([^()]*\)/g;
const NUMBER =
  /^(?:[-+−<>]?(?:\d+(?:[.,]\d*)*|\.\d+)(?:[eE][-+]?\d+)?[%)]?|\[\d+\]|NA|NaN|-?Inf|#N\/A|n\.s\.)$/;
const GENE_HEADING =
  /^(?:(hgnc|mgi|ncbi|entrez|ensembl|external|official|gene)+(symbol|name|id)?s?|symbols?)$/;
const MEASURE_HEADING =
  /^((base|raw|read)?(count|mean|read|rank|score|length|total)s?|n|row|index)$/;
const BACKGROUND = "the background";
/** With nothing beside them. A few may be Entrez IDs. */
const FEWEST_ROW_NUMBERS = 5;
const CELLS_JUDGED = 1000;

/** @typedef {(cell: string) => boolean} CellTest */

/** @type {CellTest} */
const isNumber = (cell) => NUMBER.test(cell);

/** @type {CellTest} */
export const isWholeNumber = (cell) => /^\d+$/.test(cell);

/** @type {CellTest} */
export const looksLikeGeneHeading = (cell) => GENE_HEADING.test(bareHeading(cell));

/**
 * Tells whether more than half of the filled cells pass.
 * @param {string[]} cells
 * @param {CellTest} test
 */
function mostly(cells, test) {
  const filled = cells.filter(Boolean);
  return 2 * filled.filter(test).length > filled.length;
}

/**
 * Returns the genes of a text, and a sentence on each kind of thing that was skipped.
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
  const found =
    lines.length < 2 ? { values: lines, notes: [] } : fromTable(lines, reader, isGene, what);
  const words = wordsOf(found.values.join(" "));
  if (words.length >= FEWEST_ROW_NUMBERS && countsUp(words)) {
    const message = `There are only row numbers in ${what}. Give the column that has the genes.`;
    throw new Failure(message, "edit");
  }
  const asked = combined(found.values.map((value) => reader.read(value)));
  return { ...asked, notes: [...notes, ...found.notes, ...doubtsAboutGenes(asked, reader, what)] };
}

/**
 * Returns the texts to read as genes, and notes on the rest.
 * @param {string[]} lines
 * @param {GeneReader} reader
 * @param {CellTest} isGene
 * @param {string} what
 */
function fromTable(lines, { speller }, isGene, what) {
  const rows = rowsOf(lines, (text) => speller.isDate(text));
  const header = headerOf(rows, isGene);
  const notes = [];
  if (header.length) {
    notes.push(`Skipped the header of ${what}, “${lines[0].trim()}”.`);
    lines.shift();
    rows.shift();
  }
  const columns = columnsOf(rows).map((cells) =>
    cells.map((cell) => (speller.missingValue.test(cell) && !isGene(cell) ? "" : cell)),
  );
  const isWrappedListOfIds =
    rows.some((row) => row.length !== rows[0].length) &&
    rows.flat().every(isWholeNumber) &&
    !(header.length > 1 || countsUp(columns[0]));
  const isOneColumn = columns.length < 2 && header.length < 2;
  const isMeasure = MEASURE_HEADING.test(bareHeading(header[0] ?? ""));
  if ((isOneColumn && !isMeasure) || isWrappedListOfIds || !columns.length) {
    return { values: lines, notes };
  }
  /** @type {CellTest} */
  const isAccession = (cell) =>
    ENSEMBL_GENE.test(cell) || speller.otherKinds.some(({ pattern }) => pattern.test(cell));
  const taken = geneColumns(columns, header, isGene, isAccession, what);
  const leftOut = [...columns.keys()].filter(
    (at) => !taken.includes(at) && columns[at].some(Boolean),
  );
  if (leftOut.length) {
    const [took, skipped] = [described(taken, columns), described(leftOut, columns)];
    notes.push(`Took the genes of ${what} from ${took}, and skipped ${skipped}.`);
  }
  const own = rows.map((_, row) =>
    taken
      .map((at) => columns[at][row])
      .filter(Boolean)
      .join(" "),
  );
  const spare = leftOut.filter(
    (at) =>
      columns[at].some((cell) => ENSEMBL_GENE.test(cell)) ||
      (isGeneHeading(header[at], isGene) && !countsUp(columns[at])),
  );
  const values = own
    .map((value, row) => value || (spare.map((at) => columns[at][row]).find(Boolean) ?? ""))
    .filter(Boolean);
  const replaced = values.length - own.filter(Boolean).length;
  const empty = rows.length - values.length;
  if (replaced) {
    notes.push(`Used another column’s ID in ${count(replaced, "row")} of ${what} with a gap.`);
  }
  if (empty) notes.push(`Skipped ${count(empty, "row")} of ${what} with no gene.`);
  if (what !== BACKGROUND) notes.push(...doubtsAboutRows(header, columns));
  return { values, notes };
}

/** @type {(cell: string | undefined, isGene: CellTest) => boolean} */
const isGeneHeading = (cell, isGene) => !!cell && looksLikeGeneHeading(cell) && !isGene(cell);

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
  if (first.some(isNumber)) return [];
  if (first.some((cell) => isGeneHeading(cell, isGene))) return first;
  const columns = columnsOf(body);
  /** @param {number} at */
  const isAboveNumbers = (at) => mostly(columns[at] ?? [], isNumber);
  const filled = [...first.keys()].filter((at) => first[at]);
  const names = filled.filter((at) => isGene(first[at]));
  const isHeader =
    filled.some(isAboveNumbers) && names.every(isAboveNumbers) && names.length < filled.length;
  return isHeader ? first : [];
}

/**
 * Returns the positions of the columns with the genes. Refuses to guess among numbers.
 * @param {string[][]} columns
 * @param {string[]} header
 * @param {CellTest} isGene
 * @param {CellTest} isAccession Whether a cell is an identifier by its very form.
 * @param {string} what
 */
function geneColumns(columns, header, isGene, isAccession, what) {
  const judged = columns.map((cells) => cells.filter(Boolean).slice(0, CELLS_JUDGED));
  const filled = [...columns.keys()].filter((at) => judged[at].length && !countsUp(columns[at]));
  const names = judged.map((cells) => cells.filter((one) => !isNumber(one) && isGene(one)).length);
  const headed = filled.filter(
    (at) => isGeneHeading(header[at], isGene) && judged[at].some(isGene),
  );
  if (headed.length) return headed.sort((a, b) => names[b] - names[a]).slice(0, 1);
  const named = filled.filter((at) => 2 * names[at] >= judged[at].length);
  if (named.length) return named;
  const texts = filled.filter((at) => !mostly(columns[at], isNumber));
  const foreign = texts.filter(
    (at) => isGeneHeading(header[at], isGene) || mostly(judged[at], isAccession),
  );
  if (foreign.length) return foreign.slice(0, 1);
  const ids = filled.filter(
    (at) =>
      !texts.includes(at) && mostly(judged[at], (cell) => isWholeNumber(cell) && isGene(cell)),
  );
  const rivals = filled.filter(
    (at) => ids.includes(at) || names[at] || (texts.includes(at) && couldBeUnknownIds(judged[at])),
  );
  const isInDoubt = rivals.length > 1 || ids.some((at) => !/^(id|x)?$/i.test(header[at] ?? ""));
  if (ids.length ? isInDoubt : !texts.length) {
    const choice = described(rivals.length ? rivals : [...columns.keys()], columns);
    const message =
      `It is not clear which column of ${what} has the genes: ${choice}. ` +
      "Add a first line that heads the right column “gene”, or give one gene on each line.";
    throw new Failure(message, "edit");
  }
  return ids.length ? ids : texts;
}

/**
 * Tells whether most cells are single words that differ or have a digit, unlike "up".
 * @param {string[]} cells
 */
function couldBeUnknownIds(cells) {
  const words = cells.filter((cell) => wordsOf(cell)[0] === cell);
  const withDigits = words.filter((word) => /\d/.test(word)).length;
  return 2 * Math.max(new Set(words).size, withDigits) > Math.max(cells.length, 2);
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
