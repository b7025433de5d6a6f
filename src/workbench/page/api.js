// The server's routes, and the shapes of what they answer.

/** @typedef {{ form: string, note: string, head: number | null, relation: string, rule: string | null }} Word */
/** @typedef {{ label: string, text: string, parent: number | null, rule?: string | null }} PhraseNode */
/** @typedef {Record<string, { place: string, cite: string | null, when: string | null }>} Rules */
/** @typedef {{ choice: string, label: string, rule: string | null, is_best: boolean, is_sure: boolean }} Alternative */
/** @typedef {{ number: number, form: string, analyses: Alternative[], relations: Alternative[] }} WordOptions */
/** @typedef {{ words: WordOptions[], parses: number, has_more: boolean, is_complete: boolean }} Summary */
/**
 * @typedef {{ tree: Word[], rules: Rules, summary: Summary, choices: string[], accepted: boolean,
 *   notes: string[], relations: [string, string][] }} SentenceView
 */
/**
 * @typedef {{ title: string } & ({ kind: "phrases", nodes: PhraseNode[] } | { kind: "dependencies", words: Word[] }
 *   | { kind: "alignment", source: Word[], words: Word[], links: [number, number][] }
 *   | { kind: "lines", lines: string[] })} Panel
 */
/** @typedef {{ figures: Panel[][], notes: string[], rules: Rules }} Drawing */
/** @typedef {{ version: number, packs: { name: string, job: string, error: string | null }[] }} Packs */

/** The script in which Sanskrit is shown. Empty for the one it came in. */
export const display = { script: "" };

/**
 * Sends a request: a GET without a body, a file for a Blob, and otherwise JSON.
 * @param {string} route
 * @param {{ query?: Record<string, string>, body?: object }} [options]
 * @returns {Promise<any>}
 */
export async function request(route, { query = {}, body } = {}) {
  const parameters = Object.entries({ show: display.script, ...query }).filter(([, value]) => value);
  const isFile = body instanceof Blob;
  const sending = body && {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
  };
  const response = await fetch(`/api/${route}?${new URLSearchParams(parameters)}`, sending).catch(() => {
    throw new Error("The server does not answer. What you had chosen is saved; start `yojana serve` again.");
  });
  if (response.ok) return response.json();
  const isJson = response.headers.get("Content-Type") === "application/json";
  throw new Error(isJson ? (await response.json()).error : await response.text());
}
