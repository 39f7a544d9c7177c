/** @file Draws the plot again as an SVG file, for a slide or a paper. */

/** @import { Plot } from "./plot.js" */
import { SIGNIFICANT_FDR } from "./statistics.js";

const [LABELS_WIDTH, BARS_WIDTH, MARGIN, ROW_HEIGHT] = [520, 360, 20, 24];
const LONGEST_LABEL = 60;
const NOT_IN_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text.replace(NOT_IN_XML, " ");
  return made;
}

/**
 * Returns the plot as a file.
 * @param {Plot} plot
 */
export function plotFile({ bars, ticks }) {
  /** @param {number} score */
  const xOf = (score) => LABELS_WIDTH + (BARS_WIDTH * score) / ticks[ticks.length - 1];
  const bottom = MARGIN + bars.length * ROW_HEIGHT;
  const [width, height] = [LABELS_WIDTH + BARS_WIDTH + MARGIN, bottom + 2 * ROW_HEIGHT];
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 12 };
  const svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font });
  svg.append(shape("rect", { width, height, fill: "white" }));
  for (const tick of ticks) {
    const x = xOf(tick);
    svg.append(
      shape("line", { x1: x, x2: x, y1: MARGIN, y2: bottom, stroke: "#dde3e6" }),
      shape("text", { x, y: bottom + 16, "text-anchor": "middle" }, String(tick)),
    );
  }
  for (const [at, { set, about, score, isSignificant }] of bars.entries()) {
    const y = MARGIN + at * ROW_HEIGHT + 5;
    const fill = isSignificant ? "#14919b" : "#aab6bc";
    const label = shortened(`${set.name} ${about}`.trim());
    svg.append(
      shape("text", { x: LABELS_WIDTH - 8, y: y + 11, "text-anchor": "end" }, label),
      shape("rect", { x: LABELS_WIDTH, y, width: xOf(score) - LABELS_WIDTH, height: 14, fill }),
    );
  }
  const caption = `−log10 p (grey: FDR of ${SIGNIFICANT_FDR} or more)`;
  const middle = LABELS_WIDTH + BARS_WIDTH / 2;
  svg.append(shape("text", { x: middle, y: bottom + 36, "text-anchor": "middle" }, caption));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/** @param {string} label */
function shortened(label) {
  const letters = [...label];
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : label;
}
