// The Parse tab: adding sentences, opening one to read or to correct, and saving all.

import { request } from "./api.js";
import { focusedWord, moveFocus } from "./compact-display.js";
import { drawCorrecting, foldOptions, startCorrecting } from "./correcting.js";
import { changesBetween } from "./dependencies.js";
import { byId, download, showNotes } from "./dom.js";
import { holdWord } from "./dragging.js";
import { change, editSplit, editText, startEditing } from "./editing.js";
import { drawReading, moveAmongWords } from "./reading.js";
import { startPicker } from "./relation-picker.js";
import { entryOf, foundIn, loadList, neighbour, revealCurrent, setEntry, startList } from "./sentence-list.js";
import { act, choose, decide, session } from "./session.js";

/** @typedef {import("./api.js").SentenceView} SentenceView */

const EXAMPLE = "परित्राणाय साधूनां विनाशाय च दुष्कृताम् ।\nधर्मसंस्थापनार्थाय सम्भवामि युगे युगे ॥ ४.८ ॥";
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

let isReading = sessionStorage.getItem("view") === "read";

/**
 * The toolbar, which also serves a sentence that is removed or cannot be read.
 * @returns {void}
 */
function drawFrame() {
  const [{ view, earlier }, entry] = [session, entryOf(session.current)];
  const { parses, has_more } = view?.summary ?? {};
  byId("work").hidden = !entry;
  byId("sentence-id").textContent = entry?.id ?? "";
  byId("count").textContent = !view || isReading ? "" : has_more ? `More than ${parses} parses` : parses === 1 ? "One parse" : `${parses} parses`;
  byId("accept").textContent = view?.accepted ? "Reopen" : "Accept this tree";
  byId("accept").disabled = !view;
  byId("undo").disabled = !(view?.accepted || view?.choices.length || earlier.length || entry?.can_undo);
  byId("reset").disabled = !view?.choices.length;
  byId("remove").textContent = entry?.removed ? "Restore" : "Remove";
  byId("edit").disabled = Boolean(entry?.removed);
  byId("split").disabled = !view?.can_split;
  [byId("read").ariaPressed, byId("correct").ariaPressed] = [String(isReading), String(!isReading)];
  [byId("reading").hidden, byId("correcting").hidden] = [!view || !isReading, !view || isReading];
}

/**
 * @param {SentenceView} view
 * @param {Set<number>} [changed] the words whose arcs a new version of the rules has changed
 * @returns {Promise<void>}
 */
async function show(view, changed) {
  const reading = isReading && (await request(`sentences/${session.current}/reading`));
  session.view = view;
  setEntry(session.current, { accepted: view.accepted, begun: view.choices.length > 0 });
  drawFrame();
  const unsure = view.summary.is_complete || isReading ? [] : ["The search ran out of steps. An option with a dashed border may be in no parse."];
  const reloaded = changed ? [`The rules were loaded again. Arcs that changed: ${changed.size}.`] : [];
  showNotes("parse-notes", [...reloaded, ...view.notes, ...unsure]);
  if (reading) drawReading(reading, foundIn(session.current));
  else drawCorrecting(view, { changed, found: foundIn(session.current) });
}

/**
 * Fetches the open sentence.
 * @param {boolean} [markChanges] the rules are new, so arcs that differ are marked
 * @returns {Promise<void>}
 */
async function load(markChanges) {
  const [before, entry] = [session.view, entryOf(session.current)];
  session.view = undefined;
  try {
    if (entry?.removed) showNotes("parse-notes", [`This sentence is removed, and will not be saved: ${entry.text}`]);
    if (!entry || entry.removed) return;
    /** @type {SentenceView} */
    const view = await request(`sentences/${session.current}`);
    const parsed = (/** @type {SentenceView} */ { words }) => words.map((word) => ({ ...word.parsed }));
    const changed = [...changesBetween(before && parsed(before), parsed(view))].map((at) => view.words[at].number);
    await show(view, markChanges ? new Set(changed) : undefined);
  } finally {
    drawFrame();
  }
}

/**
 * @param {number | undefined} number
 * @returns {Promise<void>}
 */
async function open(number) {
  if (number === undefined || !entryOf(number)) return;
  [session.current, session.earlier] = [number, []];
  sessionStorage.setItem("sentence", String(number));
  foldOptions();
  revealCurrent();
  await load();
  // On a narrow screen the sentence stands under the list.
  const toolbar = byId("previous").parentElement;
  if (toolbar && toolbar.getBoundingClientRect().top > innerHeight / 2) toolbar.scrollIntoView();
}

/**
 * @param {boolean} reads
 * @returns {void}
 */
function setView(reads) {
  isReading = reads;
  sessionStorage.setItem("view", reads ? "read" : "correct");
}

/**
 * @param {string} name
 * @param {Blob} file
 * @returns {Promise<{ first: number, faults: string[] }>} `faults` is what could not be read
 */
function add(name, file) {
  return request("sentences", { query: { name, script: byId("typed-script").value, sentences: byId("cutting").value }, body: file });
}

/**
 * Adds inputs, and opens the first sentence of the first.
 * @param {[string, Blob][]} inputs each with its name
 * @returns {Promise<boolean>} whether all was read
 */
async function addAll(inputs) {
  const added = [];
  for (const [name, file] of inputs) added.push(await add(name, file).catch((error) => ({ first: undefined, faults: [error.message] })));
  const [first, faults] = [added.find(({ first }) => first !== undefined)?.first, added.flatMap(({ faults }) => faults)];
  if (first !== undefined) {
    if (byId("list-order").value === "removed") byId("list-order").value = "text";
    await loadList();
    await open(first);
  }
  if (faults.length) showNotes("parse-notes", faults.map((fault) => new Error(fault)));
  return !faults.length;
}

/**
 * @param {"conllu" | "table"} format
 * @returns {Promise<void>}
 */
async function save(format) {
  const saved = await request("save", { body: { format } });
  download(saved.name, new Blob([saved.text]));
  const left = saved.faults.map((/** @type {string} */ fault) => new Error(`Left out: ${fault}`));
  showNotes("parse-notes", [`Saved as ${saved.path}. Accepted trees: ${saved.accepted} of ${saved.sentences}; the others are as they came.`, ...left]);
}

/**
 * Takes back the accepting, then each choice, and then each edit.
 * @returns {Promise<void>}
 */
async function undo() {
  const { view, earlier } = session;
  if (view?.accepted) return decide(view.choices);
  if (view && (earlier.length || view.choices.length)) return decide(earlier.pop() ?? view.choices.slice(0, -1));
  if (entryOf(session.current)?.can_undo) await change("undo", {});
}

/** Each by the id of its button. @type {Record<string, () => unknown>} */
const ACTIONS = {
  previous: () => open(neighbour(-1)),
  next: () => open(neighbour(1)),
  read: () => (setView(true), session.view ? show(session.view) : drawFrame()),
  correct: () => (setView(false), session.view ? show(session.view) : drawFrame()),
  undo,
  reset: () => choose(() => []),
  accept: () => session.view && decide(session.view.choices, !session.view.accepted),
  edit: editText,
  split: editSplit,
  remove: () => change("edit", { removed: !entryOf(session.current)?.removed }),
  example: () => addAll([["typed", new Blob([EXAMPLE])]]),
  "save-conllu": () => save("conllu"),
  "save-table": () => save("table"),
};
/** @type {Record<string, string>} */
const KEYS = { "[": "previous", "]": "next", u: "undo", a: "accept", r: "read", c: "correct", e: "edit", s: "split" };

/**
 * @param {KeyboardEvent} event
 * @returns {void}
 */
function onKey(event) {
  const isTyping = event.target instanceof Element && event.target.closest("textarea, select, input, dialog, #rule");
  if (byId("parse").hidden || byId("work").hidden || isTyping || event.defaultPrevented) return;
  const [key, isCommand] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey || event.altKey];
  const action = isCommand ? key === "z" && "undo" : KEYS[key];
  if (action) act(() => byId(action).disabled || ACTIONS[action]());
  else if (isCommand) return;
  else if (key === "/") byId("condition").focus();
  else if (key === "h" && !isReading) holdWord(focusedWord(byId("options")));
  else if (event.key in ARROWS) (isReading ? moveAmongWords : moveFocus.bind(null, byId("options")))(ARROWS[event.key]);
  else return;
  event.preventDefault();
}

/** @returns {void} */
export function startParsing() {
  Object.assign(session, { show, open });
  for (const start of [startList, startCorrecting, startPicker, startEditing]) start();
  for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", () => act(action));
  /** @type {(event: Event) => void} */
  const submit = (event) => {
    event.preventDefault();
    act(async () => {
      if (!(await addAll([["typed", new Blob([byId("sentence").value])]]))) return;
      byId("sentence").value = "";
      byId("sentence").blur();
    });
  };
  byId("new-sentence").addEventListener("submit", submit);
  byId("sentence").addEventListener("keydown", (event) => event.key === "Enter" && !event.shiftKey && !event.isComposing && submit(event));
  byId("open").addEventListener("click", () => byId("files").click());
  byId("files").addEventListener("change", () => {
    const files = [...(byId("files").files ?? [])];
    act(() => addAll(files.map((file) => [file.name, file])).finally(() => (byId("files").value = "")));
  });
  document.addEventListener("keydown", onKey);
}

/**
 * Fetches the list and the sentence again.
 * @param {boolean} markChanges the rules are new, so arcs that differ are marked
 * @returns {void}
 */
export function refreshParsing(markChanges) {
  act(async () => {
    if (session.current >= (await loadList())) session.current = 0;
    revealCurrent();
    await load(markChanges);
  });
}
