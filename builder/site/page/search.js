/** @file Answers a question with the sets, and in the order, of `feedstock query --enrich`. */

/** @import { Database } from "./database.js" */
/** @import { Speller } from "./spellings.js" */
/** @import { Collection, GeneReport, Question, RankedSet } from "./types.js" */
import { setsOf } from "./database.js";
import { Failure } from "./failure.js";
import { readGeneList } from "./gene_list.js";
import { falseDiscoveryRates, logUpperTail, SIGNIFICANT_FDR } from "./statistics.js";
import { namedUniverse, ownUniverse } from "./universe.js";
import { wordTest } from "./words.js";

/**
 * @typedef {object} Ranking
 * @property {RankedSet[]} sets All that fit, the best first.
 * @property {number} searched
 * @property {GeneReport | null} report
 * @property {Set<number>} askedGenes Those that are in the universe.
 */

/**
 * Finds and ranks the sets.
 * @param {Database} database
 * @param {Speller} speller
 * @param {Question} question
 * @returns {Promise<Ranking>}
 */
export async function rank(database, speller, question) {
  const [wholeSizes, collections, hasWords, draw] = await Promise.all([
    database.sizes(),
    database.collectionsCalled(question.collections),
    wordTest(database, question.text),
    question.genes ? drawGenes(database, speller, question) : null,
  ]);
  const sizes = draw?.universe.sizes ?? wholeSizes;
  const isInBounds = sizeTest(question);
  /** @param {Collection} collection */
  const searchedIn = (collection) =>
    setsOf(collection).filter((number) => isInBounds(sizes[number]) && hasWords(number));
  const searched = collections.flatMap(searchedIn);
  if (!draw) {
    const sets = searched.map((number) => ({ number, enrichment: null }));
    return { sets, searched: searched.length, report: null, askedGenes: new Set() };
  }
  const { universe, inside } = draw;
  const scored = collections.flatMap((collection) => {
    const pool = universe.parts?.get(collection) ?? universe.genes;
    const drawn = inside.filter((gene) => pool.has(gene)).length;
    return searchedIn(collection).flatMap((number) => {
      const hits = draw.hits.get(number);
      if (!hits) return [];
      const logP = logUpperTail(hits.length, sizes[number], drawn, pool.size);
      return { number, hits, logP, fold: (hits.length * pool.size) / (sizes[number] * drawn) };
    });
  });
  scored.sort((a, b) => a.logP - b.logP || a.number - b.number);
  const pvalues = scored.map(({ logP }) => Math.exp(logP));
  const rates = falseDiscoveryRates(pvalues, searched.length);
  const sets = scored.map(({ number, ...figures }, at) => ({
    number,
    enrichment: { ...figures, fdr: rates[at], sizeInUniverse: universe.sizes?.[number] ?? null },
  }));
  const significant = rates.filter((rate) => rate < SIGNIFICANT_FDR).length;
  const report = { ...draw.report, significant };
  return { sets, searched: searched.length, report, askedGenes: new Set(inside) };
}

/**
 * Returns a test of whether a size is within the question's bounds.
 * @param {Question} question
 * @returns {(size: number) => boolean}
 */
function sizeTest({ minSize, maxSize }) {
  const [least, most] = [Number(minSize), Number(maxSize || Number.POSITIVE_INFINITY)];
  if (!(least <= most)) {
    throw new Failure("The sizes must be numbers, with the smallest first.", "edit");
  }
  return (size) => least <= size && size <= most;
}

/**
 * Reads the list of genes, cuts it to its universe, and finds those that each set holds.
 * @param {Database} database
 * @param {Speller} speller
 * @param {Question} question
 */
async function drawGenes(database, speller, question) {
  const [list, table] = await Promise.all([
    readGeneList(database, speller, question.genes, "the list"),
    database.table("gene2set"),
    // The usual universe needs these. Asking now saves two round trips.
    ...(database.hasGeneTypes ? [database.geneTypes(), database.codingSizes()] : []),
  ]);
  const asked = [...list.genes.keys()];
  const [{ universe, background }, holders] = await Promise.all([
    universeOf(database, speller, question, asked),
    table.lists(asked),
  ]);
  /** @type {Map<number, string[]>} */
  const hits = new Map();
  const outside = [];
  for (const [at, [gene, label]] of [...list.genes].entries()) {
    if (!universe.genes.has(gene)) {
      outside.push(label);
      continue;
    }
    for (const set of holders[at]) {
      if (!hits.has(set)) hits.set(set, []);
      hits.get(set)?.push(label);
    }
  }
  const inside = asked.filter((gene) => universe.genes.has(gene));
  const { kind, genes, types = [] } = universe;
  const parts = [...(universe.parts ?? [])].map(([{ title }, { size }]) => ({ title, size }));
  const report = {
    list: list.report,
    background,
    universe: { kind, size: genes.size, types, parts },
    tested: inside.length,
    outside,
  };
  return { universe, inside, hits, report };
}

/**
 * Returns the universe that the question asks for, and how its own background was read.
 * @param {Database} database
 * @param {Speller} speller
 * @param {Question} question
 * @param {number[]} asked
 */
async function universeOf(database, speller, question, asked) {
  if (question.universe !== "own") {
    const collections = await database.collectionsCalled(question.collections);
    const universe = await namedUniverse(database, question.universe, asked, collections);
    return { universe, background: null };
  }
  const own = await readGeneList(database, speller, question.background, "the background");
  if (!own.genes.size) {
    const advice = "Paste all the genes that you measured, or choose another universe.";
    throw new Failure(`The background has no gene of this species. ${advice}`, "edit");
  }
  const universe = await ownUniverse(database, new Set(own.genes.keys()));
  return { universe, background: own.report };
}
