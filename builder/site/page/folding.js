/** @file Folds sets whose hits are nearly the same under the best of them. */

/** @import { RankedSet } from "./types.js" */

/** Two sets are alike if they share this much of the hits that either has. */
const LEAST_SHARED = 0.8;
/** Sets that share only a gene or two need have nothing else in common. */
const FEWEST_HITS = 3;

/** The rows of a ranking. They are worked out only as far as they are shown. */
export class Folding {
  #waiting;
  /** @type {{best: RankedSet, similar: RankedSet[]}[]} */
  #rows = [];

  /** @param {RankedSet[]} sets The best first. */
  constructor(sets) {
    this.#waiting = new Set(sets);
  }

  /**
   * Returns the rows from `start` up to `end`.
   * @param {number} start
   * @param {number} end
   */
  rows(start, end) {
    for (const best of this.#waiting) {
      if (this.#rows.length >= end) break;
      this.#waiting.delete(best);
      const hits = new Set(best.enrichment?.hits);
      const others = hits.size < FEWEST_HITS ? [] : [...this.#waiting];
      const similar = others.filter((set) => areAlike(hits, set.enrichment?.hits ?? []));
      for (const set of similar) this.#waiting.delete(set);
      this.#rows.push({ best, similar });
    }
    return this.#rows.slice(start, end);
  }
}

/**
 * @param {Set<string>} hits
 * @param {string[]} others
 */
function areAlike(hits, others) {
  if (others.length / hits.size < LEAST_SHARED) return false;
  const distinct = new Set(others);
  const shared = [...distinct].filter((gene) => hits.has(gene)).length;
  return shared / (hits.size + distinct.size - shared) >= LEAST_SHARED;
}
