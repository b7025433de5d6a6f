// Taking a word to its head: by dragging, by two clicks or taps, or with Enter and the arrow keys.

import { byId, svg } from "./dom.js";
import { pickRelation } from "./relation-picker.js";
import { formOf } from "./session.js";

/** A pointer that moves less than this has clicked. */
const DRAG_PIXELS = 6;

/** The word that is looking for its head. @type {Element | undefined} */
let held;

/** @type {(token: Element) => number} */
const numberOf = (token) => Number(token.getAttribute("data-number"));

/**
 * @param {Element} [token] none lets go
 * @returns {void}
 */
export function hold(token) {
  held?.classList.remove("held");
  held = token;
  held?.classList.add("held");
  byId("holding").textContent = token ? `Now the head of ${token.getAttribute("aria-label")}, or itself for the root. Escape lets go.` : "";
}

/**
 * @param {Element} token
 * @returns {void}
 */
function press(token) {
  const dep = held;
  hold(dep ? undefined : token);
  if (dep) pickRelation(numberOf(dep), token === dep ? 0 : numberOf(token));
}

/**
 * Takes up a word from the keyboard.
 * @param {number | undefined} number the first if none is named
 * @returns {void}
 */
export function holdWord(number) {
  const token = byId("tree").querySelector(number ? `.movable[data-number="${number}"]` : ".movable");
  if (!(token instanceof SVGElement)) return;
  token.focus();
  hold(number ? token : undefined);
}

/**
 * @param {SVGElement} tree
 * @param {SVGElement} token
 * @param {PointerEvent} start
 * @returns {void}
 */
function drag(tree, token, start) {
  const [line, listening] = [svg("path", { class: "dragged" }), new AbortController()];
  const inTree = (/** @type {PointerEvent} */ event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(/** @type {SVGSVGElement} */ (tree).getScreenCTM()?.inverse());
  const targetOf = (/** @type {PointerEvent} */ event) => document.elementFromPoint(event.clientX, event.clientY)?.closest(".movable");
  /** @type {(name: "pointermove" | "pointerup" | "pointercancel", listener: (event: PointerEvent) => void) => void} */
  const on = (name, listener) => addEventListener(name, listener, { signal: listening.signal });
  const end = () => (listening.abort(), line.remove());
  on("pointermove", (event) => {
    if (!line.isConnected && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_PIXELS) return;
    const [from, to] = [inTree(start), inTree(event)];
    line.setAttribute("d", `M${from.x} ${from.y}Q${(from.x + to.x) / 2} ${Math.min(from.y, to.y) - 50} ${to.x} ${to.y}`);
    tree.append(line);
    hold(token);
  });
  on("pointerup", (event) => {
    const [hasMoved, target] = [line.isConnected, targetOf(event)];
    end();
    if (!hasMoved) press(token);
    else if (target && target !== token) press(target);
    else hold();
  });
  // A finger that moves is scrolling.
  on("pointercancel", () => (end(), line.hasAttribute("d") && hold()));
}

/**
 * Puts `tree` on the page, with words that can be taken to their heads.
 * @param {SVGElement} tree
 * @param {import("./api.js").SentenceView} view
 * @returns {void}
 */
export function makeMovable(tree, view) {
  const focused = document.activeElement?.closest("#tree .movable");
  const isWord = (/** @type {Element} */ token) => view.has_parsed_words && view.words.some(({ number }) => number === numberOf(token));
  const tokens = /** @type {SVGElement[]} */ ([...tree.querySelectorAll(".token")].filter(isWord));
  tokens.forEach((token, at) => {
    token.classList.add("movable");
    for (const [name, value] of [["role", "button"], ["tabindex", at ? "-1" : "0"], ["aria-label", formOf(view, numberOf(token))]]) token.setAttribute(name, value);
    token.addEventListener("pointerdown", (event) => event.button === 0 && drag(tree, token, event));
    token.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step) tokens[at + step]?.focus();
      else if (event.key === "Enter" || event.key === " ") press(token);
      else return;
      event.preventDefault();
    });
  });
  hold();
  byId("tree").replaceChildren(tree);
  tokens.find((token) => focused && numberOf(token) === numberOf(focused))?.focus({ preventScroll: true });
}
