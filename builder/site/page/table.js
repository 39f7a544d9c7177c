/**
 * @file Reads lines of a database table by ranges, or from its packed twin.
 *
 * Ranges are made of whole blocks, and each block has a known checksum. So a host that ignores a
 * range, applies it to packed bytes or answers from another release is always found out.
 */

/** @import { SpeciesFiles } from "./species_files.js" */
import { crc32 } from "./crc32.js";
import { memo } from "./memo.js";

const REQUESTS_AT_ONCE = 6;
/** The bytes that take about as long to arrive as one more request does. */
const REQUEST_COST = 20_000;
const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });

/** @typedef {{first: number, last: number}} Run Neighbouring blocks, for one request. */

/** One table of one species. */
export class Table {
  #files;
  #name;
  #blockSize;
  #packedSize;
  /** The offset of each line, and then that of the end. */
  #starts = [0];
  /** @type {Map<number, Uint8Array>} The blocks that have arrived and passed. */
  #blocks = new Map();
  #checksums;
  #loadWhole;

  /**
   * Downloads the lengths of a table's lines, and returns the table.
   * @param {SpeciesFiles} files
   * @param {string} name
   */
  static async open(files, name) {
    return new Table(files, name, await files.rows(`${name}.tsv.ranges.gz`));
  }

  /**
   * @param {SpeciesFiles} files
   * @param {string} name
   * @param {string[][]} ranges The rows of its .ranges.gz file.
   */
  constructor(files, name, ranges) {
    this.ranges = ranges;
    this.#files = files;
    this.#name = name;
    this.#blockSize = files.species.tables[name].blockSize;
    this.#packedSize = files.species.tables[name].packedSize;
    const lengthColumn = name.startsWith("tokens") ? 1 : 0;
    for (const [line, row] of ranges.entries()) {
      this.#starts.push(this.#starts[line] + Number(row[lengthColumn]) + 1);
    }
    this.#checksums = memo(async () => new DataView((await files.whole(`${name}.blocks`)).buffer));
    this.#loadWhole = memo(async () => this.#keep(0, await wholeTable(files, name)));
  }

  /**
   * Returns the text of each of these lines.
   * @param {number[]} numbers
   */
  async lines(numbers) {
    const runs = this.#missingRuns(numbers);
    let cost = 0;
    for (const { first, last } of runs) cost += REQUEST_COST + (last - first + 1) * this.#blockSize;
    if (cost > this.#packedSize || !(await this.#loadRuns(runs))) await this.#loadWhole();
    return numbers.map((number) => this.#text(number));
  }

  /**
   * Returns the numbers that each of these lines lists.
   * @param {number[]} numbers
   */
  async lists(numbers) {
    return (await this.lines(numbers)).map((line) => {
      const list = line ? line.split("\t").map(Number) : [];
      for (let at = 1; at < list.length; at++) list[at] += list[at - 1];
      return list;
    });
  }

  /** @param {number} line */
  #blocksOf(line) {
    const first = Math.floor(this.#starts[line] / this.#blockSize);
    const last = Math.floor((this.#starts[line + 1] - 1) / this.#blockSize);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  }

  /** @param {number[]} lines */
  #missingRuns(lines) {
    const needed = new Set(lines.flatMap((line) => this.#blocksOf(line)));
    const missing = [...needed].filter((block) => !this.#blocks.has(block));
    /** @type {Run[]} */
    const runs = [];
    for (const block of missing.sort((a, b) => a - b)) {
      const run = runs.at(-1);
      if (run && (block - run.last - 1) * this.#blockSize < REQUEST_COST) run.last = block;
      else runs.push({ first: block, last: block });
    }
    return runs;
  }

  /**
   * Loads runs until one fails, and tells whether all arrived.
   * @param {Run[]} runs
   */
  async #loadRuns(runs) {
    const waiting = [...runs];
    let allPassed = true;
    const loadNext = async () => {
      const run = waiting.pop();
      if (run && !(await this.#loadRun(run))) allPassed = false;
    };
    // One goes first, or a host that ignores ranges would start on many copies of the file.
    if (!this.#blocks.size) await loadNext();
    const loadRest = async () => {
      while (allPassed && waiting.length) await loadNext();
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, loadRest));
    return allPassed;
  }

  /**
   * Loads one run, and tells whether the reply was right.
   * @param {Run} run
   */
  async #loadRun({ first, last }) {
    const size = this.#blockSize;
    const end = Math.min((last + 1) * size, this.#starts[this.ranges.length]);
    const [checksums, bytes] = await Promise.all([
      this.#checksums(),
      this.#files.part(this.#name, first * size, end).catch(() => null),
    ]);
    if (bytes?.length !== end - first * size) return false;
    for (let block = first; block <= last; block++) {
      const at = (block - first) * size;
      const expected = checksums.getUint32(4 * block, true);
      if (crc32(bytes.subarray(at, at + size)) !== expected) return false;
    }
    this.#keep(first, bytes);
    return true;
  }

  /**
   * @param {number} firstBlock
   * @param {Uint8Array} bytes
   */
  #keep(firstBlock, bytes) {
    const size = this.#blockSize;
    for (let at = 0; at < bytes.length; at += size) {
      this.#blocks.set(firstBlock + at / size, bytes.subarray(at, at + size));
    }
  }

  /** @param {number} line */
  #text(line) {
    const [start, end] = [this.#starts[line], this.#starts[line + 1] - 1];
    let text = "";
    for (const number of this.#blocksOf(line)) {
      const offset = number * this.#blockSize;
      const part = this.#blocks.get(number)?.subarray(Math.max(0, start - offset), end - offset);
      // A character may span two blocks.
      text += DECODER.decode(part, { stream: true });
    }
    return text;
  }
}

/**
 * Returns the bytes of a table from its packed twin, which for sets has their sizes too.
 * @param {SpeciesFiles} files
 * @param {string} name
 */
async function wholeTable(files, name) {
  const bytes = await files.whole(`${name}.tsv.gz`);
  if (name !== "sets") return bytes;
  return new TextEncoder().encode(DECODER.decode(bytes).replace(/\t\d+\n/g, "\n"));
}
