/** @file Writes results as tab-separated text that is safe to open in a spreadsheet. */

/** @import { FoundSet } from "./types.js" */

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
    row.push(hits.length, Math.exp(logP), fdr, textCell(hits.join(", ")));
    if (sizeInUniverse) row.push(sizeInUniverse);
    return [...row, textCell(hits.toSorted().join(",")), enrichment.fold];
  });
  return [header, ...rows].map((row) => `${row.join("\t")}\n`).join("");
}

/** @param {string} text */
function textCell(text) {
  return text.replace(UNPRINTABLE, " ").replace(FORMULA, "$&'");
}
