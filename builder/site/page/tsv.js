/** @file Writes results as tab-separated text that is safe to open in a spreadsheet. */

/** @import { FoundSet } from "./types.js" */
import { scientific } from "./numbers.js";

// A spreadsheet runs what starts so, also behind a quote, or behind a comma that it splits at.
const FORMULA = /(?:^\s*|[,;]\s*"*)(?=[-=+@＝＋－＠])|^\s*(?=")/g;
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}]/gu;

/**
 * Returns a header, and a line for each set.
 * @param {FoundSet[]} sets
 */
export function asTsv(sets) {
  const header = ["name", "description", "collection", "size"];
  if (sets[0]?.enrichment) header.push("overlap", "pvalue", "fdr", "hits");
  if (sets[0]?.enrichment?.sizeInUniverse) header.push("size_in_universe");
  if (sets[0]?.enrichment) header.push("genes", "fold");
  const rows = sets.map(({ name, description, collection, size, enrichment }) => {
    const row = [textCell(name), textCell(description), textCell(collection.title), size];
    if (!enrichment) return row;
    const { hits, logP, fdr, sizeInUniverse } = enrichment;
    row.push(hits.length, probabilityCell(logP), fdr, textCell(hits.join(", ")));
    if (sizeInUniverse) row.push(sizeInUniverse);
    return [...row, textCell(hits.toSorted().join(",")), enrichment.fold];
  });
  return [header, ...rows].map((row) => `${row.join("\t")}\n`).join("");
}

/**
 * Writes a probability, given its natural log, also if it is too small for a number to hold.
 * @param {number} log
 */
function probabilityCell(log) {
  return Math.exp(log) < 1e-308 ? scientific(log, 5) : Math.exp(log);
}

/**
 * R and pandas take a bare quote for the start of a cell that runs on, so it is quoted as in CSV.
 * @param {string} text
 */
function textCell(text) {
  const safe = text.replace(UNPRINTABLE, " ").replace(FORMULA, "$&'");
  return safe.includes('"') ? `"${safe.replaceAll('"', '""')}"` : safe;
}
