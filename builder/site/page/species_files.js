/** @file Finds a species' files by the ends of their names. */

/** @import { Species } from "./types.js" */
import { partOfFile, wholeFile } from "./requests.js";

/** The files of one species, in the release that the catalogue describes. */
export class SpeciesFiles {
  /** @param {Species} species */
  constructor(species) {
    this.species = species;
  }

  /**
   * Tells whether the species has an optional file.
   * @param {string} name
   */
  has(name) {
    return name in this.species.checksums;
  }

  /**
   * Returns a whole file, unpacked and checked.
   * @param {string} name Such as "sets.tsv.gz".
   */
  whole(name) {
    return wholeFile(`${this.species.taxid}_${name}`, this.species.checksums[name]);
  }

  /**
   * Returns the cells of each line of a whole file.
   * @param {string} name
   */
  async rows(name) {
    const lines = new TextDecoder().decode(await this.whole(name)).split("\n");
    if (lines.at(-1) === "") lines.pop();
    return lines.map((line) => line.split("\t"));
  }

  /**
   * Returns a part of a table, unchecked.
   * @param {string} table Such as "sets".
   * @param {number} start
   * @param {number} end
   */
  part(table, start, end) {
    const checksum = this.species.checksums[`${table}.tsv.gz`];
    return partOfFile(`${this.species.taxid}_${table}.tsv`, checksum, start, end);
  }
}
