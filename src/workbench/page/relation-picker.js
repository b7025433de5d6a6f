// The dialog that asks for the relation of a new arc.

import { byId, dialog, html } from "./dom.js";
import { act, attach, formOf, isSameArc, session } from "./session.js";
import { askWhyNot } from "./why-not.js";

/** @type {(text: string) => string} */
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/** @returns {HTMLElement[]} the buttons of the relations that fit the filter */
function fitting() {
  return /** @type {HTMLElement[]} */ ([...byId("picked").querySelectorAll("li:not([hidden]) .relation")]);
}

/**
 * @param {number} word
 * @param {number} head 0 for the root
 * @returns {void}
 */
export function pickRelation(word, head) {
  const { view } = session;
  if (!view) return;
  const proposed = new Map(view.proposals.filter((arc) => arc[0] === word && arc[1] === head).map(([, , relation, rule]) => [relation, rule]));
  const ranked = view.summary.words.find(({ number }) => number === word)?.relations.map(({ choice }) => choice.replace(/\.\d+/g, "")) ?? [];
  /** What some parse has comes first, from the cheapest; then what else is proposed. @type {(relation: string) => number} */
  const rank = (relation) => ranked.indexOf(`${word},${relation},${head}`) + 1 || ranked.length + (proposed.has(relation) ? 1 : 2);
  const relations = head ? [...view.relations].sort(([a], [b]) => rank(a) - rank(b)) : [["root", "root"]];
  const parsed = view.words.find(({ number }) => number === word)?.parsed;
  const items = relations.map(([relation, label]) => {
    const meaning = Object.hasOwn(view.meanings, relation) ? view.meanings[relation] : "";
    const rule = proposed.has(relation) ? [html("span", { class: "rule" }, `by ${proposed.get(relation)}`)] : [];
    const button = html("button", { type: "button", class: "relation" }, html("b", {}, label), html("span", {}, meaning), ...rule);
    const why = html("button", { type: "button", class: "quiet", disabled: isSameArc(parsed, { head, relation }) }, "Why not?");
    button.addEventListener("click", () => (dialog("picker").close(), act(() => attach(word, { head, relation }))));
    why.addEventListener("click", () => (dialog("picker").close(), askWhyNot(word, { head, relation })));
    return html("li", { class: proposed.has(relation) && "proposed", "data-name": plain(`${relation} ${label}`), "data-meaning": plain(meaning) }, button, why);
  });
  byId("picker-title").textContent = head ? `${formOf(view, word)} is the … of ${formOf(view, head)}` : `${formOf(view, word)} has no head`;
  byId("picked").replaceChildren(...items);
  byId("picker-filter").value = "";
  dialog("picker").showModal();
  byId("picked").scrollTop = 0;
}

/** @returns {void} */
export function startPicker() {
  byId("picker-filter").addEventListener("input", () => {
    const [items, wanted] = [[...byId("picked").querySelectorAll("li")], plain(byId("picker-filter").value.trim())];
    // A name that begins so is what was meant. Failing that, any part of a name or a meaning will do.
    const named = items.filter(({ dataset }) => dataset.name?.split(" ").some((name) => name.startsWith(wanted)));
    for (const item of items) item.hidden = named.length ? !named.includes(item) : !`${item.dataset.name} ${item.dataset.meaning}`.includes(wanted);
  });
  byId("picker").addEventListener("keydown", (event) => {
    const buttons = fitting();
    const at = buttons.findIndex((button) => button.parentElement?.contains(document.activeElement));
    if (event.key === "ArrowDown") buttons[at + 1]?.focus();
    else if (event.key === "ArrowUp") (buttons[at - 1] ?? byId("picker-filter")).focus();
    else if (event.key === "Enter" && event.target === byId("picker-filter")) buttons[0]?.click();
    else return;
    event.preventDefault();
  });
}
