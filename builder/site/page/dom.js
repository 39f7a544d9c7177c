/** @file Makes elements. Strings only ever become text, so no contributor can add markup. */

/** @typedef {Node | string | null} Child */

/**
 * Makes an element. Children that are null are left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== null));
  return made;
}

/**
 * Makes a button.
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} action
 */
export function button(label, action, className = "button") {
  const made = element("button", { type: "button", class: className }, label);
  made.addEventListener("click", action);
  return made;
}

/**
 * Returns an element of index.html.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page lacks #${id}.`);
  return found;
}

/**
 * Shows a text as a link if it is an http(s) address, and otherwise as it is.
 * @param {string} text
 */
export function linkIfAddress(text) {
  if (!/^https?:\/\/\S+$/i.test(text) || !URL.canParse(text)) return text;
  return element("a", { href: text, rel: "noopener noreferrer nofollow" }, text);
}

/**
 * Has the browser save a file.
 * @param {Blob} file
 * @param {string} name
 */
export function save(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  // The browser may still be reading it when the click returns.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
