// Editing a rule: its faults as it is typed, what it would change, and keeping it.

import { request, sweep } from "./api.js";
import { byId, counted, html, showNotes } from "./dom.js";
import { act, session } from "./session.js";

/** @typedef {{ job: string, pack?: string }} PackName */
/** @typedef {PackName & { rule: string | null, base: string }} Target */
/** @typedef {import("./api.js").Trial} Trial */

const PAUSE_MILLISECONDS = 350;
/** Of the sentences that a trial finds broken, fixed or otherwise changed, so many each are listed. */
const LISTED = 30;

/** It is loaded for the first rule. @type {Promise<import("./vendor/editor.js").Editor> | undefined} */
let loading;
/** @type {{ target: Target, original: string, editor: import("./vendor/editor.js").Editor } | undefined} */
let editing;
/** Edits that were left without being kept, by their rule. @type {Map<string, { original: string, text: string }>} */
const drafts = new Map();
/** Goes up with each change, so that answers about an older text are dropped. */
let turn = 0;

/** @type {(target: PackName & { rule: string | null }) => string} */
const keyOf = ({ job, pack, rule }) => JSON.stringify([job, pack, rule]);

/** @returns {void} */
export function closeEditor() {
  if (editing?.target.rule) {
    const { target, original, editor } = editing;
    if (editor.text() === original) drafts.delete(keyOf(target));
    else drafts.set(keyOf(target), { original, text: editor.text() });
  }
  [editing, byId("rule-editing").hidden] = [undefined, true];
  turn++;
  showNotes("rule-notes", []);
}

/**
 * @param {PackName} pack
 * @param {string | null} rule its id, or none for a new one
 * @param {string} [offered] the text of a new one
 * @returns {Promise<void>}
 */
export async function openEditor(pack, rule, offered = "") {
  const own = ++turn;
  loading ??= import("./vendor/editor.js").then(({ createEditor }) => createEditor(byId("editor"), "The rule", onChange));
  try {
    const [editor, { text, base, path }] = await Promise.all([loading, request("rules/open", { body: { ...pack, rule } })]);
    if (own !== turn) return;
    const draft = drafts.get(keyOf({ ...pack, rule }));
    [editing, byId("rule-editing").hidden] = [{ target: { ...pack, rule, base }, original: text, editor }, false];
    byId("rule-path").textContent = `It will be kept in ${path}`;
    editor.open(draft?.text ?? (offered || text));
    if (draft && draft.original !== text) editor.replace(text);
    onChange();
    if (draft) showNotes("rule-notes", [draft.original === text ? "This is your edit, which is not kept yet." : "The rule has changed on disk. Ctrl-Z brings your edit back."]);
  } catch (error) {
    if (own === turn) showNotes("rule-notes", [error]);
  }
}

/** @returns {void} */
function onChange() {
  if (!editing) return;
  const [own, { target, original, editor }] = [++turn, editing];
  byId("try-rule").disabled = byId("keep-rule").disabled = true;
  byId("trial").replaceChildren();
  if (editor.text() === original) return editor.mark([]), showNotes("rule-notes", []);
  setTimeout(async () => {
    if (own !== turn) return;
    /** @type {{ marks: import("./vendor/editor.js").Mark[] }} */
    const { marks } = await request("rules/check", { body: { ...target, text: editor.text() } }).catch(({ message }) => ({
      marks: [{ severity: "error", line: null, from: 0, to: 0, message }],
    }));
    if (own !== turn) return;
    editor.mark(marks);
    const said = (/** @type {(typeof marks)[0]} */ { line, message }) => (line ? `Line ${line}: ${message}` : message);
    if (marks.length || !drafts.has(keyOf(target)) || byId("rule-notes").querySelector(".error")) {
      showNotes("rule-notes", marks.map((mark) => (mark.severity === "error" ? new Error(said(mark)) : said(mark))));
    }
    byId("try-rule").disabled = marks.some(({ severity }) => severity === "error");
  }, PAUSE_MILLISECONDS);
}

/**
 * @param {Trial["changed"]} changed
 * @param {Trial} last
 * @returns {void}
 */
function drawTrial(changed, { next, total }) {
  /** @type {[string, string, (verdict: string | null) => boolean][]} */
  const kinds = [
    ["broken", "Breaks", (verdict) => verdict === "broken"],
    ["fixed", "Fixes", (verdict) => verdict === "fixed"],
    ["other", "Otherwise changes", (verdict) => verdict !== "broken" && verdict !== "fixed"],
  ];
  const groups = kinds.flatMap(([look, name, fits]) => {
    const sentences = changed.map((own) => ({ ...own, changes: own.changes.filter(({ verdict }) => fits(verdict)) })).filter(({ changes }) => changes.length);
    const items = sentences.slice(0, LISTED).map(({ sentence, id, changes }) => {
      const link = html("button", { type: "button", class: "quiet" }, id);
      link.addEventListener("click", () => act(() => session.open(sentence)));
      return html("li", {}, link, changes.map(({ word, outcome }) => `${word}: ${outcome}`).join("; "));
    });
    const heading = html("h4", {}, `${name} ${sentences.length ? counted(sentences.length, "tree") : "nothing"}`);
    return sentences.length || look !== "other" ? [html("div", { class: sentences.length ? look : "other" }, heading, html("ul", {}, ...items))] : [];
  });
  const progress = next === null ? `Tried on ${counted(total, "sentence")}: the open one, and all with an accepted or given tree.` : `Trying: ${next} of ${total}…`;
  byId("trial").replaceChildren(...(total ? [html("p", {}, progress), ...groups] : [html("p", {}, "The pack loads. There is no tree to try it on.")]));
}

/** @returns {Promise<void>} */
async function tryRule() {
  if (!editing) return;
  const [own, { target, editor }] = [++turn, editing];
  const body = { ...target, text: editor.text(), sentence: session.view ? session.current : null };
  /** @type {Trial["changed"]} */
  const changed = [];
  byId("trial").replaceChildren(html("p", {}, "Trying…"));
  for await (const trial of /** @type {AsyncGenerator<Trial>} */ (sweep((from) => request("rules/try", { body: { ...body, from } })))) {
    if (own !== turn) return;
    if (trial.examples.failures.length) showNotes("rule-notes", trial.examples.failures);
    changed.push(...trial.changed);
    drawTrial(changed, trial);
    // Accepted trees come first. A large given treebank need not be waited for.
    byId("keep-rule").disabled = (trial.next ?? Infinity) < trial.needed;
  }
}

/** @returns {Promise<void>} */
async function keepRule() {
  if (!editing) return;
  const { target, editor } = editing;
  turn++;
  byId("keep-rule").disabled = true;
  const { rule, path } = await request("rules/keep", { body: { ...target, text: editor.text() } });
  drafts.delete(keyOf(target));
  if (editing?.target !== target) return;
  [editing, byId("rule-editing").hidden] = [undefined, true];
  byId("rule-about").replaceChildren(html("h3", {}, rule ?? target.rule ?? ""));
  if (rule) await openEditor({ job: target.job, pack: target.pack }, rule);
  showNotes("rule-notes", [`Kept in ${path}.`]);
}

/** @returns {void} */
export function startEditor() {
  for (const [id, step] of Object.entries({ "try-rule": tryRule, "keep-rule": keepRule })) {
    byId(id).addEventListener("click", () => step().catch((error) => showNotes("rule-notes", [error])));
  }
}
