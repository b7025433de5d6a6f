// The view for reading: a verse as it is printed, its words apart, and its prose order.

import { byId, html } from "./dom.js";
import { showArc } from "./rule-panel.js";

/** @typedef {import("./api.js").Reading} Reading */

/**
 * @param {Reading} reading
 * @param {number} at
 * @returns {void}
 */
function describe({ words, rules }, at) {
  const word = words[at];
  /** @type {(name: string, ...content: (Node | string)[]) => HTMLElement[]} */
  const entry = (name, ...content) => (content.some(Boolean) ? [html("dt", {}, name), html("dd", {}, ...content)] : []);
  const sanskrit = (/** @type {string} */ text) => html("span", { class: "sanskrit" }, text);
  const role = word.head === null ? [word.relation ? "none: it heads its clause" : ""] : [sanskrit(words[word.head].form), `, as its ${word.relation}`, word.meaning ? ` (${word.meaning})` : ""];
  const order = html("button", { type: "button", class: "quiet" }, word.order_rule ?? "");
  order.addEventListener("click", () => showArc(`${word.form}: its place in the prose order`, word.order_rule, rules));
  const cautions = [word.is_guessed && "No word list has it, so its analysis is a guess.", word.is_close_call && "A close call: a parse with another arc for it is nearly as good."];
  byId("word-detail").replaceChildren(
    html("h3", { class: "sanskrit" }, word.form),
    html(
      "dl",
      {},
      ...entry("Analysis", ...(word.plain.length ? [word.plain.join(", "), " of ", sanskrit(word.lemma ?? "")] : [word.tag || "none"])),
      ...entry("Head", ...role),
      ...(word.compound ? entry("Members", sanskrit(word.compound.members.join(" + ")), word.compound.types.length ? ` (${word.compound.types.join(", ")})` : "") : []),
      ...entry("Paraphrase", ...(word.compound?.paraphrase ?? []).map((step) => html("div", { class: "sanskrit" }, step))),
      ...entry("Caution", cautions.filter(Boolean).join(" ")),
      ...entry("Placed by", word.order_rule ? order : ""),
    ),
  );
  for (const button of byId("reading").querySelectorAll("button.word")) {
    const own = Number(button.getAttribute("data-at"));
    button.classList.toggle("pointed", own === at);
    button.classList.toggle("its-head", own === word.head);
  }
}

/**
 * @param {Reading} reading
 * @param {number[]} found the numbers of the words that a search has found
 * @returns {void}
 */
export function drawReading(reading, found) {
  /** @type {(id: string, order: number[]) => void} */
  const line = (id, order) => {
    const buttons = order.map((at, place) => {
      const { form, number, is_guessed, is_close_call } = reading.words[at];
      const looks = ["word", is_guessed && "guessed", is_close_call && "close-call", found.includes(number) && "found"];
      const button = html("button", { type: "button", class: looks.filter(Boolean).join(" "), "data-at": at, tabindex: place ? -1 : 0 }, form);
      for (const event of ["pointerenter", "focus", "click"]) button.addEventListener(event, () => describe(reading, at));
      return button;
    });
    byId(id).replaceChildren(...buttons);
  };
  byId("printed").replaceChildren(...reading.printed.map((text) => html("div", {}, text)));
  line("apart", [...reading.words.keys()]);
  line("prose", reading.prose ?? []);
  byId("prose-card").hidden = !reading.prose;
  byId("word-detail").replaceChildren(html("p", {}, "Point at a word, or move to it with the arrow keys."));
}

/**
 * Moves the focus among the words by an arrow key.
 * @param {[number, number]} step words to the right, and lines down
 * @returns {void}
 */
export function moveAmongWords([right, down]) {
  const lines = ["apart", "prose"].map((id) => [...byId(id).querySelectorAll("button")]);
  const current = /** @type {HTMLButtonElement} */ (document.activeElement);
  const at = lines.findIndex((line) => line.includes(current));
  if (at < 0) lines[0][0]?.focus();
  else if (down) lines[at + down]?.find((word) => word.dataset.at === current.dataset.at)?.focus();
  else lines[at][lines[at].indexOf(current) + right]?.focus();
}
