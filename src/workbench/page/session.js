// What the parts of the Parse tab share: the open sentence, and changing its choices.

import { request } from "./api.js";
import { showNotes } from "./dom.js";

/** @typedef {import("./api.js").SentenceView} SentenceView */
/** @typedef {{ head: number, relation: string }} Attachment */

export const session = {
  /** The number of the open sentence, from 0. */
  current: Number(sessionStorage.getItem("sentence")),
  /** @type {SentenceView | undefined} */
  view: undefined,
  /** The choices before each change, since the sentence was opened. @type {string[][]} */
  earlier: [],
  /** Shows the sentence as it now is. @type {(view: SentenceView) => Promise<void>} */
  show: async () => {},
  /** Opens a sentence anew. @type {(number: number) => Promise<void>} */
  open: async () => {},
};

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let waiting = 0;

/**
 * Runs actions one after another, so that a quick second click builds on the first.
 * @param {() => unknown} action
 * @returns {void}
 */
export function act(action) {
  /** @type {(step: number) => void} */
  const count = (step) => void (document.body.ariaBusy = String((waiting += step) > 0));
  count(1);
  queue = queue
    .then(action)
    .catch((error) => showNotes("parse-notes", [error]))
    .then(() => count(-1));
}

/**
 * @param {string[]} choices
 * @param {boolean} [accepted]
 * @returns {Promise<void>}
 */
export async function decide(choices, accepted = false) {
  await session.show(await request(`sentences/${session.current}`, { body: { choices, accepted } }));
}

/**
 * A change of the choices that can be undone.
 * @param {(choices: string[]) => string[]} change
 * @returns {Promise<void>}
 */
export async function choose(change) {
  const before = session.view?.choices;
  if (!before) return;
  session.earlier.push(before);
  await decide(change(before)).catch((error) => {
    session.earlier.pop();
    throw error;
  });
}

/**
 * @param {string[]} choices
 * @param {number} word
 * @param {"arc" | "analysis"} kind
 * @returns {string[]} the choices that are not of this word's arc, or of its analysis
 */
export function without(choices, word, kind) {
  return choices.filter((choice) => parseInt(choice) !== word || choice.includes(",") !== (kind === "arc"));
}

/**
 * @param {number} word
 * @param {Attachment} arc
 * @returns {string} the arc as a choice or a question writes it
 */
export function written(word, { head, relation }) {
  return head ? `${word},${relation},${head}` : `${word},root`;
}

/**
 * @param {Attachment | null | undefined} a
 * @param {Attachment | null | undefined} b
 * @returns {boolean}
 */
export function isSameArc(a, b) {
  return Boolean(a && b && a.head === b.head && (!a.head || a.relation === b.relation));
}

/**
 * Gives a word an arc: by its rule where some parse has that, and otherwise by force.
 * @param {number} word
 * @param {Attachment} arc
 * @returns {Promise<void>}
 */
export async function attach(word, arc) {
  /** @type {(choices: string[]) => string[]} */
  const others = (choices) => without(choices, word, "arc").filter((choice) => arc.head || !choice.endsWith(",root"));
  /** @type {(sign: string) => Promise<void>} */
  const make = (sign) => choose((choices) => [...others(choices), sign + written(word, arc)]);
  await (session.view && ruleFor(session.view, word, arc) ? make("").catch(() => make("+")) : make("+"));
}

/**
 * @param {SentenceView} view
 * @param {number} word
 * @param {Attachment} arc
 * @returns {string | undefined} the rule that proposes the arc
 */
export function ruleFor(view, word, arc) {
  return view.proposals.find(([dep, head, relation]) => dep === word && isSameArc({ head, relation }, arc))?.[3];
}

/**
 * @param {SentenceView} view
 * @param {number} word
 * @returns {string}
 */
export function formOf(view, word) {
  return view.summary.words.find(({ number }) => number === word)?.form ?? view.tree[word - 1]?.form ?? "";
}
