/** @file Finds the sets with some words, as builder/query/words.py does. */

/** @import { Database } from "./database.js" */
import { Failure } from "./failure.js";

const GREEK = /[α-ω]/g;
const NAMES = (
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho " +
  "sigma sigma tau upsilon phi chi psi omega"
).split(" ");

/** @param {string} letter */
const nameOf = (letter) => NAMES[letter.charCodeAt(0) - "α".charCodeAt(0)];

/**
 * Returns a test of whether a set has all of the words.
 * @param {Database} database
 * @param {string} text
 * @returns {Promise<(set: number) => boolean>}
 */
export async function wordTest(database, text) {
  const words = [...new Set(text.toLowerCase().match(/[*?a-z0-9α-ω-]+/g))];
  if (text && !words.length) {
    const message = `“${text}” has no word to look for. Only A to Z and digits are indexed.`;
    throw new Failure(message, "edit");
  }
  const holders = await Promise.all(words.map((word) => withWord(database, word)));
  // The index lacks Greek letters, so read the sets that have the rest of the text.
  if (words.some((word) => word.match(GREEK))) {
    const numbers = await withAll(database, text.toLowerCase().match(/[a-z0-9]+/g) ?? []);
    for (const { number, name, description } of await database.details(numbers)) {
      const about = `${name} ${description}`.toLowerCase().replaceAll("-", "");
      for (const [at, word] of words.entries()) {
        if (word.match(GREEK) && about.includes(word.replaceAll("-", ""))) holders[at].add(number);
      }
    }
  }
  return (set) => holders.every((sets) => sets.has(set));
}

/**
 * Returns the sets with the word, or with all its parts: "t-cell" also finds "T cell".
 * @param {Database} database
 * @param {string} word
 */
async function withWord(database, word) {
  const parts = (word.match(/[α-ω]|[^α-ω-]+/g) ?? []).map((part) => part.replace(GREEK, nameOf));
  const found = await Promise.all([
    ...spellingsOf(word).map((form) => database.withWord(form)),
    withAll(database, parts[0] === word ? [] : parts),
  ]);
  return new Set(found.flatMap((sets) => [...sets]));
}

/**
 * @param {Database} database
 * @param {string[]} words
 */
async function withAll(database, words) {
  const [first = [], ...others] = await Promise.all(words.map((one) => database.withWord(one)));
  return [...first].filter((set) => others.every((sets) => sets.has(set)));
}

/**
 * Spells "nf-κb" as nf-kappab, nfkappab, nf-kb and nfkb. A lone letter is only named.
 * @param {string} word
 */
function spellingsOf(word) {
  if (!word.match(GREEK)) return [word];
  const forms = [word.replace(GREEK, nameOf)];
  if (/[a-z]/.test(word)) forms.push(word.replace(GREEK, (letter) => nameOf(letter)[0]));
  return [...new Set(forms.flatMap((form) => [form, form.replaceAll("-", "")]))];
}
