/** @file Splits pasted lines into cells, as builder/query/pasted.py does. */

const SEPARATORS = ["\t", ";", ",", " | ", " "];

/**
 * Splits at the first separator that gives more than half of the lines two cells.
 * @param {string[]} lines
 * @param {(text: string) => boolean} isDate
 */
export function rowsOf(lines, isDate) {
  for (const separator of SEPARATORS) {
    const rows = lines.map((line) =>
      separator === " " && isDate(line.trim()) ? [line.trim()] : cellsOf(line, separator),
    );
    if (2 * rows.filter((row) => row.length > 1).length > rows.length) return rows;
  }
  // A table whose last column is mostly empty.
  const common = SEPARATORS.slice(0, 3).find((one) => lines.every((line) => line.includes(one)));
  if (common) return lines.map((line) => cellsOf(line, common));
  return lines.map((line) => [line.trim().replace(/^[",;]+|[",;]+$/g, "")]);
}

/**
 * Turns rows into columns of equal length.
 * @param {string[][]} rows
 */
export function columnsOf(rows) {
  const length = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return Array.from({ length }, (_, at) => rows.map((row) => row[at] ?? ""));
}

/**
 * @param {string} line
 * @param {string} separator
 */
function cellsOf(line, separator) {
  const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
  const parts =
    separator === " | "
      ? text.replace(/^\s*\|*|\|*\s*$/g, "").split(separator)
      : splitOutsideQuotes(text, separator);
  const cells = parts.map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/**
 * A cell may start with a part in double quotes, in which "" stands for one quote.
 * @param {string} line
 * @param {string} separator One character.
 */
function splitOutsideQuotes(line, separator) {
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)"?)?([^${separator}]*)${separator}?`, "g");
  return [...line.matchAll(cell)].map(
    ([, quoted = "", rest]) => quoted.replaceAll('""', '"') + rest,
  );
}
