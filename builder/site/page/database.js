/** @file Reads one species of a gesel database. Each file is downloaded when first needed. */

/** @import { Collection, SetName, SizedCollection, Species } from "./types.js" */
import { Failure } from "./failure.js";
import { GeneNames } from "./gene_names.js";
import { memo } from "./memo.js";
import { nameOf, stamp } from "./set_names.js";
import { SpeciesFiles } from "./species_files.js";
import { Synonyms } from "./synonyms.js";
import { Table } from "./table.js";
import { fits, isWild } from "./wildcards.js";

const CODING_SIZES = "coding.sizes.gz";
/** In the order in which they give a gene its label. */
const GENE_FILES = ["symbol", "entrez", "ensembl"];

/** The sets, genes and collections of one species. */
export class Database {
  /** @param {Species} species */
  constructor(species) {
    const files = new SpeciesFiles(species);
    this.taxid = species.taxid;
    this.table = memo((name) => Table.open(files, name));
    const geneFile = memo((kind) => files.rows(`${kind}.tsv.gz`));
    this.genes = memo(async () => new GeneNames(await Promise.all(GENE_FILES.map(geneFile))));
    this.symbols = memo(async () => new GeneNames([await geneFile("symbol")]));
    this.hasIdsAsSymbols = species.hasIdsAsSymbols;
    this.collections = memo(async () =>
      collectionsOf(await files.rows("collections.tsv.gz"), species),
    );
    this.synonyms = memo(async () => {
      const rows = files.has("synonyms.tsv.gz") ? await files.rows("synonyms.tsv.gz") : [];
      return new Synonyms(rows, await this.genes());
    });
    this.hasGeneTypes = files.has(CODING_SIZES);
    this.geneTypes = memo(() => files.rows("biotype.tsv.gz"));
    /** How many protein-coding genes each set has. */
    this.codingSizes = memo(async () => (await files.rows(CODING_SIZES)).map(Number));
    this.sizes = memo(async () =>
      (await this.table("sets")).ranges.map(([, size]) => Number(size)),
    );
  }

  /**
   * Returns the names that these words need. If all are symbols, no ID is downloaded.
   * @param {string[]} words
   */
  async namesFor(words) {
    if (this.hasIdsAsSymbols || words.some(isWild)) return this.genes();
    const symbols = await this.symbols();
    return words.every((word) => symbols.called(word).length) ? symbols : this.genes();
  }

  /** Returns the genes that are in at least one set. */
  async genesInSets() {
    const { ranges } = await this.table("gene2set");
    return new Set([...ranges.keys()].filter((gene) => ranges[gene][0] !== "0"));
  }

  /**
   * Returns the genes that are in at least one set of a collection.
   * @param {Collection} collection
   */
  async genesOf(collection) {
    return new Set((await this.members(setsOf(collection))).flat());
  }

  /**
   * Counts how many of these genes each set holds.
   * @param {Set<number>} genes
   */
  async sizesWithin(genes) {
    const sizes = (await this.sizes()).map(() => 0);
    for (const sets of await (await this.table("gene2set")).lists([...genes])) {
      for (const set of sets) sizes[set]++;
    }
    return sizes;
  }

  /**
   * Returns the collections with these titles, or all if there is no title. One must be left.
   * @param {string[]} titles
   */
  async collectionsCalled(titles) {
    const all = await this.collections();
    if (!titles.length) return all;
    const found = all.filter(({ title }) => titles.includes(title));
    if (found.length) return found;
    const message = `This species has no collection called “${titles[0]}”. Choose another.`;
    throw new Failure(message, "edit");
  }

  /**
   * Returns the details of the set that an address names, or of each set that it may mean.
   * @param {SetName} set
   */
  async setsCalled({ name, collection, mark, number, edition }) {
    const collections = await this.collectionsCalled(collection ? [collection] : []);
    const all = collections.flatMap(setsOf);
    const isNumberKept = edition === collections[0]?.edition && all.includes(number);
    for (const numbers of isNumberKept ? [[number], all] : [all]) {
      const named = (await this.details(numbers)).filter((set) => set.name === name);
      const marked = named.filter((set) => nameOf(set).mark === mark);
      if (named.length) return marked.length ? marked : named;
    }
    throw new Failure(`This release has no set called “${name}”. Search for it by words.`, "edit");
  }

  /**
   * Returns the sets with the word in their name or description, also beside a hyphen.
   * @param {string} word In lower case. It may have wildcards.
   */
  async withWord(word) {
    const lists = ["tokens-names", "tokens-descriptions"].map(async (name) => {
      const table = await this.table(name);
      const lines = [...table.ranges.keys()].filter((line) =>
        fits(`*-${word}-*`, `-${table.ranges[line][0]}-`),
      );
      return table.lists(lines);
    });
    return new Set((await Promise.all(lists)).flat(2));
  }

  /**
   * Returns the name, description, collection and size of each set.
   * @param {number[]} numbers
   */
  async details(numbers) {
    const [table, sizes, collections] = await Promise.all([
      this.table("sets"),
      this.sizes(),
      this.collections(),
    ]);
    return (await table.lines(numbers)).map((line, at) => {
      const number = numbers[at];
      const [name, description] = line.split("\t");
      const collection = collections[collections.findLastIndex(({ first }) => first <= number)];
      return { number, name, description, collection, size: sizes[number] };
    });
  }

  /**
   * Returns the genes of each of these sets.
   * @param {number[]} numbers
   */
  async members(numbers) {
    return (await this.table("set2gene")).lists(numbers);
  }

  /**
   * Returns the collections, with the sizes of their sets.
   * @returns {Promise<SizedCollection[]>}
   */
  async sizedCollections() {
    const [collections, allSizes] = await Promise.all([this.collections(), this.sizes()]);
    return collections.map((collection) => {
      const { first, sets } = collection;
      const sizes = allSizes.slice(first, first + sets).sort((a, b) => a - b);
      const middle = (sets - 1) / 2;
      const median = sets ? (sizes[Math.floor(middle)] + sizes[Math.ceil(middle)]) / 2 : 0;
      return { ...collection, smallest: sizes[0] ?? 0, median, largest: sizes.at(-1) ?? 0 };
    });
  }
}

/**
 * Returns the numbers of a collection's sets.
 * @param {Collection} collection
 */
export function setsOf({ first, sets }) {
  return Array.from({ length: sets }, (_, offset) => first + offset);
}

/**
 * @param {string[][]} rows
 * @param {Species} species
 * @returns {Collection[]}
 */
function collectionsOf(rows, { licenses, checksums }) {
  const edition = stamp(JSON.stringify(checksums));
  let next = 0;
  return rows.map(([title, description, , maintainer, source, sets]) => {
    const first = next;
    next += Number(sets);
    const license = Object.hasOwn(licenses, title) ? licenses[title] : "";
    return { title, description, maintainer, source, license, edition, first, sets: Number(sets) };
  });
}
