// What all drawings share: measured text, and labels that can be clicked.

import { svg } from "./dom.js";

export const MARGIN = 12;
export const LABEL_HEIGHT = 21;

/** A wide figure shrinks to this before it scrolls. */
const SMALLEST_SCALE = 0.72;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const families = getComputedStyle(document.documentElement);
const FONTS = {
  word: `19px ${families.getPropertyValue("--serif")}`,
  label: `500 12.5px ${families.getPropertyValue("--sans")}`,
  note: `10.5px ${families.getPropertyValue("--sans")}`,
};

/**
 * @param {string} content
 * @param {keyof typeof FONTS} font
 * @returns {number}
 */
export function widthOf(content, font) {
  ruler.font = FONTS[font];
  return Math.ceil(ruler.measureText(content).width) + (font === "label" ? 14 : 0);
}

/**
 * Text centred on `x`, with its baseline at `y`.
 * @param {string} content
 * @param {keyof typeof FONTS} font
 * @param {number} x
 * @param {number} y
 * @returns {SVGElement}
 */
export function text(content, font, x, y) {
  const element = svg("text", { x, y, class: font === "label" ? null : font }, content);
  element.style.font = FONTS[font];
  return element;
}

/**
 * A label centred on a point. With `onPick`, it is a button.
 * @param {string} content
 * @param {number} x
 * @param {number} y
 * @param {{ onPick?: () => void, isChanged?: boolean }} options
 * @returns {SVGElement}
 */
export function label(content, x, y, { onPick, isChanged }) {
  const width = widthOf(content, "label");
  const box = svg("rect", { x: x - width / 2, y: y - LABEL_HEIGHT / 2, width, height: LABEL_HEIGHT, rx: 6 });
  const attributes = { class: isChanged ? "label changed" : "label", role: onPick && "button", tabindex: onPick && 0 };
  const element = svg("g", attributes, box, text(content, "label", x, y + 4.5));
  if (onPick) {
    element.addEventListener("click", onPick);
    element.addEventListener("keydown", (event) => event.key === "Enter" && onPick());
  }
  return element;
}

/**
 * @param {number} width
 * @param {number} height
 * @param {SVGElement[]} parts
 * @returns {SVGElement}
 */
export function figure(width, height, parts) {
  const element = svg("svg", { class: "figure", viewBox: `0 0 ${width} ${height}` }, ...parts);
  element.style.width = `clamp(${SMALLEST_SCALE * width}px, 100%, ${width}px)`;
  return element;
}
