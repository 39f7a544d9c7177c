/** @file Runs the service in a Web Worker, so that no search holds up the page. */

import { asFailure } from "./failure.js";
import { service } from "./service.js";

/** @type {Record<string, (...values: never[]) => Promise<unknown>>} */
const methods = service;

self.addEventListener("message", async ({ data }) => {
  /** @type {{id: number, method: string, values: never[]}} */
  const { id, method, values } = data;
  try {
    self.postMessage({ id, result: await methods[method](...values) });
  } catch (error) {
    const { message, remedy } = asFailure(error);
    self.postMessage({ id, failure: { message, remedy } });
  }
});

// Tells the page that this script has arrived. No call has this id.
self.postMessage({ id: 0 });
