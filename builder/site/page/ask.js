/** @file The page's line to the worker. */

/** @import { Service } from "./service.js" */
import { Failure, SILENCE_SECONDS } from "./failure.js";

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
let lastId = 0;

/** @type {Promise<never>} */
const breakdown = new Promise((_, reject) => {
  const failure = new Failure("The search could not be started in this browser.", "reload");
  worker.addEventListener("error", () => reject(failure));
  const late = new Failure("The search’s script did not arrive. Check your connection.", "reload");
  const timer = setTimeout(() => reject(late), SILENCE_SECONDS * 1000);
  worker.addEventListener("message", () => clearTimeout(timer), { once: true });
});

/**
 * Calls a method of the service in the worker.
 * @template {keyof Service} Method
 * @param {Method} method
 * @param {Parameters<Service[Method]>} values
 * @returns {Promise<Awaited<ReturnType<Service[Method]>>>}
 */
export function ask(method, ...values) {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    /** @param {MessageEvent} event */
    const receive = ({ data }) => {
      if (data.id !== id) return;
      worker.removeEventListener("message", receive);
      if (data.failure) reject(new Failure(data.failure.message, data.failure.remedy));
      else resolve(data.result);
    };
    breakdown.catch(reject);
    worker.addEventListener("message", receive);
    worker.postMessage({ id, method, values });
  });
}
