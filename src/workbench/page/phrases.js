// Phrase-structure trees and compounds, from the top down.
//
// Each node has a strip as wide as its own text and as its children's strips, so no two texts meet.

import { svg } from "./dom.js";
import { LABEL_HEIGHT, MARGIN, figure, label, text, widthOf } from "./figure.js";

const ROW_HEIGHT = 48;
const GAP = 18;

/**
 * @param {import("./api.js").PhraseNode[]} nodes each after its parent
 * @param {import("./dependencies.js").Options} options
 * @returns {SVGElement}
 */
export function drawPhrases(nodes, { showRule, changed }) {
  const boxes = nodes.map((node) => {
    const own = Math.max(widthOf(node.label, "label"), widthOf(node.text, "word")) + GAP;
    return { own, inner: 0, width: 0, left: MARGIN, next: 0, y: MARGIN + LABEL_HEIGHT / 2, x: 0, ends: /** @type {number[]} */ ([]) };
  });
  const upwards = [...nodes.keys()].reverse();
  const parentOf = (/** @type {number} */ at) => boxes[nodes[at].parent ?? -1];
  for (const at of upwards) {
    boxes[at].width = Math.max(boxes[at].own, boxes[at].inner);
    if (parentOf(at)) parentOf(at).inner += boxes[at].width;
  }
  boxes.forEach((box, at) => {
    const parent = parentOf(at);
    if (parent) [box.left, box.y, parent.next] = [parent.next, parent.y + ROW_HEIGHT, parent.next + box.width];
    box.next = box.left + (box.width - box.inner) / 2;
  });
  for (const at of upwards) {
    const { ends, left, own, width } = boxes[at];
    const wanted = ends.length ? (Math.min(...ends) + Math.max(...ends)) / 2 : left;
    boxes[at].x = Math.min(Math.max(wanted, left + own / 2), left + width - own / 2);
    parentOf(at)?.ends.push(boxes[at].x);
  }
  const parts = nodes.flatMap((node, at) => {
    const [{ x, y }, parent] = [boxes[at], parentOf(at)];
    const onPick = node.rule ? () => showRule(node.label, node.rule) : undefined;
    return [
      ...(parent ? [svg("path", { class: "line", d: `M${parent.x} ${parent.y + LABEL_HEIGHT / 2}L${x} ${y - LABEL_HEIGHT / 2}` })] : []),
      ...(node.label ? [label(node.label, x, y, { onPick, look: changed?.has(at) ? "changed" : undefined })] : []),
      ...(node.text ? [text(node.text, "word", x, y + (node.label ? 33 : 10))] : []),
    ];
  });
  return figure((boxes[0]?.width ?? 0) + 2 * MARGIN, Math.max(0, ...boxes.map((box) => box.y)) + ROW_HEIGHT, parts);
}
