// The dialogs that change the open sentence itself: its text, and its split into words.

import { request } from "./api.js";
import { byId, dialog, html, showNotes } from "./dom.js";
import { setEntry } from "./sentence-list.js";
import { act, session } from "./session.js";

/**
 * @param {"edit" | "undo"} route
 * @param {object} body
 * @returns {Promise<void>}
 */
export async function change(route, body) {
  setEntry(session.current, await request(`sentences/${session.current}/${route}`, { body }));
  await session.open(session.current);
}

/** @returns {Promise<void>} */
export async function editText() {
  const { text, has_rows } = await request(`sentences/${session.current}/edit`);
  byId("edited-text").value = text;
  byId("edited-text").classList.toggle("rows", has_rows);
  showNotes("text-notes", []);
  dialog("text-dialog").showModal();
}

/** @returns {Promise<void>} */
export async function editSplit() {
  /** @type {import("./api.js").Splits} */
  const { tokens, is_own } = await request(`sentences/${session.current}/splits`);
  const rows = tokens.map(({ printed, current, options }) => {
    const field = html("input", { value: current, lang: "sa", spellcheck: "false", "aria-label": `The words of ${printed}` });
    const others = options.filter((way) => way !== current).map((way) => {
      const button = html("button", { type: "button" }, way);
      button.addEventListener("click", () => ([field.value, button.textContent] = [button.textContent ?? "", field.value]));
      return button;
    });
    return html("div", { class: "split-row" }, html("span", {}, printed), field, html("div", { class: "row" }, ...others));
  });
  byId("split-rows").replaceChildren(...rows);
  byId("parsers-split").hidden = !is_own;
  showNotes("split-notes", []);
  dialog("split-dialog").showModal();
  byId("split-rows").querySelector("input")?.focus();
}

/**
 * A dialog stays open with the reason if its change is refused.
 * @param {"text" | "split"} name
 * @param {string | null} value
 * @returns {void}
 */
function submit(name, value) {
  act(() => change("edit", { [name]: value }).then(() => dialog(`${name}-dialog`).close(), (error) => showNotes(`${name}-notes`, [error])));
}

/** @returns {void} */
export function startEditing() {
  byId("text-form").addEventListener("submit", (event) => (event.preventDefault(), submit("text", byId("edited-text").value)));
  byId("split-form").addEventListener("submit", (event) => {
    event.preventDefault();
    submit("split", [...byId("split-rows").querySelectorAll("input")].map(({ value }) => value).join(" "));
  });
  byId("parsers-split").addEventListener("click", () => submit("split", null));
}
