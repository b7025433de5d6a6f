// The tabs that only draw: conversion, compounds and projection.

import { request } from "./api.js";
import { changesBetween, drawAlignment, drawDependencies } from "./dependencies.js";
import { byId, html, options, showNotes } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { drawPhrases } from "./phrases.js";
import { ruleShower } from "./rule-panel.js";

/** @typedef {import("./api.js").Panel} Panel */

/** @type {Record<string, string>} */
const INPUT_NAMES = { convert: "Bracketed trees", compound: "Compounds, one a line", project: "Source parse" };
const FIELDS = /** @type {const} */ (["text", "target", "alignment"]);

let job = "";
/** @type {Panel[][]} */
let shown = [];
let latest = 0;

/**
 * @param {Panel | undefined} panel
 * @returns {object[] | undefined} its arcs or nodes
 */
function partsOf(panel) {
  return panel && ("words" in panel ? panel.words : "nodes" in panel ? panel.nodes : undefined);
}

/**
 * @param {Panel} panel
 * @param {import("./dependencies.js").Options} how
 * @returns {HTMLElement}
 */
function card(panel, how) {
  const content = () => {
    if (panel.kind === "phrases") return drawPhrases(panel.nodes, how);
    if (panel.kind === "dependencies") return drawDependencies(panel.words, how);
    if (panel.kind === "alignment") return drawAlignment(panel, how);
    return html("ol", { class: "lines" }, ...panel.lines.map((line) => html("li", {}, line)));
  };
  return html("section", { class: "card" }, html("h2", {}, panel.title), html("div", { class: "scroll" }, content()));
}

/**
 * @param {boolean} markChanges the rules are new, so arcs that differ are marked
 * @returns {Promise<void>}
 */
export async function refreshDrawing(markChanges) {
  const [pack, turn] = [byId("drawn-pack").value, ++latest];
  const fields = Object.fromEntries(FIELDS.map((field) => [field, byId(`drawn-${field}`).value]));
  sessionStorage.setItem(`input ${pack}`, JSON.stringify(fields));
  /** @type {Omit<import("./api.js").Drawing, "notes"> & { notes: unknown[] }} */
  const { figures, notes, rules } = await request(`draw/${job}`, { body: { pack, script: byId("drawn-script").value || null, ...fields } }).catch(
    (error) => ({ figures: [], notes: [error], rules: {} }),
  );
  if (turn !== latest) return;
  const rows = figures.map((panels, figure) => {
    const changed = (/** @type {number} */ at) => changesBetween(markChanges ? partsOf(shown[figure]?.[at]) : undefined, partsOf(panels[at]) ?? []);
    return html("div", { class: "side-by-side" }, ...panels.map((panel, at) => card(panel, { showRule: ruleShower(rules, { job, pack }), changed: changed(at) })));
  });
  shown = figures;
  byId("figures").replaceChildren(...rows);
  showNotes("drawn-notes", notes);
}

/** @returns {void} */
function fillFields() {
  const pack = byId("drawn-pack").value;
  const fields = JSON.parse(sessionStorage.getItem(`input ${pack}`) ?? "null") ?? EXAMPLES.get(pack) ?? {};
  for (const field of FIELDS) byId(`drawn-${field}`).value = fields[field] ?? "";
  refreshDrawing(false);
}

/**
 * @param {string} name of the job
 * @param {string[]} packs
 * @returns {void}
 */
export function openDrawing(name, packs) {
  job = name;
  byId("drawn-label").textContent = INPUT_NAMES[name];
  byId("projection-fields").hidden = name !== "project";
  byId("drawn-pack").replaceChildren(...options(packs.map((pack) => [pack, pack])));
  fillFields();
}

/** @returns {void} */
export function startDrawing() {
  byId("drawn-pack").addEventListener("change", fillFields);
  byId("drawn-form").addEventListener("submit", (event) => (event.preventDefault(), refreshDrawing(false)));
}
