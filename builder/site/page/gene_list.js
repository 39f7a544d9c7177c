/** @file Turns the text of a field into genes, and downloads no more names than that takes. */

/** @import { Database } from "./database.js" */
/** @import { Speller } from "./spellings.js" */
/** @import { ListReport } from "./types.js" */
import { GeneReader, wordsOf } from "./asked_genes.js";
import { firstOf } from "./numbers.js";
import { findGenes, isWholeNumber } from "./pasted.js";
import { isWild } from "./wildcards.js";

/**
 * Returns the label of each gene in the text, by number, and how the text was read.
 * @param {Database} database
 * @param {Speller} speller
 * @param {string} text
 * @param {string} what What messages call the text.
 */
export async function readGeneList(database, speller, text, what) {
  const names = await database.namesFor(wordsOf(text));
  const reader = new GeneReader((name) => names.called(name).length > 0, speller, database.taxid);
  const read = () => findGenes(text, reader, what);
  let found;
  try {
    found = read();
  } catch {
    // With the synonyms, it may succeed.
  }
  if (reader.missedSynonyms) reader.synonyms = await database.synonyms();
  if (!found || reader.missedSynonyms) found = read();
  const { terms, labels, unknown, respellings, candidates, notes } = found;
  const numbers = labels.filter(isWholeNumber);
  if (numbers.length && numbers.length < labels.length) {
    notes.push(
      `Beside the names in ${what}, these numbers were read as Entrez IDs: ` +
        `${firstOf(numbers, 10)}. Remove any that is a rank or a count.`,
    );
  }
  const patterns = terms.filter(isWild);
  if (patterns.length && patterns.length < terms.length) {
    notes.push(
      `These stand for every gene that fits, since * and ? are wildcards: ${firstOf(patterns, 10)}. ` +
        `Remove any that only marks a gene in ${what}.`,
    );
  }
  /** @type {ListReport} */
  const report = {
    unknown: [...new Map(unknown.map((name) => [name.toUpperCase(), name])).values()],
    respellings: [...new Map(respellings.map((one) => [one.text, one])).values()],
    candidates: [...new Map(candidates.map((one) => [one.text, one])).values()],
    notes,
  };
  const numbered = terms.flatMap((term) => names.called(term));
  return { genes: new Map(numbered.map((gene) => [gene, names.label(gene)])), report };
}
