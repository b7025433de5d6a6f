// "Why not this arc?": the answer of `yojana explain`, and its rule to add.

import { request } from "./api.js";
import { offerRule, showAnswer } from "./rule-panel.js";
import { act, formOf, session, written } from "./session.js";

/**
 * @param {number} word
 * @param {import("./session.js").Attachment} arc
 * @returns {void}
 */
export function askWhyNot(word, arc) {
  act(async () => {
    const { view, current } = session;
    if (!view) return;
    /** @type {{ lines: string[], rule: string | null }} */
    const { lines, rule } = await request(`sentences/${current}/why-not`, { body: { arc: written(word, arc) } });
    showAnswer(`${formOf(view, word)}: ${arc.head ? `${arc.relation} of ${formOf(view, arc.head)}` : "root"}`, lines);
    if (rule) await offerRule(rule);
  });
}
