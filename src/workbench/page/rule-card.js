// The card that shows the rule behind an arc.

import { byId, html } from "./dom.js";

/** @typedef {(title: string, rule: string | null | undefined) => void} ShowRule */

/** @returns {void} */
export function closeRule() {
  byId("rule").hidden = true;
}

/**
 * @param {import("./api.js").Rules} rules
 * @returns {ShowRule}
 */
export function ruleShower(rules) {
  return (title, id) => {
    const rule = id && Object.hasOwn(rules, id) ? rules[id] : undefined;
    const close = html("button", { type: "button", "aria-label": "Close" }, "✕");
    close.addEventListener("click", closeRule);
    const card = byId("rule");
    card.replaceChildren(close, html("h2", {}, "The rule behind"), html("p", {}, title), html("h3", {}, id ?? "No rule"));
    if (rule?.cite) card.append(html("p", { class: "cite" }, rule.cite));
    if (rule?.when) card.append(html("pre", {}, rule.when));
    if (rule) card.append(html("p", {}, rule.place));
    card.hidden = false;
  };
}
