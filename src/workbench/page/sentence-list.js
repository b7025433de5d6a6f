// The list of sentences: their states, their order, and searching them. Only the rows in sight are drawn.

import { request, sweep } from "./api.js";
import { byId, counted, html, showNotes } from "./dom.js";
import { act, session } from "./session.js";

/** @typedef {import("./api.js").Entry} Entry */
/** @typedef {import("./api.js").Doubt} Doubt */

const ROW_HEIGHT = 30;
/** Rows beyond each edge, so that scrolling and Tab find something there. */
const SPARE_ROWS = 8;

/** @type {Entry[]} */
let entries = [];
/** The numbers of the sentences that are listed, in their order. @type {number[]} */
let order = [];
/** @type {Map<number, Doubt>} */
let doubts = new Map();
/** The words that the search has found in each sentence. @type {Map<number, number[]> | undefined} */
let found;
let condition = "";
/** For each sweep through the sentences, a number that goes up to stop it. */
const turns = { doubts: 0, search: 0 };

/** @type {(number: number) => Entry | undefined} */
export const entryOf = (number) => entries[number];
/** @type {(number: number) => number[]} */
export const foundIn = (number) => found?.get(number) ?? [];

/**
 * @param {number} step
 * @returns {number | undefined} the sentence so far down the list from the open one
 */
export function neighbour(step) {
  const at = order.indexOf(session.current);
  if (at >= 0) return order[at + step];
  return step > 0 ? order.find((number) => number > session.current) : order.filter((number) => number < session.current).at(-1);
}

/**
 * @param {Entry} entry
 * @returns {[string, string]} its look and its description
 */
function stateOf({ removed, accepted, begun, given }) {
  if (removed) return ["removed", "removed"];
  if (accepted) return ["accepted", "accepted"];
  if (begun) return ["begun", "begun, and not accepted"];
  return given ? ["given", "with a given tree"] : ["new", "not begun"];
}

/** @returns {void} */
function drawRows() {
  const list = byId("sentences");
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
  const focused = list.contains(document.activeElement) && document.activeElement?.getAttribute("data-sentence");
  // Beside the numbers of verses, a place in the list would be taken for one.
  const hasNumbers = entries.some(({ number }) => number);
  const rows = order.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS).map((at) => {
    const [entry, doubt] = [entries[at], doubts.get(at)];
    const [look, state] = stateOf(entry);
    const weighed = doubt && !entry.accepted ? [html("span", { class: "doubt", title: "Doubtful words" }, doubt.words === null ? "!" : `${doubt.words}?`)] : [];
    const button = html(
      "button",
      { type: "button", class: look, "aria-current": at === session.current, "data-sentence": at, title: `${entry.id}, ${state}: ${entry.text}` },
      html("span", { class: "state", role: "img", "aria-label": state }),
      html("span", { class: "number" }, entry.number ?? (hasNumbers ? "" : String(at + 1))),
      html("span", { class: "text" }, entry.text),
      ...weighed,
    );
    return html("li", {}, button);
  });
  const inner = byId("rows");
  [inner.style.height, inner.style.paddingTop] = [`${order.length * ROW_HEIGHT}px`, `${first * ROW_HEIGHT}px`];
  inner.replaceChildren(...rows);
  if (focused) /** @type {HTMLElement | null} */ (inner.querySelector(`[data-sentence="${focused}"]`))?.focus({ preventScroll: true });
}

/** @returns {void} */
function drawList() {
  const kept = entries.filter(({ removed }) => !removed);
  byId("progress").textContent = kept.length ? `${kept.filter(({ accepted }) => accepted).length} of ${kept.length} accepted` : "";
  byId("welcome").hidden = entries.length > 0;
  byId("listing").hidden = !entries.length;
  byId("previous").disabled = neighbour(-1) === undefined;
  byId("next").disabled = neighbour(1) === undefined;
  for (const id of ["save-conllu", "save-table"]) byId(id).disabled = !kept.length;
  drawRows();
}

/** @returns {void} */
function arrange() {
  const kind = byId("list-order").value;
  const isListed = (/** @type {number} */ at) => entries[at].removed === (kind === "removed") && !(kind === "open" && entries[at].accepted);
  order = [...entries.keys()].filter((at) => isListed(at) && (!found || found.has(at)));
  /** What cannot be read comes first, and what is accepted or not yet weighed last. @type {(at: number) => number} */
  const words = (at) => (doubts.has(at) && !entries[at].accepted ? (doubts.get(at)?.words ?? Number.MAX_SAFE_INTEGER) : -1);
  const margin = (/** @type {number} */ at) => doubts.get(at)?.margin ?? Number.MAX_SAFE_INTEGER;
  if (kind === "doubt") order.sort((a, b) => words(b) - words(a) || margin(a) - margin(b));
  drawList();
}

/**
 * Scrolls the open sentence into sight.
 * @returns {void}
 */
export function revealCurrent() {
  drawList();
  const [list, top] = [byId("sentences"), order.indexOf(session.current) * ROW_HEIGHT];
  if (top >= 0) list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  drawRows();
}

/**
 * @param {number} number
 * @param {Partial<Entry>} changes
 * @returns {void}
 */
export function setEntry(number, changes) {
  const wasRemoved = entries[number].removed;
  Object.assign(entries[number], changes);
  // Otherwise the order stands, so that the next sentence is still the next.
  if (entries[number].removed !== wasRemoved) arrange();
  else drawList();
}

/**
 * Goes through all sentences on the server, and lists them anew as the answers come.
 * @param {keyof typeof turns} name
 * @param {(from: number) => Promise<any>} ask
 * @param {(answer: any) => string} take gives the status to show
 * @returns {Promise<void>}
 */
async function follow(name, ask, take) {
  const own = ++turns[name];
  try {
    for await (const answer of sweep(ask)) {
      if (own !== turns[name]) return;
      const progress = answer.next === null ? "" : ` ${answer.next} of ${entries.length}…`;
      byId(`${name}-status`).textContent = take(answer) + progress;
      arrange();
    }
  } catch (error) {
    if (own === turns[name]) showNotes("list-notes", [error]);
  }
}

/** @returns {void} */
function weigh() {
  [doubts, byId("doubts-status").textContent] = [new Map(), ""];
  turns.doubts++;
  if (byId("list-order").value !== "doubt") return;
  follow("doubts", (from) => request("doubts", { query: { from: String(from) } }), (answer) => {
    for (const [number, doubt] of answer.doubts) doubts.set(number, doubt);
    return answer.next === null ? "" : "Weighing";
  });
}

/** @returns {void} */
function search() {
  [found, byId("search-status").textContent] = [undefined, ""];
  turns.search++;
  showNotes("list-notes", []);
  if (!condition) return;
  let unread = 0;
  follow("search", (from) => request("search", { body: { condition, from } }), (answer) => {
    found ??= new Map();
    for (const [number, words] of answer.found) found.set(number, words);
    unread += answer.unread;
    return `Found in ${counted(found.size, "sentence")}.${unread ? ` ${unread} could not be read.` : ""}`;
  });
}

/**
 * Fetches the list again.
 * @returns {Promise<number>} its length
 */
export async function loadList() {
  ({ sentences: entries } = await request("sentences"));
  weigh();
  search();
  arrange();
  return entries.length;
}

/** @returns {void} */
export function startList() {
  byId("sentences").addEventListener("scroll", drawRows);
  byId("rows").addEventListener("click", ({ target }) => {
    const number = target instanceof Element && target.closest("button")?.dataset.sentence;
    if (number) act(() => session.open(Number(number)));
  });
  byId("list-order").addEventListener("change", () => (weigh(), arrange(), (byId("sentences").scrollTop = 0)));
  const searchAnew = () => ((condition = byId("condition").value.trim()), search(), arrange());
  byId("search").addEventListener("submit", (event) => (event.preventDefault(), searchAnew()));
  byId("condition").addEventListener("input", () => byId("condition").value || searchAnew());
}
