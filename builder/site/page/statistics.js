/** @file The hypergeometric test and the false discovery rate of builder/query/enrichment.py. */

/** A set is significant if its false discovery rate is under this. */
export const SIGNIFICANT_FDR = 0.05;

/** From here on, Stirling's series is as exact as a double. */
const STIRLING_FROM = 30;

/** @param {number} n */
function logFactorial(n) {
  if (n < STIRLING_FROM) {
    let product = 1;
    for (let factor = 2; factor <= n; factor++) product *= factor;
    return Math.log(product);
  }
  const series = 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5);
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + series;
}

/** @type {(things: number, chosen: number) => number} */
const logChoose = (things, chosen) =>
  logFactorial(things) - logFactorial(chosen) - logFactorial(things - chosen);

/**
 * Returns the log of the chance that `drawn` random genes hold `overlap` or more of a set.
 * @param {number} overlap
 * @param {number} size
 * @param {number} drawn
 * @param {number} universe
 */
export function logUpperTail(overlap, size, drawn, universe) {
  const outside = universe - size;
  const [fewest, most] = [Math.max(0, drawn - outside), Math.min(size, drawn)];
  if (overlap <= fewest) return 0;
  /** @param {number} hits */
  const logChance = (hits) =>
    logChoose(size, hits) + logChoose(outside, drawn - hits) - logChoose(universe, drawn);
  /**
   * Returns the chance of one more hit, as a multiple of the chance of `hits`.
   * @param {number} hits
   */
  const stepUp = (hits) =>
    ((size - hits) * (drawn - hits)) / ((hits + 1) * (outside - drawn + hits + 1));

  // Each sum runs away from the likeliest overlap, so its terms shrink and cannot overflow.
  let [term, total] = [1, 1];
  if (overlap > ((drawn + 1) * (size + 1)) / (universe + 2)) {
    for (let hits = overlap; hits < most; hits++) {
      term *= stepUp(hits);
      total += term;
    }
    return Math.min(0, logChance(overlap) + Math.log(total));
  }
  for (let hits = overlap - 1; hits > fewest; hits--) {
    term /= stepUp(hits - 1);
    total += term;
  }
  return Math.log1p(-Math.exp(logChance(overlap - 1)) * total);
}

/**
 * Applies Benjamini and Hochberg's method. Tests that are not listed have a p-value of 1.
 * @param {number[]} ascending
 * @param {number} tests
 */
export function falseDiscoveryRates(ascending, tests) {
  const rates = [];
  let least = 1;
  for (let place = ascending.length; place > 0; place--) {
    least = Math.min(least, (ascending[place - 1] * tests) / place);
    rates.push(least);
  }
  return rates.reverse();
}
