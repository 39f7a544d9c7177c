/** @file Answers a question with the sets, and in the order, of `feedstock query --enrich`. */

/** @import { Database } from "./database.js" */
/** @import { Speller } from "./spellings.js" */
/** @import { Enrichment, GeneReport, Question } from "./types.js" */
import { GeneReader } from "./asked_genes.js";
import { Failure } from "./failure.js";
import { falseDiscoveryRates, logUpperTail } from "./statistics.js";

/**
 * @typedef {object} Ranking
 * @property {{number: number, enrichment: Enrichment | null}[]} sets All that fit, the best first.
 * @property {number} searched
 * @property {GeneReport | null} report
 * @property {Set<number>} askedGenes
 */

/**
 * @typedef {object} Draw A list of genes, seen as drawn from the database's genes.
 * @property {Set<number>} genes
 * @property {Map<number, string[]>} hits Those that each set holds.
 * @property {GeneReport} report
 */

/**
 * Finds and ranks the sets.
 * @param {Database} database
 * @param {Speller} speller
 * @param {Question} question
 * @returns {Promise<Ranking>}
 */
export async function rank(database, speller, question) {
  const [sizes, searched, draw] = await Promise.all([
    database.sizes(),
    searchedSets(database, question),
    question.genes ? drawGenes(database, speller, question.genes) : null,
  ]);
  if (!draw) {
    const sets = searched.map((number) => ({ number, enrichment: null }));
    return { sets, searched: searched.length, report: null, askedGenes: new Set() };
  }
  const { tested, universe } = draw.report;
  const scored = searched.flatMap((number) => {
    const hits = draw.hits.get(number);
    if (!hits) return [];
    return { number, hits, logP: logUpperTail(hits.length, sizes[number], tested, universe) };
  });
  scored.sort((a, b) => a.logP - b.logP || a.number - b.number);
  const pvalues = scored.map(({ logP }) => Math.exp(logP));
  const rates = falseDiscoveryRates(pvalues, searched.length);
  const sets = scored.map(({ number, hits, logP }, at) => ({
    number,
    enrichment: { hits, logP, fdr: rates[at] },
  }));
  return { sets, searched: searched.length, report: draw.report, askedGenes: draw.genes };
}

/**
 * Returns, in order, the sets that have all of the words and are in the collection.
 * @param {Database} database
 * @param {Question} question
 */
async function searchedSets(database, { text, collection }) {
  const words = new Set(text.match(/[*?A-Za-z0-9-]+/g)?.map((word) => word.toLowerCase()));
  if (text && !words.size) {
    const message = `“${text}” has no word to look for. Only A to Z and digits are indexed.`;
    throw new Failure(message, "edit");
  }
  const [collections, holders] = await Promise.all([
    database.collections(),
    Promise.all([...words].map((word) => database.withWord(word))),
  ]);
  const chosen = collections.filter(({ title }) => !collection || title === collection);
  if (!chosen.length) {
    const message = `This species has no collection called “${collection}”. Choose another.`;
    throw new Failure(message, "edit");
  }
  return chosen
    .flatMap(({ first, sets }) => Array.from({ length: sets }, (_, offset) => first + offset))
    .filter((number) => holders.every((sets) => sets.has(number)));
}

/**
 * Reads a list of genes, and finds the sets that hold each.
 * @param {Database} database
 * @param {Speller} speller
 * @param {string} text
 * @returns {Promise<Draw>}
 */
async function drawGenes(database, speller, text) {
  const [names, table] = await Promise.all([database.genes(), database.table("gene2set")]);
  const asked = new GeneReader((name) => names.called(name).length > 0, speller).read(text);
  const genes = [...new Set(asked.terms.flatMap((term) => names.called(term)))];
  /** @type {Map<number, string[]>} */
  const hits = new Map();
  const inNoSet = [];
  for (const [at, sets] of (await table.lists(genes)).entries()) {
    const label = names.label(genes[at]);
    if (!sets.length) inNoSet.push(label);
    for (const set of sets) {
      if (!hits.has(set)) hits.set(set, []);
      hits.get(set)?.push(label);
    }
  }
  const report = {
    tested: genes.length - inNoSet.length,
    universe: await database.universe(),
    unknown: [...new Map(asked.unknown.map((name) => [name.toUpperCase(), name])).values()],
    inNoSet,
    respellings: [...new Map(asked.respellings.map((one) => [one.text, one])).values()],
  };
  return { genes: new Set(genes), hits, report };
}
