/** @file Finds the genes that once bore a symbol, as builder/query/synonyms.py does. */

/** @import { GeneNames } from "./gene_names.js" */

/** The outdated symbols of one species. */
export class Synonyms {
  #names;
  /** @type {Map<string, {gene: number, synonym: string}[]>} By synonym in upper case. */
  #bearers = new Map();

  /**
   * @param {string[][]} rows The synonyms of each gene.
   * @param {GeneNames} names
   */
  constructor(rows, names) {
    this.#names = names;
    for (const [gene, row] of rows.entries()) {
      for (const synonym of row.filter(Boolean)) {
        const key = synonym.toUpperCase();
        this.#bearers.set(key, [...(this.#bearers.get(key) ?? []), { gene, synonym }]);
      }
    }
  }

  /**
   * Returns the genes with this synonym. Those with its very letter case win.
   * @param {string} symbol
   */
  genesOnceCalled(symbol) {
    const bearers = this.#bearers.get(symbol.toUpperCase()) ?? [];
    const exact = bearers.filter(({ synonym }) => synonym === symbol);
    const genes = new Set((exact.length ? exact : bearers).map(({ gene }) => gene));
    return [...genes].map((gene) => ({
      label: this.#names.label(gene),
      identifier: this.#names.identifier(gene),
      sameCase: exact.length > 0,
    }));
  }
}
