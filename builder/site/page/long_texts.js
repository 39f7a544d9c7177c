/** @file Keeps in the tab a list or background that no browser would take in an address. */

import { crc32 } from "./crc32.js";

/** Two such texts fit into an address, even if each character takes three. */
const LONGEST_TEXT = 150_000;
const KEY = /^kept-in-tab-\d+$/;
const GONE = "# This was too long for a link. Paste it again.";

/** @type {Map<string, string>} */
const kept = new Map();

/**
 * Returns what stands for a text in the address: itself, or a key if it is long.
 * @param {string} text
 */
export function shortForm(text) {
  if (text.length <= LONGEST_TEXT) return text;
  const key = `kept-in-tab-${crc32(new TextEncoder().encode(text))}`;
  if (kept.has(key)) return key;
  kept.set(key, text);
  try {
    sessionStorage.setItem(key, text);
  } catch {
    // The storage is full or forbidden, so the text lasts only until a reload.
  }
  return key;
}

/**
 * Undoes `shortForm`. In another tab, it gives a comment that asks for the text.
 * @param {string} value
 */
export function longForm(value) {
  if (!KEY.test(value)) return value;
  try {
    return kept.get(value) ?? sessionStorage.getItem(value) ?? GONE;
  } catch {
    return GONE;
  }
}
