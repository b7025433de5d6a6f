// The view for correcting: the tree with the arcs that rival its own, and the compact display.

import { drawOptions } from "./compact-display.js";
import { drawTree } from "./dependencies.js";
import { byId, download, options } from "./dom.js";
import { makeMovable } from "./dragging.js";
import { standalone } from "./figure.js";
import { showArc } from "./rule-panel.js";
import { act, attach, choose, isSameArc, ruleFor, session, without } from "./session.js";
import { askWhyNot } from "./why-not.js";

/** @typedef {import("./api.js").SentenceView} SentenceView */
/** @typedef {import("./dependencies.js").Arc} Arc */
/** Words that a search has found, and arcs that new rules have changed, each by its number. @typedef {{ found?: number[], changed?: Set<number> }} Marks */

/** @type {Set<number>} */
let expanded = new Set();
/** @type {Marks} */
let marked = {};

/**
 * The words of the tree without its punctuation, their arcs, and the rivals of those.
 * @param {SentenceView} view
 * @returns {{ words: import("./dependencies.js").Word[], arcs: Arc[], rivals: Arc[] }}
 */
function partsOf(view) {
  const isShown = (/** @type {number} */ number) => view.tree[number - 1].note !== "PUNCT" || view.tree.some(({ head }) => head === number);
  const words = view.tree.map((word, at) => ({ ...word, number: at + 1 })).filter(({ number }) => isShown(number));
  const place = (/** @type {number} */ number) => words.findIndex((word) => word.number === number) + 1;
  /** @type {(dep: number, head: number, label: string) => string} */
  const title = (dep, head, label) => `${view.tree[dep - 1].form}: ${label}${head ? ` of ${view.tree[head - 1].form}` : ""}`;
  // A tree that was accepted under another split has other words than the parser's.
  const versionsOf = (/** @type {number} */ number) => (view.has_parsed_words ? view.words.find((word) => word.number === number) : undefined);
  const arcs = words.flatMap(({ number, head, relation, rule }, dep) => {
    if (head === null) return [];
    const { arc, given, parsed } = versionsOf(number) ?? {};
    const isGiven = view.given && (!arc || isSameArc(arc, given));
    const id = (isGiven ? null : rule) ?? (arc && ruleFor(view, number, arc));
    const differs = Boolean(arc) && !isSameArc(arc, parsed);
    const whyNot = arc && (differs || id === "by-hand") ? () => askWhyNot(number, arc) : undefined;
    const onPick = () => showArc(title(number, head, relation) + (isGiven ? ", as given" : ""), id, view.rules, { "Why not this arc?": whyNot });
    return [{ dep, head: place(head), relation, onPick, look: marked.changed?.has(number) && !differs ? "changed" : isGiven ? "given" : undefined }];
  });
  const rivals = words.flatMap(({ number }, dep) => {
    const { arc, given, parsed } = versionsOf(number) ?? {};
    const isGiven = Boolean(given) && !isSameArc(arc, given);
    const rival = isGiven ? given : isSameArc(arc, parsed) ? null : parsed;
    if (!rival) return [];
    const take = () => act(() => (isGiven ? choose((choices) => without(choices, number, "arc")) : attach(number, rival)));
    const whose = isGiven ? ", as given" : ", as the parser has it";
    const onPick = () => showArc(title(number, rival.head, rival.label) + whose, ruleFor(view, number, rival), view.rules, { "Take this arc": take });
    return [{ dep, head: place(rival.head), relation: rival.label, onPick, look: isGiven ? "rival given" : marked.changed?.has(number) ? "rival changed" : "rival" }];
  });
  return { words, arcs, rivals };
}

/**
 * @param {SentenceView} view
 * @returns {void}
 */
function drawFigure(view) {
  const { words, arcs, rivals } = partsOf(view);
  const tree = drawTree(words, arcs, { rivals, room: byId("tree").clientWidth });
  for (const number of marked.found ?? []) tree.querySelector(`[data-number="${number}"]`)?.classList.add("found");
  makeMovable(tree, view);
  const corrected = view.words.filter(({ arc, given }) => arc && !isSameArc(arc, given)).length;
  byId("tree-title").textContent = view.accepted ? "Accepted parse" : !view.given ? "Best remaining parse" : corrected ? "Given tree, corrected" : "Given tree";
  const differing = rivals.filter(({ look }) => look !== "rival given").length;
  byId("tree-hint").textContent = differing
    ? `The parser differs on ${differing === 1 ? "one word" : `${differing} words`}, in blue below.`
    : "Drag from a word to its head. Click an arc for its rule.";
}

/**
 * @param {SentenceView} view
 * @param {Marks} marks
 * @returns {void}
 */
export function drawCorrecting(view, marks) {
  marked = marks;
  drawFigure(view);
  drawOptions(byId("options"), view, expanded);
  const words = view.summary.words.map(({ number, form }) => /** @type {[string, string]} */ ([String(number), `${number} ${form}`]));
  for (const [part, all] of Object.entries({ dep: words, head: [...words, /** @type {[string, string]} */ (["0", "nothing: it is the root"])], relation: view.relations })) {
    const [field, value] = [byId(`force-${part}`), byId(`force-${part}`).value];
    field.replaceChildren(...options(all));
    if (all.some(([own]) => own === value)) field.value = value;
  }
}

/** @returns {void} */
export function foldOptions() {
  expanded = new Set();
}

/**
 * The tree alone, in the script shown.
 * @param {SentenceView} view
 * @returns {void}
 */
function saveSvg(view) {
  const { words, arcs } = partsOf(view);
  const tree = drawTree(words, arcs.map(({ dep, head, relation }) => ({ dep, head, relation })));
  download(`${view.id.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "_")}.svg`, new Blob([standalone(tree)], { type: "image/svg+xml" }));
}

/** @returns {void} */
export function startCorrecting() {
  /** @type {() => [number, import("./session.js").Attachment]} */
  const named = () => [Number(byId("force-dep").value), { head: Number(byId("force-head").value), relation: byId("force-relation").value }];
  byId("force").addEventListener("submit", (event) => (event.preventDefault(), act(() => attach(...named()))));
  byId("why-not").addEventListener("click", () => askWhyNot(...named()));
  byId("save-svg").addEventListener("click", () => session.view && saveSvg(session.view));
  let width = 0;
  new ResizeObserver(() => {
    const now = byId("tree").clientWidth;
    if (now && width && now !== width && session.view) drawFigure(session.view);
    width = now || width;
  }).observe(byId("tree"));
}
