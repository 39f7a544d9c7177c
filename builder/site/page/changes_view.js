/** @file Shows what changed in this release. */

/** @import { ChangedCollection } from "./types.js" */
import { addressOf } from "./address.js";
import { ask } from "./ask.js";
import { element } from "./dom.js";
import { count } from "./numbers.js";

/** Makes the list of changes, for all species. */
export async function changesView() {
  const changes = await ask("changes");
  if (!changes) return element("h2", {}, "This site does not record what changed");
  const { since, newGeneFiles, total, collections } = changes;
  const facts = [total ? `${count(total, "collection")} changed.` : "No collection changed."];
  if (collections.length < total) facts.push(`The first ${collections.length} are shown.`);
  if (newGeneFiles.length) facts.push(`The gene files changed for ${newGeneFiles.join(", ")}.`);
  const summary = element(
    "div",
    {},
    element("h2", {}, `Changes since ${since || "the previous release"}`),
    element("p", {}, facts.join(" ")),
  );
  return element(
    "div",
    { class: "changes stack" },
    element("div", { class: "summary" }, summary),
    ...collections.map(changeCard),
  );
}

/** @param {ChangedCollection} collection */
function changeCard({ title, species, speciesName, isRemoved, extent, details }) {
  const href = addressOf({ species, collections: [title] });
  const lines = details.map((line) => element("li", {}, line));
  return element(
    "article",
    { class: "card stack" },
    element("h3", {}, isRemoved ? title : element("a", { href, "data-place": "" }, title)),
    element("p", {}, element("i", {}, speciesName), `: ${extent}.`),
    lines.length ? element("ul", {}, ...lines) : null,
  );
}
