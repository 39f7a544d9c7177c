/** @file Shows that something is loading, or has failed. */

import { button, byId, element } from "./dom.js";
import { asFailure } from "./failure.js";

/**
 * Has screen readers say a message.
 * @param {string} message
 */
export function announce(message) {
  byId("announcement", HTMLElement).textContent = message;
}

/**
 * Makes a spinner with a message.
 * @param {string} message
 */
export function loadingView(message) {
  return element("p", { class: "loading" }, message);
}

/**
 * Explains an error, with a button for its remedy.
 * @param {unknown} error
 * @param {() => unknown} retry
 */
export function failureView(error, retry) {
  const { message, remedy } = asFailure(error);
  const heading = remedy === "edit" ? "This search cannot be run" : "Something could not be loaded";
  return element(
    "div",
    { class: "failure", role: "alert" },
    element("strong", {}, heading),
    element("p", {}, message),
    remedy === "retry" ? button("Try again", retry) : null,
    remedy === "reload" ? button("Reload the page", () => location.reload()) : null,
  );
}

/**
 * Makes a button for slow work, which shows in `status` that it runs or why it failed.
 * @param {string} label
 * @param {HTMLElement} status
 * @param {() => Promise<void>} work
 */
export function workButton(label, status, work) {
  let isRunning = false;
  const run = async () => {
    if (isRunning) return;
    isRunning = true;
    status.replaceChildren(loadingView("Loading…"));
    try {
      await work();
      status.replaceChildren();
    } catch (error) {
      status.replaceChildren(failureView(error, run));
    }
    isRunning = false;
  };
  return button(label, run);
}
