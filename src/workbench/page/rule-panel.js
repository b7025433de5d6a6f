// The panel that shows the rule behind an arc, or the answer to why there is none.

import { byId, html } from "./dom.js";
import { closeEditor, openEditor } from "./rule-editor.js";

/** @typedef {(title: string, rule: string | null | undefined) => void} ShowRule */
/** @typedef {import("./rule-editor.js").PackName} PackName */

/** What had the focus before the panel. @type {Element | null} */
let opener = null;

/** @returns {void} */
export function closeRule() {
  if (byId("rule").contains(document.activeElement) && (opener instanceof HTMLElement || opener instanceof SVGElement)) opener.focus();
  closeEditor();
  byId("rule").hidden = true;
}

/**
 * @param {string} heading
 * @param {HTMLElement[]} parts
 * @returns {void}
 */
function open(heading, parts) {
  closeEditor();
  if (!byId("rule").contains(document.activeElement)) opener = document.activeElement;
  byId("rule-heading").textContent = heading;
  byId("rule-about").replaceChildren(...parts);
  byId("rule").hidden = false;
  byId("rule").focus({ preventScroll: true });
}

/**
 * @param {string} title of the arc
 * @param {string | null | undefined} id
 * @param {import("./api.js").Rules} rules
 * @param {Record<string, (() => void) | undefined>} [actions] each by the name of its button
 * @param {PackName} [pack]
 * @returns {void}
 */
export function showArc(title, id, rules, actions = {}, pack = { job: "parse" }) {
  const rule = id && Object.hasOwn(rules, id) ? rules[id] : undefined;
  const buttons = Object.entries(actions).flatMap(([name, action]) => {
    const button = html("button", { type: "button" }, name);
    button.addEventListener("click", () => (closeRule(), action?.()));
    return action ? [button] : [];
  });
  open("The rule behind", [
    html("p", { class: "row" }, html("span", { class: "subject" }, title), ...buttons),
    html("h3", {}, id ?? "No rule proposes it"),
    ...(rule?.cite ? [html("p", { class: "cite" }, rule.cite)] : []),
    ...(rule ? [html("p", {}, rule.place)] : []),
  ]);
  if (id && rule?.is_editable) openEditor(pack, id);
}

/**
 * @param {import("./api.js").Rules} rules
 * @param {PackName} pack
 * @returns {ShowRule}
 */
export function ruleShower(rules, pack) {
  return (title, id) => showArc(title, id, rules, {}, pack);
}

/**
 * @param {string} title of the arc
 * @param {string[]} lines
 * @returns {void}
 */
export function showAnswer(title, lines) {
  open("Why not this arc?", [html("p", { class: "subject" }, title), html("pre", {}, lines.join("\n"))]);
}

/**
 * @param {string} text of a rule that the parse pack lacks
 * @returns {Promise<void>}
 */
export function offerRule(text) {
  return openEditor({ job: "parse" }, null, text);
}
