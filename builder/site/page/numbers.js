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
  if (log >= Math.log(0.001)) return Math.exp(log).toPrecision(2);
  const exponent = Math.floor(log / Math.LN10);
  const digits = (10 ** (log / Math.LN10 - exponent)).toFixed(1);
  return digits === "10.0" ? `1.0e${exponent + 1}` : `${digits}e${exponent}`;
}
