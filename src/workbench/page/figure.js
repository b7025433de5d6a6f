// What all drawings share: measured text, and labels that can be clicked.

import { svg } from "./dom.js";

export const MARGIN = 12;
export const LABEL_HEIGHT = 19;

/** What a saved figure takes from the page's styles, for each kind of element. @type {Record<string, string[]>} */
const LOOKS = { path: ["fill", "stroke", "stroke-width"], rect: ["fill"], text: ["fill", "text-anchor", "font-family", "font-size", "font-weight"] };

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const families = getComputedStyle(document.documentElement);
const FONTS = {
  word: `19px ${families.getPropertyValue("--serif")}`,
  member: `16px ${families.getPropertyValue("--serif")}`,
  label: `500 12px ${families.getPropertyValue("--sans")}`,
  note: `10.5px ${families.getPropertyValue("--sans")}`,
};

/**
 * @param {string} content
 * @param {keyof typeof FONTS} font
 * @returns {number}
 */
export function widthOf(content, font) {
  ruler.font = FONTS[font];
  return Math.ceil(ruler.measureText(content).width) + (font === "label" ? 11 : 0);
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
  const element = svg("text", { x, y, class: { word: "word", member: "word", note: "note", label: null }[font] }, content);
  element.style.font = FONTS[font];
  return element;
}

/**
 * A label centred on a point. With `onPick`, it is a button.
 * @param {string} content
 * @param {number} x
 * @param {number} y
 * @param {{ onPick?: () => void, look?: string }} options
 * @returns {SVGElement}
 */
export function label(content, x, y, { onPick, look }) {
  const width = widthOf(content, "label");
  const box = svg("rect", { x: x - width / 2, y: y - LABEL_HEIGHT / 2, width, height: LABEL_HEIGHT, rx: 6 });
  const attributes = { class: `label ${look ?? ""}`, role: onPick && "button", tabindex: onPick && 0 };
  const element = svg("g", attributes, box, text(content, "label", x, y + 4));
  if (onPick) {
    element.addEventListener("click", onPick);
    element.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), onPick()));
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
  element.style.width = `clamp(var(--smallest-scale) * ${width}px, 100%, ${width}px)`;
  return element;
}

/**
 * A figure as an SVG file, which has no use of the page's styles. It is dark on white in either theme.
 * @param {SVGElement} element one that is not on the page
 * @returns {string}
 */
export function standalone(element) {
  /** @type {(part: Element) => SVGElement} */
  const copy = (part) => {
    const style = getComputedStyle(part);
    const looks = (LOOKS[part.tagName] ?? []).map((name) => [name, style.getPropertyValue(name)]);
    const own = [...part.attributes].filter(({ name }) => !["class", "style", "data-number"].includes(name)).map(({ name, value }) => [name, value]);
    const children = [...part.childNodes].map((child) => (child instanceof Element ? copy(child) : (child.textContent ?? "")));
    return svg(part.tagName, Object.fromEntries([...own, ...looks]), ...children);
  };
  for (const part of element.querySelectorAll(".reach, .token rect")) part.remove();
  element.style.colorScheme = "light";
  document.body.append(element);
  const file = copy(element);
  element.remove();
  const [, , width, height] = (file.getAttribute("viewBox") ?? "").split(" ");
  file.prepend(svg("rect", { width, height, fill: "white" }));
  for (const [name, value] of Object.entries({ width, height })) file.setAttribute(name, value);
  return `${new XMLSerializer().serializeToString(file)}\n`;
}
