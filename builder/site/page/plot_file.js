/** @file Draws the plot again as an SVG file, for a slide or a paper. */

/** @import { Plot } from "./plot.js" */
import { SIGNIFICANT_FDR } from "./statistics.js";

const [LABELS_WIDTH, BARS_WIDTH, MARGIN, ROW_HEIGHT] = [520, 360, 20, 24];
const [LETTERS_IN_A_LINE, LINE_HEIGHT] = [56, 14];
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
  const labels = labelsOf(bars).map(wrapped);
  const tops = [MARGIN];
  for (const [at, lines] of labels.entries()) {
    tops.push(tops[at] + ROW_HEIGHT + (lines.length - 1) * LINE_HEIGHT);
  }
  const bottom = tops[bars.length];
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
  for (const [at, { score, isSignificant }] of bars.entries()) {
    const y = (tops[at] + tops[at + 1]) / 2 - 7;
    const fill = isSignificant ? "#14919b" : "#aab6bc";
    const label = shape("text", { "text-anchor": "end" });
    for (const [line, text] of labels[at].entries()) {
      const place = { x: LABELS_WIDTH - 8, y: tops[at] + 16 + line * LINE_HEIGHT };
      label.append(shape("tspan", place, text));
    }
    svg.append(
      label,
      shape("rect", { x: LABELS_WIDTH, y, width: xOf(score) - LABELS_WIDTH, height: 14, fill }),
    );
  }
  const caption = `−log10 p (grey: FDR of ${SIGNIFICANT_FDR} or more)`;
  const middle = LABELS_WIDTH + BARS_WIDTH / 2;
  svg.append(shape("text", { x: middle, y: bottom + 36, "text-anchor": "middle" }, caption));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/**
 * Returns labels that differ: each whole name, and as much of its description as the line holds.
 * @param {Plot["bars"]} bars
 */
function labelsOf(bars) {
  const plain = bars.map(({ set: { name }, about }) => {
    const letters = [...`${name} ${about}`.trim()];
    if (letters.length <= LETTERS_IN_A_LINE) return letters.join("");
    const isFull = [...name].length + 2 >= LETTERS_IN_A_LINE;
    return isFull ? name : `${letters.slice(0, LETTERS_IN_A_LINE - 1).join("")}…`;
  });
  const placed = toldApart(plain, (at) => bars[at].set.collection.title);
  return toldApart(placed, (at) => `row ${at + 1}`);
}

/**
 * Adds a detail to each label that occurs more than once.
 * @param {string[]} labels
 * @param {(at: number) => string} detail
 */
function toldApart(labels, detail) {
  return labels.map((label, at) =>
    labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (${detail(at)})`,
  );
}

/**
 * Breaks a label into lines, between words if it can.
 * @param {string} label
 */
function wrapped(label) {
  const most = LETTERS_IN_A_LINE;
  return label.match(new RegExp(`.{1,${most}}$|.{1,${most - 1}}[ _]|.{${most}}`, "gsu")) ?? [""];
}
