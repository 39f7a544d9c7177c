/** @file Names a set so that a link finds it again, also in a release that has renumbered it. */

/** @import { FoundSet, SetName } from "./types.js" */
import { crc32 } from "./crc32.js";

/**
 * Returns a short checksum of a text.
 * @param {string} text
 */
export const stamp = (text) => crc32(new TextEncoder().encode(text)).toString(36);

/**
 * Returns how an address names this set.
 * @param {Omit<FoundSet, "enrichment">} set
 * @returns {SetName}
 */
export function nameOf({ name, description, collection, number, size }) {
  const mark = stamp(`${description}\t${size}`);
  return { name, collection: collection.title, mark, number, edition: collection.edition };
}
