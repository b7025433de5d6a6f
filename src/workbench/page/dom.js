// Building elements. Text only ever goes in as text nodes, so nothing a user writes becomes markup.

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {E}
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 * @param {...(Node | string)} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * An element of the page. The type is that of a field, which has all that the scripts use.
 * @param {string} id
 * @returns {HTMLInputElement}
 */
export function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {[string, string][]} choices each value with its label
 * @returns {HTMLOptionElement[]}
 */
export function options(choices) {
  return choices.map(([value, label]) => html("option", { value }, label));
}

/**
 * @param {string} id of a list of notes
 * @param {unknown[]} notes texts, or errors
 * @returns {void}
 */
export function showNotes(id, notes) {
  const items = notes.map((note) =>
    note instanceof Error ? html("li", { class: "error" }, note.message) : html("li", {}, String(note)),
  );
  byId(id).replaceChildren(...items);
}

/**
 * @param {string} id
 * @returns {HTMLDialogElement}
 */
export function dialog(id) {
  return /** @type {HTMLDialogElement} */ (document.getElementById(id));
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string} such as `1 tree` or `2 trees`
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} name
 * @param {Blob} file
 * @returns {void}
 */
export function download(name, file) {
  const link = html("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}
