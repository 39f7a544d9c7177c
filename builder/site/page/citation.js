/** @file Says which release the page shows, and how to cite it. */

/** @import { Catalogue, Collection } from "./types.js" */
import { addressOf } from "./address.js";
import { element, linkIfAddress } from "./dom.js";

/**
 * Returns a line that cites the site.
 * @param {Catalogue} catalogue
 */
export function citation({ title, release, checksum }, address = addressOf({})) {
  const version = release ? `release ${release}` : `database ${checksum}`;
  return `${title}, ${version}. ${address}`;
}

/**
 * Returns what someone who reuses a collection must know.
 * @param {Catalogue} catalogue
 * @param {string} species
 * @param {Collection} collection
 */
export function credits(catalogue, species, { title, maintainer, source, license }) {
  const address = addressOf({ species, collections: [title] });
  const line = `${title} (${source}). In: ${citation(catalogue, address)}`;
  return {
    Maintainer: maintainer,
    Source: linkIfAddress(source),
    Licence: license || "Not stated. See the source.",
    Citation: element("details", {}, element("summary", {}, "Show the line to cite"), line),
  };
}
