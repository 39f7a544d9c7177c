/** @file Writes numbers for reading. */

/** @param {number} number */
export const grouped = (number) => number.toLocaleString("en");

/**
 * Writes a number with its noun: "1 set", "2,000 sets".
 * @param {number} number
 * @param {string} noun
 */
export const count = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

/**
 * Lists the first items, and counts the rest: "TP53, BAX and 3 more".
 * @param {string[]} items
 * @param {number} most
 */
export function firstOf(items, most, separator = ", ") {
  const first = items.slice(0, most).join(separator);
  return items.length > most ? `${first} and ${grouped(items.length - most)} more` : first;
}

/**
 * Writes a probability to two digits, given its natural log.
 * @param {number} log
 */
export function probability(log) {
  if (log === Number.NEGATIVE_INFINITY) return "<1e-300";
  return log >= Math.log(0.001) ? Math.exp(log).toPrecision(2) : scientific(log, 1);
}

/**
 * Writes a small number such as "3.2e-412", given its natural log.
 * @param {number} log
 * @param {number} decimals
 */
export function scientific(log, decimals) {
  const exponent = Math.floor(log / Math.LN10);
  // Rounding may carry the digits up to ten.
  const [digits, carry] = (10 ** (log / Math.LN10 - exponent)).toExponential(decimals).split("e");
  return `${digits}e${exponent + Number(carry)}`;
}
