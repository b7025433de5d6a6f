// The Parse tab: the list of sentences, and choosing among the parses of one.

import { request } from "./api.js";
import { drawOptions, moveFocus } from "./compact-display.js";
import { changesBetween, drawDependencies } from "./dependencies.js";
import { byId, html, options, showNotes } from "./dom.js";
import { closeRule, ruleShower } from "./rule-card.js";

/** @typedef {import("./api.js").SentenceView} SentenceView */

const EXAMPLE = "साधूनाम् परित्राणाय दुष्कृताम् विनाशाय धर्म-संस्थापनाय च युगे युगे सम्भवामि";
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {{ text: string, accepted: boolean }[]} */
let sentences = [];
let current = Number(sessionStorage.getItem("sentence"));
/** @type {SentenceView | undefined} */
let view;
/** The choices before "Start again", which one undo brings back. @type {string[]} */
let cleared = [];
/** @type {Set<number>} */
let expanded = new Set();
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Runs actions one after another, so that a quick second click builds on the first.
 * @param {() => unknown} action
 * @returns {void}
 */
function act(action) {
  queue = queue.then(action).catch((error) => showNotes("parse-notes", [error]));
}

/** @returns {void} */
function drawList() {
  const items = sentences.map(({ text, accepted }, at) => {
    const button = html("button", { type: "button", class: accepted && "accepted", "aria-current": at === current, title: text }, text);
    button.addEventListener("click", () => act(() => open(at)));
    return html("li", {}, button);
  });
  byId("sentences").replaceChildren(...items);
  items[current]?.scrollIntoView({ block: "nearest" });
  byId("progress").textContent = sentences.length ? `${sentences.filter(({ accepted }) => accepted).length} of ${sentences.length} accepted` : "";
  byId("welcome").hidden = sentences.length > 0;
  byId("previous").disabled = current === 0;
  byId("next").disabled = current + 1 >= sentences.length;
  for (const id of ["save-conllu", "save-table"]) byId(id).disabled = !sentences.length;
}

/**
 * @param {SentenceView} next
 * @param {Set<number>} [changed] arcs that a new version of the rules has changed
 * @returns {void}
 */
function draw(next, changed) {
  view = next;
  const { summary, accepted } = next;
  byId("work").hidden = false;
  byId("count").textContent = summary.has_more ? `More than ${summary.parses} parses` : summary.parses === 1 ? "One parse" : `${summary.parses} parses`;
  byId("tree-title").textContent = accepted ? "Accepted parse" : "Best remaining parse";
  byId("accept").textContent = accepted ? "Reopen" : "Accept this tree";
  byId("undo").disabled = !accepted && !next.choices.length && !cleared.length;
  byId("reset").disabled = !next.choices.length;
  byId("tree").replaceChildren(drawDependencies(next.tree, { showRule: ruleShower(next.rules), changed }));
  drawOptions(byId("options"), next, expanded, (choice) => act(() => decide((choices) => [...choices, choice])));
  const words = summary.words.map(({ number, form }) => /** @type {[string, string]} */ ([String(number), `${number} ${form}`]));
  byId("force-dep").replaceChildren(...options(words));
  byId("force-head").replaceChildren(...options([...words, ["0", "nothing: it is the root"]]));
  byId("force-relation").replaceChildren(...options(next.relations));
  const unsure = summary.is_complete ? [] : ["The search ran out of steps. An option with a dashed border may be in no parse."];
  const reloaded = changed ? [`The rules were loaded again. Arcs that changed: ${changed.size}.`] : [];
  showNotes("parse-notes", [...reloaded, ...next.notes, ...unsure]);
}

/**
 * @param {number} at
 * @returns {Promise<void>}
 */
async function open(at) {
  if (!sentences[at]) return;
  [current, view, cleared, expanded] = [at, undefined, [], new Set()];
  sessionStorage.setItem("sentence", String(at));
  closeRule();
  drawList();
  const shown = await request(`sentences/${at}`).catch((error) => {
    byId("work").hidden = true;
    throw error;
  });
  draw(shown);
}

/**
 * @param {(choices: string[]) => string[]} change
 * @param {boolean} [accepted]
 * @returns {Promise<void>}
 */
async function decide(change, accepted = false) {
  if (!view) return;
  draw(await request(`sentences/${current}`, { body: { choices: change(view.choices), accepted } }));
  if (sentences[current].accepted === accepted) return;
  sentences[current].accepted = accepted;
  drawList();
}

/**
 * @param {string} [name]
 * @param {Blob} [file]
 * @returns {Promise<string[]>} what could not be read
 */
async function add(name = "typed", file = new Blob([byId("sentence").value])) {
  const { first, faults } = await request("sentences", { query: { name, script: byId("typed-script").value }, body: file });
  ({ sentences } = await request("sentences"));
  await open(first);
  return faults;
}

/**
 * @param {File[]} files
 * @returns {Promise<void>}
 */
async function addFiles(files) {
  const faults = [];
  for (const file of files) faults.push(...(await add(file.name, file).catch((error) => [error.message])));
  if (faults.length) showNotes("parse-notes", faults.map((fault) => new Error(fault)));
}

/**
 * @param {"conllu" | "table"} format
 * @returns {Promise<void>}
 */
async function save(format) {
  const saved = await request("save", { body: { format } });
  const link = html("a", { href: URL.createObjectURL(new Blob([saved.text])), download: saved.name });
  link.click();
  URL.revokeObjectURL(link.href);
  const left = saved.faults.map((/** @type {string} */ fault) => new Error(`Left out: ${fault}`));
  showNotes("parse-notes", [`Saved as ${saved.path}. Accepted trees: ${saved.accepted} of ${saved.sentences}; the others are as they came.`, ...left]);
}

/** @returns {Promise<void>} */
function force() {
  const [dep, relation, head] = ["dep", "relation", "head"].map((part) => byId(`force-${part}`).value);
  const isOtherArc = (/** @type {string} */ choice) => !choice.includes(",") || parseInt(choice) !== Number(dep);
  return decide((choices) => [...choices.filter(isOtherArc), head === "0" ? `+${dep},root` : `+${dep},${relation},${head}`]);
}

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  previous: () => open(current - 1),
  next: () => open(current + 1),
  undo: () => decide((choices) => (view?.accepted ? choices : choices.length ? choices.slice(0, -1) : cleared.splice(0))),
  reset: () => decide((choices) => ((cleared = choices), [])),
  accept: () => decide((choices) => choices, !view?.accepted),
  example: () => add("typed", new Blob([EXAMPLE])),
  "save-conllu": () => save("conllu"),
  "save-table": () => save("table"),
};
/** @type {Record<string, string>} */
const KEYS = { "[": "previous", "]": "next", u: "undo", a: "accept" };

/**
 * @param {KeyboardEvent} event
 * @returns {void}
 */
function onKey(event) {
  if (byId("parse").hidden || (event.target instanceof Element && event.target.matches("textarea, select"))) return;
  const isCommand = event.ctrlKey || event.metaKey || event.altKey;
  const action = isCommand ? event.key === "z" && "undo" : KEYS[event.key.toLowerCase()];
  if (action) act(ACTIONS[action]);
  else if (!isCommand && event.key in ARROWS) moveFocus(byId("options"), ARROWS[event.key]);
  else return;
  event.preventDefault();
}

/** @returns {void} */
export function startParsing() {
  for (const [id, action] of Object.entries(ACTIONS)) byId(id).addEventListener("click", () => act(action));
  /** @type {(event: Event) => void} */
  const submit = (event) => {
    event.preventDefault();
    act(async () => {
      const faults = await add();
      if (faults.length) return showNotes("parse-notes", faults.map((fault) => new Error(fault)));
      byId("sentence").value = "";
      byId("sentence").blur();
    });
  };
  byId("new-sentence").addEventListener("submit", submit);
  byId("sentence").addEventListener("keydown", (event) => event.key === "Enter" && !event.shiftKey && !event.isComposing && submit(event));
  byId("force").addEventListener("submit", (event) => (event.preventDefault(), act(force)));
  byId("open").addEventListener("click", () => byId("files").click());
  byId("files").addEventListener("change", () => {
    const files = [...(byId("files").files ?? [])];
    act(() => addFiles(files).then(() => (byId("files").value = "")));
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
    ({ sentences } = await request("sentences"));
    if (!sentences[current]) current = 0;
    drawList();
    if (!sentences.length) return;
    /** @type {SentenceView} */
    const next = await request(`sentences/${current}`);
    draw(next, markChanges ? changesBetween(view?.tree, next.tree) : undefined);
  });
}
