/** @file Matches patterns in which * stands for any text, and ? for any one character. */

/**
 * Tells whether a text has a wildcard.
 * @param {string} text
 */
export function isWild(text) {
  return /[*?]/.test(text);
}

/**
 * Tells whether the whole text fits. A regular expression could take hours over many stars.
 * @param {string} pattern
 * @param {string} text
 */
export function fits(pattern, text) {
  let [inPattern, inText] = [0, 0];
  let [afterStar, endOfStar] = [-1, 0];
  while (inText < text.length) {
    if (pattern[inPattern] === "*") {
      inPattern++;
      [afterStar, endOfStar] = [inPattern, inText];
    } else if (pattern[inPattern] === "?" || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (afterStar >= 0) {
      // Let the last star take one more character.
      endOfStar++;
      [inPattern, inText] = [afterStar, endOfStar];
    } else {
      return false;
    }
  }
  while (pattern[inPattern] === "*") inPattern++;
  return inPattern === pattern.length;
}
