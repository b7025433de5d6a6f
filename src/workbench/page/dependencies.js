// Dependency trees as arcs over a row of words, alone or two with their alignment.
//
// Labels never overlap: each arc is made wider than its label, and arcs that overlap get different heights.

import { svg } from "./dom.js";
import { LABEL_HEIGHT, MARGIN, figure, label, text, widthOf } from "./figure.js";

/** @typedef {import("./api.js").Word} Word */
/** @typedef {{ showRule: import("./rule-card.js").ShowRule, changed?: Set<number> }} Options */
/** @typedef {{ middles: number[], levels: number[], width: number, height: number }} Layout */

const LEVEL_HEIGHT = LABEL_HEIGHT + 6;
const WORD_GAP = 22;
/** An arc leaves its head this far from the middle, where the head's own arc arrives. */
const OFFSET = 8;
const CORNER = 8;
const WORDS_HEIGHT = 46;
const LINKS_HEIGHT = 70;

/**
 * @param {Word[]} words
 * @returns {Layout}
 */
function layOut(words) {
  const arcs = words.flatMap(({ head }, dep) => (head ? [{ dep, left: Math.min(dep, head - 1), right: Math.max(dep, head - 1) }] : []));
  const widths = words.map((word) => Math.max(widthOf(word.form, "word"), widthOf(word.note, "note"), word.head === 0 ? widthOf(word.relation, "label") : 0));
  /** @type {number[]} */
  const middles = [];
  widths.forEach((width, at) => {
    const beside = (at ? middles[at - 1] + widths[at - 1] / 2 + WORD_GAP : MARGIN) + width / 2;
    const ending = arcs.filter((arc) => arc.right === at);
    middles.push(Math.max(beside, ...ending.map((arc) => middles[arc.left] + widthOf(words[arc.dep].relation, "label") + OFFSET + 2 * CORNER)));
  });
  const levels = words.map(() => 0);
  for (const arc of arcs.sort((a, b) => a.right - a.left - (b.right - b.left))) {
    const overlapping = arcs.filter((other) => other.left < arc.right && arc.left < other.right);
    levels[arc.dep] = 1 + Math.max(...overlapping.map((other) => levels[other.dep]));
  }
  const top = 1 + Math.max(0, ...levels);
  const width = (middles.at(-1) ?? 0) + (widths.at(-1) ?? 0) / 2 + MARGIN;
  return { middles, levels: levels.map((level) => level || top), width, height: top * LEVEL_HEIGHT + LABEL_HEIGHT };
}

/**
 * The arcs of one tree, which start at the height `base` and rise (`side` -1) or hang (`side` 1).
 * @param {Word[]} words
 * @param {Layout} layout
 * @param {number} base
 * @param {-1 | 1} side
 * @param {Options} options
 * @returns {SVGElement[]}
 */
function arcs(words, { middles, levels }, base, side, { showRule, changed }) {
  const drawn = words.flatMap(({ form, head, relation, rule }, at) => {
    if (head === null) return [];
    const [x, y] = [middles[at], base + side * (levels[at] * LEVEL_HEIGHT + 4)];
    const toward = head ? Math.sign(x - middles[head - 1]) : 0;
    const from = head ? middles[head - 1] + toward * OFFSET : x;
    const [bend, turn] = [y - side * CORNER, toward * CORNER];
    const start = head ? `M${from} ${base}V${bend}Q${from} ${y} ${from + turn} ${y}H${x - turn}Q${x} ${y} ${x} ${bend}` : `M${x} ${y}`;
    const d = `${start}V${base + side * 6}`;
    const onPick = () => showRule(head ? `${form}: ${relation} of ${words[head - 1].form}` : `${form}: ${relation}`, rule);
    const tip = svg("path", { class: "tip", d: `M${x} ${base}l-4 ${side * 8}h8z` });
    const isChanged = changed?.has(at);
    const line = svg("g", { class: isChanged && "changed" }, svg("path", { class: "line", d }), tip, svg("path", { class: "reach", d }));
    line.addEventListener("click", onPick);
    return [{ line, name: label(relation, (from + x) / 2, y, { onPick, isChanged }) }];
  });
  // Labels come last, so that no line runs over one.
  return [...drawn.map(({ line }) => line), ...drawn.map(({ name }) => name)];
}

/**
 * @param {Word[]} words
 * @param {Layout} layout
 * @param {number} top
 * @returns {SVGElement[]}
 */
function row(words, { middles }, top) {
  return words.flatMap((word, at) => [text(word.form, "word", middles[at], top + 23), text(word.note, "note", middles[at], top + 41)]);
}

/**
 * @param {Word[]} words
 * @param {Options} options
 * @returns {SVGElement}
 */
export function drawDependencies(words, options) {
  const layout = layOut(words);
  const parts = [...arcs(words, layout, layout.height, -1, options), ...row(words, layout, layout.height)];
  return figure(layout.width, layout.height + WORDS_HEIGHT + 4, parts);
}

/**
 * The source tree above, the target tree upside down below, and the links between their words.
 * @param {{ source: Word[], words: Word[], links: [number, number][] }} pair
 * @param {Options} options
 * @returns {SVGElement}
 */
export function drawAlignment({ source, words, links }, options) {
  const [above, below] = [layOut(source), layOut(words)];
  const width = Math.max(above.width, below.width);
  for (const layout of [above, below]) layout.middles = layout.middles.map((middle) => middle + (width - layout.width) / 2);
  const [linksTop, targetTop] = [above.height + WORDS_HEIGHT + 2, above.height + WORDS_HEIGHT + LINKS_HEIGHT];
  const base = targetTop + WORDS_HEIGHT + 2;
  return figure(width, base + below.height, [
    ...links.map(([from, to]) => svg("path", { class: "link", d: `M${above.middles[from]} ${linksTop}L${below.middles[to]} ${targetTop}` })),
    ...arcs(source, above, above.height, -1, { showRule: options.showRule }),
    ...row(source, above, above.height),
    ...row(words, below, targetTop),
    ...arcs(words, below, base, 1, options),
  ]);
}

/**
 * The places at which two lists of arcs or nodes differ.
 * @param {object[] | undefined} before
 * @param {object[]} after
 * @returns {Set<number>}
 */
export function changesBetween(before, after) {
  return new Set([...after.keys()].filter((at) => before && JSON.stringify(before[at]) !== JSON.stringify(after[at])));
}
