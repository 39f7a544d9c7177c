/** @file Applies the GMT reader's patterns for the ways in which people write a gene. */

/** @import { Spellings } from "./types.js" */

/**
 * Compiles a pattern in Python's syntax.
 * @param {string} pattern
 */
function compiled(pattern, flags = "") {
  if (pattern.startsWith("(?i)")) return new RegExp(pattern.slice("(?i)".length), `${flags}i`);
  return new RegExp(pattern, flags);
}

/** @param {string} text */
export const hasLetter = (text) => /\p{L}/u.test(text);

/** @param {string} text */
export const isEnsembl = (text) => /^ENS[A-Z]*\d{6}/i.test(text);

/** The catalogue's patterns, compiled. */
export class Speller {
  #rewrites;
  #date;

  /** @param {Spellings} spellings */
  constructor(spellings) {
    this.#date = compiled(spellings.date);
    this.missingValue = compiled(spellings.missingValue);
    this.shorthand = compiled(spellings.shorthand);
    this.joiner = compiled(spellings.joiner);
    this.otherKinds = Object.entries(spellings.otherKinds).map(([kind, pattern]) => ({
      kind,
      pattern: compiled(`^(?:${pattern})$`),
    }));
    this.#rewrites = Object.entries(spellings.rewrites).flatMap(([idType, steps]) =>
      steps.map(({ kind, pattern, replacement }) => ({
        idType,
        kind,
        pattern: compiled(pattern, "g"),
        replacement: replacement.replaceAll("\\", "$"),
      })),
    );
    this.idTypes = Object.keys(spellings.rewrites);
  }

  /**
   * Tells whether a spreadsheet may have made the text of a symbol: 2-Sep, Sep 7 or 9/2.
   * @param {string} text
   */
  isDate(text) {
    return this.#date.test(text.replace(/ (\d)$/, " 0$1")) || /^\d\d?\/\d\d?$/.test(text);
  }

  /**
   * Returns each step of mending the text, as each type of identifier in turn.
   * @param {string} text
   */
  rewritings(text) {
    return this.idTypes.flatMap((idType) => this.rewritingsAs(idType, text));
  }

  /**
   * Returns the steps that look like this type, since a list does not declare its type.
   * @param {string} idType
   * @param {string} original
   */
  rewritingsAs(idType, original) {
    const steps = [];
    let text = original;
    for (const rewrite of this.#rewrites) {
      if (rewrite.idType !== idType || text.search(rewrite.pattern) < 0) continue;
      if (rewrite.kind === "version" && !isEnsembl(text)) continue;
      text = text.replace(rewrite.pattern, rewrite.replacement);
      if (idType === "entrez" ? /^\d+$/.test(text) : hasLetter(text)) steps.push(text);
    }
    return steps;
  }

  /**
   * Returns what the brackets or quotes around the whole value hold, or "" if it has none.
   * @param {string} value
   */
  insideOfList(value) {
    for (const { idType, kind, pattern, replacement } of this.#rewrites) {
      if (idType !== "symbol" || kind !== "brackets" || value.search(pattern) < 0) continue;
      const inner = value.replace(pattern, replacement);
      const isSeveralLists = /\][\s,;]+\[|\)[\s,;]+c?\(/.test(inner);
      if (/[^\s,;]/.test(inner) && !isSeveralLists) return inner;
    }
    return "";
  }
}
