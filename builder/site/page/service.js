/** @file What the worker can do for the page. */

/** @import { Ranking } from "./search.js" */
/** @import { Answer, Catalogue, Changes, Question, RankedSet, SetName } from "./types.js" */
import { Database } from "./database.js";
import { asFailure, Failure } from "./failure.js";
import { Folding } from "./folding.js";
import { asGmt } from "./gmt.js";
import { memo } from "./memo.js";
import { download, wholeFile } from "./requests.js";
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

/** @type {{key: string, ranking: Promise<Ranking & {folding: Folding}>} | undefined} */
let latest;

/** @param {Question} question */
function rankingOf(question) {
  const key = JSON.stringify(question);
  if (latest?.key !== key) {
    latest = { key, ranking: newRanking(question) };
    latest.ranking.catch(() => {
      if (latest?.key === key) latest = undefined;
    });
  }
  return latest.ranking;
}

/** @param {Question} question */
async function newRanking(question) {
  const speller = new Speller((await catalogue()).spellings);
  const ranking = await rank(await databaseOf(question.species), speller, question);
  return { ...ranking, folding: new Folding(ranking.sets) };
}

/**
 * @param {Question} question
 * @param {RankedSet[]} sets
 */
async function described({ species }, sets) {
  const details = await (await databaseOf(species)).details(sets.map(({ number }) => number));
  return details.map((one, at) => ({ ...one, enrichment: sets[at].enrichment }));
}

/**
 * Describes the rows from `start` up to `end`.
 * @param {Question} question
 * @param {number} start
 * @param {number} end
 * @returns {Promise<Answer>}
 */
async function search(question, start, end) {
  const { sets, folding, searched, report } = await rankingOf(question);
  const rows = folding.rows(start, end);
  const best = rows.map((row) => row.best);
  const details = await described(question, best);
  const found = details.map((one, at) => ({ ...one, similar: rows[at].similar.length }));
  return { sets: found, total: sets.length, searched, genes: report };
}

/**
 * Describes the sets from `start` up to `end` of those that are folded under a row.
 * @param {Question} question
 * @param {number} row
 * @param {number} start
 * @param {number} end
 */
async function similarSets(question, row, start, end) {
  const [{ similar }] = (await rankingOf(question)).folding.rows(row, row + 1);
  return described(question, similar.slice(start, end));
}

/**
 * Describes a set, and names its genes: those that were asked for, and the others.
 * @param {Question} question
 * @param {number} number
 */
async function wholeSet(question, number) {
  const database = await databaseOf(question.species);
  const [[set], ranking, names, [genes]] = await Promise.all([
    database.details([number]),
    // The set is still there if the search around it can no longer be run. The results say why.
    rankingOf(question).catch((error) => {
      if (asFailure(error).remedy !== "edit") throw error;
    }),
    database.genes(),
    database.members([number]),
  ]);
  const inOrder = new Intl.Collator("en", { numeric: true }).compare;
  /** @param {number[]} some */
  const labels = (some) => some.map((gene) => names.label(gene)).sort(inOrder);
  return {
    ...set,
    enrichment: ranking?.sets.find((one) => one.number === number)?.enrichment,
    hits: labels(genes.filter((gene) => ranking?.askedGenes.has(gene))),
    others: labels(genes.filter((gene) => !ranking?.askedGenes.has(gene))),
  };
}

/**
 * Returns all results as a file. Its byte order mark tells Excel that it is UTF-8.
 * @param {Question} question
 */
async function resultsFile(question) {
  const sets = await described(question, (await rankingOf(question)).sets);
  return new Blob(["\ufeff", asTsv(sets)], { type: "text/tab-separated-values" });
}

/**
 * Returns a collection as a GMT file.
 * @param {string} taxid
 * @param {string} title
 */
async function collectionFile(taxid, title) {
  const database = await databaseOf(taxid);
  const [collection] = await database.collectionsCalled([title]);
  return new Blob(await asGmt(database, collection), { type: "application/octet-stream" });
}

/** @returns {Promise<Changes | null>} */
async function changes() {
  const checksum = (await catalogue()).changes;
  if (checksum === null) return null;
  return JSON.parse(new TextDecoder().decode(await wholeFile("changes.json", checksum)));
}

export const service = {
  catalogue: () => catalogue(),
  changes,
  /** @param {string} taxid */
  collections: async (taxid) => (await databaseOf(taxid)).collections(),
  /** @param {string} taxid */
  sizedCollections: async (taxid) => (await databaseOf(taxid)).sizedCollections(),
  /** @type {(taxid: string, name: SetName) => ReturnType<Database["setsCalled"]>} */
  setsCalled: async (taxid, name) => (await databaseOf(taxid)).setsCalled(name),
  search,
  similarSets,
  wholeSet,
  resultsFile,
  collectionFile,
};

/** @typedef {typeof service} Service */
