// The frame of the page: tabs, script, theme, and watching the rule packs.

import { display, request } from "./api.js";
import { byId, options } from "./dom.js";
import { hold } from "./dragging.js";
import { openDrawing, refreshDrawing, startDrawing } from "./drawing.js";
import { refreshParsing, startParsing } from "./parsing.js";
import { startEditor } from "./rule-editor.js";
import { closeRule } from "./rule-panel.js";

const POLL_MILLISECONDS = 500;
const JOBS = ["parse", "convert", "compound", "project"];
/** @type {[string, string][]} */
const SCRIPTS = [
  ["devanagari", "देवनागरी"],
  ["iast", "IAST"],
  ["slp1", "SLP1"],
  ["wx", "WX"],
  ["harvard-kyoto", "Harvard-Kyoto"],
  ["velthuis", "Velthuis"],
  ["itrans", "ITRANS"],
  ["iso15919", "ISO 15919"],
  ["bengali", "বাংলা"],
  ["gujarati", "ગુજરાતી"],
  ["kannada", "ಕನ್ನಡ"],
  ["malayalam", "മലയാളം"],
  ["oriya", "ଓଡ଼ିଆ"],
  ["telugu", "తెలుగు"],
  ["grantha", "Grantha"],
];

/** @type {import("./api.js").Packs} */
let known = { version: 0, packs: [] };
// Not awaited here: the page is already shown, and what a quick user types must find its handlers.
const firstPacks = request("packs").then((packs) => void (known = packs), () => {});

/** @returns {string} */
function job() {
  return JOBS.find((name) => location.hash === `#${name}`) ?? "parse";
}

/**
 * @param {boolean} markChanges
 * @returns {void}
 */
function refresh(markChanges) {
  if (job() === "parse") refreshParsing(markChanges);
  else refreshDrawing(markChanges);
}

/** @returns {void} */
function drawStatus() {
  const pack = job() === "parse" && known.packs.find((pack) => pack.job === "parse");
  const status = pack ? `Rules: ${pack.name}${pack.extended_by ? `, with your edits in ${pack.extended_by}` : ""}` : "";
  if (byId("pack-status").textContent !== status) byId("pack-status").textContent = byId("pack-status").title = status;
}

/** @returns {Promise<void>} */
async function openTab() {
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.getAttribute("data-job") === job() ? "page" : null;
  byId("parse").hidden = job() !== "parse";
  closeRule();
  if (job() === "parse") refreshParsing(false);
  await firstPacks;
  byId("drawn").hidden = job() === "parse";
  drawStatus();
  if (job() !== "parse") openDrawing(job(), known.packs.filter((pack) => pack.job === job()).map((pack) => pack.name));
}

/** @returns {Promise<void>} */
async function watchPacks() {
  let problems;
  try {
    const before = known.version;
    known = await request("packs");
    if (known.version !== before) refresh(true);
    drawStatus();
    problems = known.packs.flatMap(({ name, error }) => (error ? [`${name} is broken, so its last good version stays in use.\n\n${error}`] : []));
  } catch (error) {
    problems = [/** @type {Error} */ (error).message];
  }
  const banner = byId("pack-error");
  if (banner.textContent !== problems.join("\n\n")) banner.textContent = problems.join("\n\n");
  banner.hidden = !problems.length;
  setTimeout(watchPacks, POLL_MILLISECONDS);
}

for (const id of ["shown-script", "typed-script", "drawn-script"]) byId(id).append(...options(SCRIPTS));
display.script = byId("shown-script").value = localStorage.getItem("script") ?? "";
byId("shown-script").addEventListener("change", () => {
  display.script = byId("shown-script").value;
  localStorage.setItem("script", display.script);
  refresh(false);
});

const root = document.documentElement;
root.dataset.theme = localStorage.getItem("theme") ?? "";
byId("theme").addEventListener("click", () => {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
  localStorage.setItem("theme", root.dataset.theme);
});

document.addEventListener("keydown", (event) => event.key === "Escape" && !document.querySelector("dialog[open]") && (closeRule(), hold()));
byId("close-rule").addEventListener("click", closeRule);
for (const button of document.querySelectorAll("dialog .cancel")) button.addEventListener("click", () => button.closest("dialog")?.close());
addEventListener("hashchange", openTab);
startParsing();
startEditor();
startDrawing();
openTab().then(watchPacks);
