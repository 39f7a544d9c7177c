/** @file The errors that the page explains to its reader. */

/** @typedef {"edit" | "retry" | "reload"} Remedy */

/** How long a host may send nothing before the page gives up. */
export const SILENCE_SECONDS = 30;

/** An error whose message is written for the reader. */
export class Failure extends Error {
  /**
   * @param {string} message
   * @param {Remedy} remedy
   */
  constructor(message, remedy) {
    super(message);
    this.remedy = remedy;
  }
}

/**
 * Returns any error as a Failure.
 * @param {unknown} error
 */
export function asFailure(error) {
  if (error instanceof Failure) return error;
  return new Failure(`The page failed unexpectedly: ${error}`, "reload");
}
