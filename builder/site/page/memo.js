/** @file Loads a thing once. */

/**
 * Wraps `load` so that calls with one key share its result. A failed load is tried again.
 * @template Value
 * @param {(key: string) => Promise<Value>} load
 * @returns {(key?: string) => Promise<Value>}
 */
export function memo(load) {
  /** @type {Map<string, Promise<Value>>} */
  const results = new Map();
  return (key = "") => {
    const result =
      results.get(key) ??
      load(key).catch((error) => {
        results.delete(key);
        throw error;
      });
    results.set(key, result);
    return result;
  };
}
