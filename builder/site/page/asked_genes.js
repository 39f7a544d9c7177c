/** @file Reads a pasted list of genes, step for step as builder/query/asked_genes.py does. */

/** @import { Speller } from "./spellings.js" */
/** @import { Respelling } from "./types.js" */
import { hasLetter, isEnsembl } from "./spellings.js";
import { isWild } from "./wildcards.js";

const WORD = /[^\s,;]+/g;
/** In the spelling of one gene, as in "Entrez Gene ID: 7157". */
const MOST_WORDS = 4;

/**
 * @typedef {object} AskedGenes
 * @property {string[]} terms What to look up.
 * @property {string[]} unknown
 * @property {Respelling[]} respellings
 */

/** @type {(terms: string[]) => AskedGenes} */
const known = (terms) => ({ terms, unknown: [], respellings: [] });

/** @type {(text: string) => AskedGenes} */
const unknown = (text) => ({ terms: [], unknown: [text], respellings: [] });

/** @type {(text: string, asked: AskedGenes) => AskedGenes} */
const readFrom = (text, asked) =>
  asked.terms.length ? { ...asked, respellings: [{ text, genes: asked.terms }] } : asked;

/** @type {(parts: AskedGenes[]) => AskedGenes} */
const combined = (parts) => ({
  terms: parts.flatMap((part) => part.terms),
  unknown: parts.flatMap((part) => part.unknown),
  respellings: parts.flatMap((part) => part.respellings),
});

/** @type {(text: string) => string[]} */
const wordsOf = (text) => text.match(WORD) ?? [];

/** Turns texts into genes. A text that is known as it stands is never changed. */
export class GeneReader {
  #isKnown;
  #speller;

  /**
   * @param {(text: string) => boolean} isKnown
   * @param {Speller} speller
   */
  constructor(isKnown, speller) {
    this.#isKnown = isKnown;
    this.#speller = speller;
  }

  /**
   * Reads any number of lines. Those that start with # are comments.
   * @param {string} text
   */
  read(text) {
    const lines = text.split(/[\r\n]/).map((line) => line.trim());
    return combined(lines.filter((line) => !line.startsWith("#")).map((line) => this.#list(line)));
  }

  /**
   * @param {string} value
   * @returns {AskedGenes}
   */
  #list(value) {
    const words = wordsOf(value);
    if (words.every(this.#isKnown)) return known(words);
    const inner = this.#speller.insideOfList(value);
    if (inner) return readFrom(value, this.#list(inner.trim()));
    return combined(this.#texts(value).map((text) => this.#one(text)));
  }

  /**
   * Returns the words, but keeps together those that spell one gene, as TP53,1.0 does.
   * @param {string} value
   */
  #texts(value) {
    const words = [...value.matchAll(WORD)].filter((word) => word[0] !== "///");
    /** @type {(first: number, last: number) => string} */
    const span = (first, last) =>
      value.slice(words[first].index, words[last].index + words[last][0].length);
    const texts = [];
    let first = 0;
    while (first < words.length) {
      let last = Math.min(first + MOST_WORDS, words.length) - 1;
      while (last > first && !this.#isOneGene(span(first, last))) last--;
      texts.push(span(first, last));
      first = last + 1;
    }
    return texts;
  }

  /** @param {string} text */
  #isOneGene(text) {
    const words = wordsOf(text);
    if (words.every(this.#isKnown)) return false;
    if (this.#speller.rewritings(text).some((step) => wordsOf(step)[0] === step)) return true;
    // A name with a space in it, such as "28S rRNA".
    return !words.some(this.#isKnown) && !/[,;]/.test(text) && this.#isKnown(text);
  }

  /**
   * @param {string} text
   * @returns {AskedGenes}
   */
  #one(text) {
    if (this.#isKnown(text)) return known([text]);
    if (isWild(text)) return unknown(text);
    const rewritten = this.#speller.rewritings(text).find(this.#isKnown);
    if (rewritten) return readFrom(text, known([rewritten]));
    const symbol = this.#speller.rewritingsAs("symbol", text).at(-1) ?? text;
    if (this.#speller.date.test(symbol) || this.#speller.missingValue.test(symbol)) {
      return unknown(text);
    }
    const guess = this.#withDashes(symbol) ?? this.#split(symbol);
    return guess ? readFrom(text, guess) : unknown(text);
  }

  /**
   * Tries hyphens for all dots, and for the first.
   * @param {string} symbol
   */
  #withDashes(symbol) {
    if (!hasLetter(symbol) || isEnsembl(symbol)) return null;
    const dashed = [symbol.replaceAll(".", "-"), symbol.replace(".", "-")].find(this.#isKnown);
    return dashed ? known([dashed]) : null;
  }

  /**
   * Reads genes that are joined by / or |, if most of them are known.
   * @param {string} symbol
   */
  #split(symbol) {
    const parts = symbol.split(this.#speller.joiner).filter(Boolean);
    if (parts.length < 2 || this.#speller.shorthand.test(symbol)) return null;
    const found = combined(parts.map((part) => this.#one(part)));
    return found.terms.length > found.unknown.length ? found : null;
  }
}
