/** @file Makes every request for data. All of them go to the folder of the page itself. */

import { crc32 } from "./crc32.js";
import { Failure, SILENCE_SECONDS } from "./failure.js";

/**
 * Downloads a file, and gives up on a host that falls silent.
 * @param {string} name
 * @param {RequestInit} options
 * @param {string} [query]
 * @param {number} [expectedStatus]
 */
export async function download(name, options, query = "", expectedStatus = 200) {
  const stop = new AbortController();
  const startTimer = () => setTimeout(() => stop.abort(), SILENCE_SECONDS * 1000);
  let timer = startTimer();
  try {
    const url = new URL(name + query, import.meta.url);
    const reply = await fetch(url, { ...options, signal: stop.signal });
    if (reply.status !== expectedStatus || !reply.body) {
      const message = `${name} could not be loaded: the host answered with status ${reply.status}.`;
      throw new Failure(message, reply.status === 404 ? "reload" : "retry");
    }
    const reader = reply.body.getReader();
    const chunks = [];
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      clearTimeout(timer);
      timer = startTimer();
      chunks.push(read.value);
    }
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
  } catch (error) {
    stop.abort();
    if (error instanceof Failure) throw error;
    throw new Failure(`${name} could not be loaded. Check your connection.`, "retry");
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Downloads and unpacks a whole file, which must have this checksum.
 * @param {string} name
 * @param {number} checksum
 */
export async function wholeFile(name, checksum) {
  // The query keeps releases apart in most caches. The checksum catches those that ignore it.
  for (const cache of /** @type {const} */ (["default", "reload"])) {
    const received = await download(name, { cache }, `?v=${checksum}`);
    const bytes = name.endsWith(".gz") ? await unpacked(received) : received;
    if (crc32(bytes) === checksum) return bytes;
  }
  throw new Failure(
    `${name} is not the file that this page expects. The site has probably just been updated. ` +
      "If reloading does not help, wait ten minutes.",
    "reload",
  );
}

/**
 * Asks for the bytes from `start` up to `end`. The caller must check what arrives.
 * @param {string} name
 * @param {number} checksum Of the whole file.
 * @param {number} start
 * @param {number} end
 */
export function partOfFile(name, checksum, start, end) {
  // A browser's cache would make the requests for one file wait for each other.
  const headers = { Range: `bytes=${start}-${end - 1}` };
  return download(name, { cache: "no-store", headers }, `?v=${checksum}`, 206);
}

/**
 * Unpacks gzip. Other bytes stay as they are, since some hosts have the browser unpack them.
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
async function unpacked(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  try {
    return new Uint8Array(await new Response(stream).arrayBuffer());
  } catch {
    return bytes;
  }
}
