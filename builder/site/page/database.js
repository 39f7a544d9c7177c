/** @file Reads one species of a gesel database. Each file is downloaded when first needed. */

/** @import { Collection, SizedCollection, Species } from "./types.js" */
import { GeneNames } from "./gene_names.js";
import { memo } from "./memo.js";
import { SpeciesFiles } from "./species_files.js";
import { Table } from "./table.js";
import { fits } from "./wildcards.js";

/** The sets, genes and collections of one species. */
export class Database {
  /** @param {Species} species */
  constructor(species) {
    const files = new SpeciesFiles(species);
    this.table = memo((name) => Table.open(files, name));
    this.genes = memo(() => GeneNames.open(files));
    this.collections = memo(async () => collectionsOf(await files.rows("collections.tsv.gz")));
    this.sizes = memo(async () =>
      (await this.table("sets")).ranges.map(([, size]) => Number(size)),
    );
  }

  /** Counts the genes that are in at least one set. */
  async universe() {
    return (await this.table("gene2set")).ranges.filter(([length]) => length !== "0").length;
  }

  /**
   * Returns the sets with the word in their name or description.
   * @param {string} word In lower case. It may have wildcards.
   */
  async withWord(word) {
    const lists = ["tokens-names", "tokens-descriptions"].map(async (name) => {
      const table = await this.table(name);
      const lines = [...table.ranges.keys()].filter((line) => fits(word, table.ranges[line][0]));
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
   * Returns the genes of one set.
   * @param {number} number
   */
  async members(number) {
    const [genes] = await (await this.table("set2gene")).lists([number]);
    return genes;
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
 * @param {string[][]} rows
 * @returns {Collection[]}
 */
function collectionsOf(rows) {
  let next = 0;
  return rows.map(([title, description, , maintainer, source, sets]) => {
    const first = next;
    next += Number(sets);
    return { title, description, maintainer, source, first, sets: Number(sets) };
  });
}
