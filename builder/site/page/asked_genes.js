/** @file Reads a line of genes, as builder/query/asked_genes.py does. */

/** @import { Speller } from "./spellings.js" */
/** @import { Synonyms } from "./synonyms.js" */
/** @import { Respelling } from "./types.js" */
import { hasLetter, isEnsembl } from "./spellings.js";
import { isWild } from "./wildcards.js";

const WORD = /[^\s,;]+/g;
/** In the spelling of one gene, as in "Entrez Gene ID: 7157". */
const MOST_WORDS = 4;

/**
 * @typedef {object} AskedGenes
 * @property {string[]} terms What to look up.
 * @property {string[]} labels What to call each of the terms.
 * @property {string[]} unknown
 * @property {Respelling[]} respellings
 * @property {Respelling[]} candidates The genes that an unknown text may be a synonym of.
 */

/** @type {(terms: string[]) => AskedGenes} */
const known = (terms) => ({ terms, labels: terms, unknown: [], respellings: [], candidates: [] });

/** @type {(text: string) => AskedGenes} */
const unknown = (text) => ({ ...known([]), unknown: [text] });

/** @type {(text: string, asked: AskedGenes) => AskedGenes} */
const readFrom = (text, asked) => {
  const outdated = asked.respellings.some((one) => one.outdated);
  const respellings = [{ text, genes: asked.labels, outdated }];
  return asked.terms.length ? { ...asked, respellings } : asked;
};

/** @type {(parts: AskedGenes[]) => AskedGenes} */
export const combined = (parts) => ({
  terms: parts.flatMap((part) => part.terms),
  labels: parts.flatMap((part) => part.labels),
  candidates: parts.flatMap((part) => part.candidates),
  unknown: parts.flatMap((part) => part.unknown),
  respellings: parts.flatMap((part) => part.respellings),
});

/** @type {(text: string) => string[]} */
export const wordsOf = (text) => text.match(WORD) ?? [];

/**
 * Says how a text was mended, in words that follow "5 names read".
 * @param {Respelling} respelling
 */
export function kindOfMending({ text, genes, outdated }) {
  if (outdated) return "going by the synonyms";
  if (genes.length > 1) return "as several genes";
  if (/^\d+\.0+$/.test(text)) return "without decimals";
  return /^ENS\w+\.\d+$/i.test(text) ? "without versions" : "in another spelling";
}

/** Turns texts into genes. A text that is known as it stands is never changed. */
export class GeneReader {
  #isKnown;
  /** @type {Synonyms | null} Null until they are downloaded. */
  synonyms = null;
  /** Whether a text would have been looked up in the synonyms. */
  missedSynonyms = false;

  /**
   * @param {(text: string) => boolean} isKnown
   * @param {Speller} speller
   * @param {string} species
   */
  constructor(isKnown, speller, species) {
    this.species = species;
    this.#isKnown = isKnown;
    this.speller = speller;
  }

  /**
   * Reads genes with commas, semicolons or spaces between them.
   * @param {string} line
   * @returns {AskedGenes}
   */
  read(line) {
    const value = line.trim();
    const words = wordsOf(value);
    if (words.every(this.#isKnown)) return known(words);
    const inner = this.speller.insideOfList(value);
    if (inner) return readFrom(value, this.read(inner));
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
    if (this.speller.isDate(text)) return true;
    if (this.speller.rewritings(text).some((step) => wordsOf(step)[0] === step)) return true;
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
    const rewritten = this.speller.rewritings(text).find(this.#isKnown);
    if (rewritten) return readFrom(text, known([rewritten]));
    const symbol = this.speller.rewritingsAs("symbol", text).at(-1) ?? text;
    if (this.speller.isDate(symbol) || this.speller.missingValue.test(symbol)) {
      return unknown(text);
    }
    const guess = this.#guess(text, symbol) ?? this.#split(symbol);
    return guess ? readFrom(text, guess) : unknown(text);
  }

  /**
   * Tries hyphens for all dots or for the first, and then the synonyms.
   * @param {string} text
   * @param {string} symbol
   */
  #guess(text, symbol) {
    if (!hasLetter(symbol) || isEnsembl(symbol)) return null;
    const dashed = [symbol.replaceAll(".", "-"), symbol.replace(".", "-")].find(this.#isKnown);
    if (dashed) return known([dashed]);
    this.missedSynonyms ||= !this.synonyms;
    const genes = this.synonyms?.genesOnceCalled(symbol) ?? [];
    if (!genes.length) return null;
    const labels = genes.map(({ label }) => label);
    // Letter case counts here: the viral nef is not NEF, an old name of S100B.
    if (genes.length === 1 && genes[0].sameCase) {
      const respellings = [{ text, genes: labels, outdated: true }];
      return { ...known([genes[0].identifier]), labels, respellings };
    }
    return { ...unknown(text), candidates: [{ text, genes: labels }] };
  }

  /**
   * Reads genes that are joined by / or |, if most of them are known.
   * @param {string} symbol
   */
  #split(symbol) {
    const parts = symbol.split(this.speller.joiner).filter(Boolean);
    if (parts.length < 2 || this.speller.shorthand.test(symbol)) return null;
    const found = combined(parts.map((part) => this.#one(part)));
    return found.terms.length > found.unknown.length ? found : null;
  }
}
