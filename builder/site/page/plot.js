/** @file Draws the best sets as bars. */

/** @import { FoundSet } from "./types.js" */
import { button, element, save } from "./dom.js";
import { plotFile } from "./plot_file.js";
import { SIGNIFICANT_FDR } from "./statistics.js";

const BARS = 10;
const MOST_STEPS = 5;

/**
 * @typedef {object} Plot
 * @property {{set: FoundSet, about: string, score: number, isSignificant: boolean}[]} bars
 * @property {number[]} ticks
 */

/**
 * Makes the plot, or null if the sets have no p-values.
 * @param {FoundSet[]} sets
 * @param {(set: FoundSet) => void} open
 */
export function plotView(sets, open) {
  const best = sets.slice(0, BARS).flatMap((set) => {
    if (!set.enrichment) return [];
    const { logP, fdr } = set.enrichment;
    const about = /^https?:\S*$/.test(set.description) ? "" : set.description;
    return { set, about, score: -logP / Math.LN10, isSignificant: fdr < SIGNIFICANT_FDR };
  });
  if (!best.length) return null;
  const ticks = ticksUpTo(best[0].score);
  const end = ticks[ticks.length - 1];
  const rows = best.map(({ set, about, score, isSignificant }) => {
    const bar = element("span", { class: isSignificant ? "bar" : "bar weak" });
    bar.style.width = `${(100 * score) / end}%`;
    const name = element("b", {}, set.name);
    const label = element("span", { class: "plot-label" }, name, element("span", {}, about));
    const title = `${set.name} ${set.description}`;
    const track = element("span", { class: "track" }, bar);
    const row = element("div", { class: "plot-row", title }, label, track);
    row.addEventListener("click", () => open(set));
    return row;
  });
  const axis = element("div", { class: "axis" });
  axis.append(...ticks.map((tick) => element("span", {}, String(tick))));
  const summary = `Bar chart of the first ${best.length} p-values in the table below`;
  const chart = element("div", { role: "img", "aria-label": summary }, ...rows, axis);
  chart.style.setProperty("--steps", String(ticks.length - 1));
  return element("figure", { class: "plot card" }, caption({ bars: best, ticks }), chart);
}

/** @param {Plot} plot */
function caption(plot) {
  return element(
    "figcaption",
    {},
    element("strong", {}, "Best sets, by −log", element("sub", {}, "10"), " p"),
    element("span", { class: "key" }, `FDR below ${SIGNIFICANT_FDR}`),
    element("span", { class: "key weak" }, "Others"),
    button("Download SVG", () => save(plotFile(plot), "best-sets.svg"), "text-button"),
  );
}

/**
 * Returns round numbers at equal steps, from 0 to at least `largest`.
 * @param {number} largest
 */
function ticksUpTo(largest) {
  const rough = Math.max(largest / MOST_STEPS, 1);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit >= rough) ?? 10);
  const steps = Math.max(1, Math.ceil(largest / step));
  return Array.from({ length: steps + 1 }, (_, at) => at * step);
}
