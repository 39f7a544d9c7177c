/** @file What the worker can do for the page. */

/** @import { Ranking } from "./search.js" */
/** @import { Answer, Catalogue, Question } from "./types.js" */
import { Database } from "./database.js";
import { Failure } from "./failure.js";
import { memo } from "./memo.js";
import { download } from "./requests.js";
import { rank } from "./search.js";
import { Speller } from "./spellings.js";
import { asTsv } from "./tsv.js";

/** Read once, so that an open page stays with one release. */
const catalogue = memo(async () => {
  const text = new TextDecoder().decode(await download("site.json", { cache: "no-cache" }));
  /** @type {Catalogue} */
  let read;
  try {
    read = JSON.parse(text);
  } catch {
    throw new Failure("site.json could not be read: the host sent something else.", "retry");
  }
  // The scripts have their version in their names.
  if (!import.meta.url.includes(`/${read.page}.`)) {
    throw new Failure("This page has been replaced by a newer one.", "reload");
  }
  return read;
});

const databaseOf = memo(async (taxid) => {
  const species = (await catalogue()).species.find((one) => one.taxid === taxid);
  if (!species) throw new Failure(`This site has no species “${taxid}”. Choose another.`, "edit");
  return new Database(species);
});

/** @type {{key: string, ranking: Ranking} | undefined} */
let latest;

/** @param {Question} question */
async function rankingOf(question) {
  const key = JSON.stringify(question);
  if (latest?.key === key) return latest.ranking;
  const speller = new Speller((await catalogue()).spellings);
  const ranking = await rank(await databaseOf(question.species), speller, question);
  latest = { key, ranking };
  return ranking;
}

/**
 * Describes the sets from rank `start` up to `end`.
 * @param {Question} question
 * @param {number} start
 * @param {number} end
 * @returns {Promise<Answer>}
 */
async function search(question, start, end) {
  const { sets, searched, report } = await rankingOf(question);
  const part = sets.slice(start, end);
  const database = await databaseOf(question.species);
  const details = await database.details(part.map(({ number }) => number));
  const found = details.map((one, at) => ({ ...one, enrichment: part[at].enrichment }));
  return { sets: found, total: sets.length, searched, genes: report };
}

/**
 * Names the genes of a set: those that were asked for, and the others.
 * @param {Question} question
 * @param {number} set
 */
async function members(question, set) {
  const database = await databaseOf(question.species);
  const [{ askedGenes }, names, genes] = await Promise.all([
    rankingOf(question),
    database.genes(),
    database.members(set),
  ]);
  const inOrder = new Intl.Collator("en", { numeric: true }).compare;
  /** @param {number[]} some */
  const labels = (some) => some.map((gene) => names.label(gene)).sort(inOrder);
  return {
    hits: labels(genes.filter((gene) => askedGenes.has(gene))),
    others: labels(genes.filter((gene) => !askedGenes.has(gene))),
  };
}

/**
 * Returns all results as a file. Its byte order mark tells Excel that it is UTF-8.
 * @param {Question} question
 */
async function resultsFile(question) {
  const { sets } = await search(question, 0, Number.POSITIVE_INFINITY);
  return new Blob(["\ufeff", asTsv(sets)], { type: "text/tab-separated-values" });
}

export const service = {
  catalogue: () => catalogue(),
  /** @param {string} taxid */
  collections: async (taxid) => (await databaseOf(taxid)).collections(),
  /** @param {string} taxid */
  sizedCollections: async (taxid) => (await databaseOf(taxid)).sizedCollections(),
  search,
  members,
  resultsFile,
};

/** @typedef {typeof service} Service */
