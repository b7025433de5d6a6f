// All remaining parses at a glance: a column for each word, with its analyses and its relations.

import { html } from "./dom.js";
import { act, attach, choose, formOf, isSameArc, without } from "./session.js";

/** @typedef {import("./api.js").Alternative} Alternative */
/** @typedef {import("./api.js").SentenceView} SentenceView */
/** @typedef {import("./api.js").Versions} Versions */
/** @typedef {import("./api.js").WordOptions} WordOptions */

/**
 * A word shows this many analyses and relations until asked for more: in a sentence that fills one row, in a longer one,
 * and in a longer one with a given tree, whose rival arcs take room.
 */
const SHOWN = { short: [3, 5], long: [2, 2], given: [1, 2] };
const SHORT_SENTENCE = 8;

/**
 * @param {{ look: string | null, choice?: string, title: string, pick: () => unknown }} option
 * @param {...(Node | string)} content
 * @returns {HTMLElement}
 */
function button({ look, choice, title, pick }, ...content) {
  const element = html("button", { type: "button", class: look, title, "aria-label": title, "data-choice": choice }, ...content);
  element.addEventListener("click", () => act(pick));
  return element;
}

/**
 * @param {Alternative} option
 * @param {Alternative[]} rivals
 * @returns {string | null}
 */
function lookOf(option, rivals) {
  return rivals.length === 1 ? "settled" : option.is_best ? "best" : option.is_sure ? null : "unsure";
}

/**
 * @param {Alternative} option
 * @returns {string}
 */
function doubtOf(option) {
  return (option.is_guessed ? " (guessed)" : "") + (option.is_sure ? "" : ". The search ran out of steps, so this may be in no parse");
}

/**
 * @param {string} label an analysis in the pack's notation
 * @returns {HTMLElement[]}
 */
function analysisText(label) {
  const [, lemma, tags] = /^([^{]*)\{?(.*?)\}?$/s.exec(label) ?? [];
  const detail = html("span", { class: "tags" }, tags.replace(/[;:{}]+/g, " ").replace("(", " ("));
  return [html("span", { class: "name" }, lemma || "no analysis"), detail];
}

/**
 * @param {WordOptions} word
 * @param {Versions} versions
 * @param {SentenceView} view
 * @returns {HTMLElement[]} the given analysis, then the best, then the others
 */
function analyses({ number, analyses: all }, { given_analysis: given }, view) {
  const isChosen = view.choices.length > without(view.choices, number, "analysis").length;
  const options = all.filter(({ choice }) => choice !== given?.choice).sort((a, b) => Number(b.is_best) - Number(a.is_best));
  const buttons = options.map((option) => {
    const look = !given ? lookOf(option, all) : isChosen ? "best" : option.is_best ? "rival" : null;
    const pick = () => (given || view.given || all.length > 1) && choose((choices) => [...without(choices, number, "analysis"), option.choice]);
    const title = `${option.choice} ${option.label}${doubtOf(option)}`;
    return button({ look, choice: option.choice, title, pick }, html("span", { class: "number" }, option.choice.replace(/^\d+/, "")), ...analysisText(option.label));
  });
  if (!given) return buttons;
  const pick = () => isChosen && choose((choices) => without(choices, number, "analysis"));
  const look = isChosen && options.length ? "was-given" : "given";
  return [button({ look, title: `Given: ${given.label}`, pick }, ...analysisText(given.label)), ...buttons];
}

/**
 * @param {WordOptions} word
 * @param {Versions} versions
 * @param {SentenceView} view
 * @returns {HTMLElement[]} the given arc, then the best, then the others from the cheapest
 */
function relations({ number, form, relations: all }, { arc: own, given }, view) {
  const isAmbiguous = (/** @type {string} */ reading) => view.summary.words.some((word) => word.number === parseInt(reading) && word.analyses.length > 1);
  /** @type {(head: number, label: string) => string} */
  const described = (head, label) => (head ? `${form}: ${label} of ${formOf(view, head)}` : `${form}: root`);
  /** @type {(label: string, head: string) => HTMLElement[]} */
  const content = (label, head) => [html("span", { class: "name" }, head ? label : "root"), html("span", { class: "detail" }, head && `→${head}`)];
  // In a given tree an arc is changed alone, so arcs that differ only in an analysis are one.
  const [distinct, others] = byNovelty(all);
  const buttons = (view.given ? distinct : [...distinct, ...others]).flatMap((option) => {
    const [dep, relation, head = ""] = option.choice.split(",");
    const arc = { head: parseInt(head) || 0, relation };
    const title = `${described(arc.head, option.label)}, by ${option.rule}${doubtOf(option)}`;
    const target = head && (isAmbiguous(head) && !view.given ? head : String(arc.head));
    if (view.given) {
      const look = isSameArc(arc, own) ? "best" : option.is_best ? "rival" : null;
      return isSameArc(arc, given) ? [] : [button({ look, choice: option.choice, title, pick: () => attach(number, arc) }, ...content(option.label, target))];
    }
    const pick = () => all.length > 1 && choose((choices) => [...choices, option.choice]);
    const analysis = isAmbiguous(dep) ? [html("span", { class: "number" }, dep.replace(/^\d+/, ""))] : [];
    return [button({ look: lookOf(option, all), choice: option.choice, title, pick }, ...analysis, ...content(option.label, target))];
  });
  if (!view.given || (!given && !own)) return buttons;
  const isKept = isSameArc(own, given);
  const pick = () => !isKept && choose((choices) => without(choices, number, "arc"));
  const [title, look] = [`Given: ${given ? described(given.head, given.label) : "no arc"}`, isKept ? "given" : "was-given"];
  return [button({ look, title, pick }, ...(given ? content(given.label, given.head ? String(given.head) : "") : ["no arc"])), ...buttons];
}

/**
 * @param {Alternative[]} arcs
 * @returns {Alternative[][]} the arcs that are new, and those that differ from a better one only in an analysis
 */
function byNovelty(arcs) {
  const seen = new Set();
  const isNew = arcs.map(({ choice }) => seen.size < seen.add(choice.replace(/\.\d+/g, "")).size);
  return [arcs.filter((_, at) => isNew[at]), arcs.filter((_, at) => !isNew[at])];
}

/**
 * @param {HTMLElement} grid
 * @param {SentenceView} view
 * @param {Set<number>} expanded the numbers of the words that show all their options
 * @returns {void}
 */
export function drawOptions(grid, view, expanded) {
  const { words } = view.summary;
  const limits = words.length <= SHORT_SENTENCE ? SHOWN.short : view.given ? SHOWN.given : SHOWN.long;
  const focused = focusedWord(grid);
  const columns = words.map((word, at) => {
    const isOpen = expanded.has(word.number);
    const groups = [analyses(word, view.words[at], view), relations(word, view.words[at], view)];
    const folded = groups.reduce((sum, group, kind) => sum + Math.max(0, group.length - limits[kind]), 0);
    const [first, second] = groups.map((group, kind) => (isOpen ? group : group.slice(0, limits[kind])));
    const more = html("button", { type: "button", class: "more", "aria-expanded": String(isOpen) }, isOpen ? "fewer" : `${folded} more`);
    more.addEventListener("click", () => {
      if (!expanded.delete(word.number)) expanded.add(word.number);
      drawOptions(grid, view, expanded);
    });
    return html(
      "section",
      { class: isOpen && folded > 0 ? "column open" : "column", "data-number": word.number },
      html("h3", { title: word.form }, html("span", { class: "number" }, String(word.number)), word.form),
      html("div", { class: "analyses" }, ...first),
      html("div", { class: "relations" }, ...second),
      html("div", {}, ...(folded ? [more] : [])),
    );
  });
  grid.replaceChildren(...columns);
  grid.classList.toggle("short", words.length <= SHORT_SENTENCE);
  columns[words.findIndex(({ number }) => number === focused)]?.querySelector("button")?.focus({ preventScroll: true });
}

/**
 * @param {HTMLElement} grid
 * @returns {number | undefined} the word that has the focus among its options
 */
export function focusedWord(grid) {
  const column = [...grid.children].find((column) => column.contains(document.activeElement));
  return column && Number(column.getAttribute("data-number"));
}

/**
 * Moves the focus among the options by an arrow key.
 * @param {HTMLElement} grid
 * @param {[number, number]} step words to the right, and options down
 * @returns {void}
 */
export function moveFocus(grid, [right, down]) {
  const columns = [...grid.children].map((column) => [...column.querySelectorAll("button")]);
  const current = /** @type {HTMLButtonElement} */ (document.activeElement);
  const at = columns.findIndex((buttons) => buttons.includes(current));
  const buttons = columns[at < 0 ? 0 : at + right];
  const place = at < 0 ? 0 : columns[at].indexOf(current) + down;
  buttons?.[Math.max(0, Math.min(place, buttons.length - 1))]?.focus();
}
