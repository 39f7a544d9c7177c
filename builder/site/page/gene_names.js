/** @file Looks up genes by symbol, Entrez ID or Ensembl ID. A gene's number is its line. */

import { fits, isWild } from "./wildcards.js";

/** The names of one species' genes. */
export class GeneNames {
  /** @type {Map<string, number[]>} By name in upper case. */
  #genes = new Map();
  #files;

  /** @param {string[][][]} files For each gene file, the cells of each line. Symbols are first. */
  constructor(files) {
    this.#files = files;
    /** The first symbol of each gene, or "". */
    this.symbols = files[0].map(([first]) => first.trim());
    for (const rows of files) {
      rows.forEach((cells, gene) => {
        for (const cell of cells) this.#add(cell.trim(), gene);
      });
    }
  }

  /**
   * @param {string} name
   * @param {number} gene
   */
  #add(name, gene) {
    if (!name) return;
    const key = name.toUpperCase();
    const others = this.#genes.get(key);
    if (others) others.push(gene);
    else this.#genes.set(key, [gene]);
  }

  /**
   * Returns the genes with this name, in any letter case. It may have wildcards.
   * @param {string} name
   */
  called(name) {
    const wanted = name.toUpperCase();
    if (!isWild(wanted)) return this.#genes.get(wanted) ?? [];
    const found = [];
    for (const [known, genes] of this.#genes) {
      if (fits(wanted, known)) found.push(...genes);
    }
    return found;
  }

  /**
   * Returns a gene's first symbol, or else an ID.
   * @param {number} gene
   */
  label(gene) {
    return this.symbols[gene] || this.#firstId(gene) || `gene ${gene}`;
  }

  /**
   * Returns what to look a gene up by: an ID if it has one, as genes may share a symbol.
   * @param {number} gene
   */
  identifier(gene) {
    return this.#firstId(gene) || this.label(gene);
  }

  /** @param {number} gene */
  #firstId(gene) {
    const [, ...idFiles] = this.#files;
    return idFiles.map((rows) => rows[gene][0].trim()).find(Boolean);
  }
}
