// All remaining parses in three rows: the words, their analyses, and their relations.

import { html } from "./dom.js";

/** @typedef {import("./api.js").Alternative} Alternative */
/** @typedef {import("./api.js").WordOptions} WordOptions */

/** A word shows this many of its relations until asked for more. */
const SHOWN = 6;

/**
 * @param {HTMLElement} table
 * @param {import("./api.js").SentenceView} view
 * @param {Set<number>} expanded the numbers of the words that show all their relations
 * @param {(choice: string) => void} choose
 * @returns {void}
 */
export function drawOptions(table, view, expanded, choose) {
  const { words } = view.summary;
  const isAmbiguous = (/** @type {string} */ reading) => words.some((word) => word.number === parseInt(reading) && word.analyses.length > 1);

  /** @type {(option: Alternative, rivals: Alternative[], word: WordOptions, ...content: (Node | string)[]) => HTMLElement} */
  const button = (option, rivals, word, ...content) => {
    const look = rivals.length === 1 ? "settled" : option.is_best ? "best" : option.is_sure ? null : "unsure";
    const title = option.is_sure ? option.rule : "The search ran out of steps, so this may be in no parse";
    const element = html("button", { type: "button", class: look, title, "data-word": word.number, "data-choice": option.choice }, ...content);
    element.addEventListener("click", () => rivals.length > 1 && choose(option.choice));
    return element;
  };

  /** @type {(word: WordOptions) => HTMLElement[]} */
  const analyses = (word) =>
    word.analyses.map((option) => {
      const [, lemma, tags] = /^([^{]*)\{?(.*?)\}?$/s.exec(option.label) ?? [];
      const detail = html("span", { class: "detail" }, tags.replace(/[;:{}]+/g, " ").replace("(", " ("));
      return button(option, word.analyses, word, html("span", { class: "number" }, option.choice), lemma || "no analysis", detail);
    });

  /** @type {(word: WordOptions) => HTMLElement[]} */
  const relations = (word) => {
    const shown = distinctFirst(word.relations).slice(0, expanded.has(word.number) ? undefined : SHOWN);
    const buttons = shown.map((option) => {
      const [own, , head] = option.choice.split(",");
      const number = isAmbiguous(own) ? [html("span", { class: "number" }, own)] : [];
      const target = head ? ` → ${isAmbiguous(head) ? head : parseInt(head)}` : "";
      const element = button(option, word.relations, word, ...number, head ? option.label : "root", html("span", { class: "detail" }, target));
      if (head) element.setAttribute("aria-label", `${word.form}: ${option.label} of ${view.tree[parseInt(head) - 1].form}`);
      return element;
    });
    if (shown.length === word.relations.length) return buttons;
    const more = html("button", { type: "button", class: "more", "data-word": word.number }, `${word.relations.length - SHOWN} more`);
    more.addEventListener("click", () => {
      drawOptions(table, view, expanded.add(word.number), choose);
      column(table, word.number)[word.analyses.length + SHOWN].focus();
    });
    return [...buttons, more];
  };

  /** @type {(name: string, cells: HTMLElement[]) => HTMLElement} */
  const row = (name, cells) => html("tr", { class: name.toLowerCase() }, html("th", { scope: "row" }, name), ...cells);
  const heading = (/** @type {WordOptions} */ word) => html("th", { scope: "col" }, html("span", { class: "number" }, String(word.number)), word.form);
  const focused = document.activeElement instanceof HTMLElement && table.contains(document.activeElement) && document.activeElement.dataset.word;
  table.replaceChildren(
    row("Words", words.map(heading)),
    row("Analyses", words.map((word) => html("td", {}, ...analyses(word)))),
    row("Relations", words.map((word) => html("td", {}, ...relations(word)))),
  );
  if (focused) column(table, Number(focused))[0]?.focus({ preventScroll: true });
}

/**
 * Puts last the arcs that differ from a better one only in an analysis.
 * @param {Alternative[]} arcs
 * @returns {Alternative[]}
 */
function distinctFirst(arcs) {
  const seen = new Set();
  const isNew = arcs.map(({ choice }) => seen.size < seen.add(choice.replace(/\.\d+/g, "")).size);
  return [...arcs.filter((_, at) => isNew[at]), ...arcs.filter((_, at) => !isNew[at])];
}

/**
 * @param {HTMLElement} table
 * @param {number} word
 * @returns {HTMLElement[]}
 */
function column(table, word) {
  return [...table.querySelectorAll("button")].filter((button) => button.dataset.word === String(word));
}

/**
 * Moves the focus among the options by an arrow key.
 * @param {HTMLElement} table
 * @param {[number, number]} step words to the right, and options down
 * @returns {void}
 */
export function moveFocus(table, [right, down]) {
  const words = [...new Set([...table.querySelectorAll("button")].map((button) => Number(button.dataset.word)))];
  const columns = words.map((word) => column(table, word));
  const current = /** @type {HTMLElement} */ (document.activeElement);
  const at = columns.findIndex((buttons) => buttons.includes(current));
  const buttons = columns[at < 0 ? 0 : at + right];
  const place = at < 0 ? 0 : columns[at].indexOf(current) + down;
  buttons?.[Math.max(0, Math.min(place, buttons.length - 1))].focus();
}
