// Dependency trees as arcs over a row of words, alone or two with their alignment.
//
// Labels never overlap: arcs whose labels would meet get different heights. Where there is room each arc is wider than
// its label. Where there is not, labels overhang and the members of a compound stand under each other.

import { svg } from "./dom.js";
import { LABEL_HEIGHT, MARGIN, figure, label, text, widthOf } from "./figure.js";

/** @typedef {import("./api.js").Word & { number?: number }} Word */
/** An arc of the word at `dep`. Its head counts from 1, and is 0 for a root. @typedef {{ dep: number, head: number, relation: string, look?: string, onPick?: () => void }} Arc */
/** @typedef {{ showRule: import("./rule-panel.js").ShowRule, changed?: Set<number> }} Options */
/** @typedef {{ middles: number[], widths: number[], lines: string[][], font: "word" | "member", width: number, height: number }} Row */

const LEVEL_HEIGHT = LABEL_HEIGHT + 3;
const WORD_GAP = 22;
const LEAST_GAP = 8;
/** An arc leaves its head this far from the middle, where the head's own arc arrives. */
const OFFSET = 7;
const CORNER = 7;
const LINE_HEIGHT = 21;
const NOTE_HEIGHT = 21;
const LINKS_HEIGHT = 70;

/**
 * @param {Word[]} words
 * @param {Options} options
 * @returns {Arc[]}
 */
function arcsOf(words, { showRule, changed }) {
  return words.flatMap(({ form, head, relation, rule }, dep) => {
    if (head === null) return [];
    const onPick = () => showRule(head ? `${form}: ${relation} of ${words[head - 1].form}` : `${form}: ${relation}`, rule);
    return [{ dep, head, relation, onPick, look: changed?.has(dep) ? "changed" : undefined }];
  });
}

/**
 * @param {Word[]} words
 * @param {Arc[]} arcs
 * @param {number} [room]
 * @returns {Row}
 */
function layOut(words, arcs, room = Infinity) {
  /** @type {(lines: string[][], font: Row["font"], place: (at: number, widths: number[], middles: number[]) => number) => Row} */
  const row = (lines, font, place) => {
    const widths = words.map((word, at) => Math.max(...lines[at].map((line) => widthOf(line, font)), widthOf(word.note, "note")));
    /** @type {number[]} */
    const middles = [];
    widths.forEach((width, at) => middles.push(at ? place(at, widths, middles) : MARGIN + width / 2));
    const labels = arcs.map(({ relation }) => widthOf(relation, "label") + 2);
    const width = Math.max((middles.at(-1) ?? 0) + (widths.at(-1) ?? 0) / 2 + MARGIN, ...labels);
    return { middles, widths, lines, font, width, height: Math.max(1, ...lines.map((own) => own.length)) * LINE_HEIGHT + NOTE_HEIGHT + 4 };
  };
  /** @type {(at: number, widths: number[], middles: number[]) => number} */
  const touching = (at, widths, middles) => middles[at - 1] + (widths[at - 1] + widths[at]) / 2;
  const loose = row(words.map(({ form }) => [form]), "word", (at, widths, middles) => {
    const ending = arcs.filter(({ dep, head }) => head && Math.max(dep, head - 1) === at);
    const wide = ending.map(({ dep, head, relation }) => middles[Math.min(dep, head - 1)] + widthOf(relation, "label") + OFFSET + 2 * CORNER);
    return Math.max(touching(at, widths, middles) + WORD_GAP, ...wide);
  });
  if (loose.width <= room) return loose;
  const members = words.map(({ form }) => form.split(/(?<=.-)/));
  const gap = Math.max(LEAST_GAP, (room - row(members, "member", touching).width) / Math.max(1, words.length - 1));
  return row(members, "member", (at, widths, middles) => touching(at, widths, middles) + gap);
}

/**
 * Gives each arc its level and the middle of its label. Shorter arcs lie under the longer ones that they overlap.
 * @param {Arc[]} arcs
 * @param {Row} row
 * @returns {(Arc & { level: number, centre: number })[]}
 */
function stack(arcs, { middles, width }) {
  const placed = arcs.map((arc) => {
    const ends = [middles[arc.dep], middles[arc.head ? arc.head - 1 : arc.dep]];
    const [left, right, half] = [Math.min(...ends), Math.max(...ends), widthOf(arc.relation, "label") / 2];
    const middle = (left + right + (arc.head ? Math.sign(ends[0] - ends[1]) * OFFSET : 0)) / 2;
    const centre = Math.min(Math.max(middle, half + 1), width - half - 1);
    return { ...arc, left, right, centre, from: Math.min(left, centre - half - 1), to: Math.max(right, centre + half + 1), level: 0 };
  });
  const length = (/** @type {(typeof placed)[0]} */ arc) => (arc.head ? arc.right - arc.left : width);
  for (const arc of [...placed].sort((a, b) => length(a) - length(b))) {
    const near = placed.filter((other) => other.level && other.from < arc.to && arc.from < other.to);
    const under = near.filter((other) => !arc.head || (other.left < arc.right && arc.left < other.right));
    let level = 1 + Math.max(0, ...under.map((other) => other.level));
    while (near.some((other) => other.level === level)) level++;
    arc.level = level;
  }
  return placed;
}

/**
 * Arcs that start at the height 0 and rise (`side` -1) or hang (`side` 1), and the height that they take.
 * @param {Arc[]} arcs
 * @param {Row} row
 * @param {-1 | 1} side
 * @returns {{ parts: SVGElement[], height: number }}
 */
function drawArcs(arcs, row, side) {
  const stacked = stack(arcs, row);
  const drawn = stacked.map(({ dep, head, relation, look, onPick, level, centre }) => {
    const [x, y] = [row.middles[dep], side * (level * LEVEL_HEIGHT + 2)];
    const toward = head ? Math.sign(x - row.middles[head - 1]) : 0;
    const from = head ? row.middles[head - 1] + toward * OFFSET : x;
    const [bend, turn] = [y - side * CORNER, toward * CORNER];
    const start = head ? `M${from} 0V${bend}Q${from} ${y} ${from + turn} ${y}H${x - turn}Q${x} ${y} ${x} ${bend}` : `M${x} ${y}`;
    const d = `${start}V${side * 6}`;
    const tip = svg("path", { class: "tip", d: `M${x} 0l-4 ${side * 8}h8z` });
    const line = svg("g", { class: `arc ${look ?? ""}` }, svg("path", { class: "line", d }), tip, svg("path", { class: "reach", d }));
    const name = label(relation, centre, y, { onPick, look });
    if (onPick) line.addEventListener("click", onPick);
    // In a crowded tree this shows which line a label belongs to.
    for (const [event, isOn] of /** @type {const} */ ([["pointerenter", true], ["focus", true], ["pointerleave", false], ["blur", false]])) {
      name.addEventListener(event, () => line.classList.toggle("pointed", isOn));
    }
    return { line, name };
  });
  const levels = Math.max(0, ...stacked.map(({ level }) => level));
  // Labels come last, so that no line runs over one.
  return { parts: [...drawn.map(({ line }) => line), ...drawn.map(({ name }) => name)], height: levels && levels * LEVEL_HEIGHT + LABEL_HEIGHT / 2 + 4 };
}

/**
 * @param {Word[]} words
 * @param {Row} row
 * @returns {SVGElement[]}
 */
function drawWords(words, { middles, widths, lines, font, height }) {
  return words.map((word, at) => {
    const box = svg("rect", { x: middles[at] - widths[at] / 2 - 3, y: 1, width: widths[at] + 6, height: height - 3, rx: 6 });
    const form = text("", font, middles[at], 0);
    form.append(...lines[at].map((line, place) => svg("tspan", { x: middles[at], y: (place + 1) * LINE_HEIGHT }, line)));
    const note = text(word.note, "note", middles[at], lines[at].length * LINE_HEIGHT + 17);
    return svg("g", { class: "token", "data-number": word.number }, box, form, note);
  });
}

/**
 * @param {number} top
 * @param {SVGElement[]} parts
 * @returns {SVGElement}
 */
function lowered(top, parts) {
  return svg("g", { transform: `translate(0 ${top})` }, ...parts);
}

/**
 * A tree with its arcs above the words, and `rivals` to them below. It is narrowed if it is wider than `room`.
 * @param {Word[]} words
 * @param {Arc[]} arcs
 * @param {{ rivals?: Arc[], room?: number }} [options]
 * @returns {SVGElement}
 */
export function drawTree(words, arcs, { rivals = [], room } = {}) {
  const row = layOut(words, [...arcs, ...rivals], room);
  const [above, below] = [drawArcs(arcs, row, -1), drawArcs(rivals, row, 1)];
  const parts = [lowered(above.height, [...drawWords(words, row), ...above.parts]), lowered(above.height + row.height, below.parts)];
  return figure(row.width, above.height + row.height + below.height, parts);
}

/**
 * @param {Word[]} words
 * @param {Options} options
 * @returns {SVGElement}
 */
export function drawDependencies(words, options) {
  return drawTree(words, arcsOf(words, options));
}

/**
 * The source tree above, the target tree upside down below, and the links between their words.
 * @param {{ source: Word[], words: Word[], links: [number, number][] }} pair
 * @param {Options} options
 * @returns {SVGElement}
 */
export function drawAlignment({ source, words, links }, options) {
  const [sourceArcs, targetArcs] = [arcsOf(source, { showRule: options.showRule }), arcsOf(words, options)];
  const [top, bottom] = [layOut(source, sourceArcs), layOut(words, targetArcs)];
  const width = Math.max(top.width, bottom.width);
  for (const row of [top, bottom]) [row.middles, row.width] = [row.middles.map((middle) => middle + (width - row.width) / 2), width];
  const [above, below] = [drawArcs(sourceArcs, top, -1), drawArcs(targetArcs, bottom, 1)];
  const [linksTop, targetTop] = [above.height + top.height, above.height + top.height + LINKS_HEIGHT];
  return figure(width, targetTop + bottom.height + below.height, [
    ...links.map(([from, to]) => svg("path", { class: "link", d: `M${top.middles[from]} ${linksTop}L${bottom.middles[to]} ${targetTop}` })),
    lowered(above.height, [...drawWords(source, top), ...above.parts]),
    lowered(targetTop, drawWords(words, bottom)),
    lowered(targetTop + bottom.height, below.parts),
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
