// The server's routes, and the shapes of what they answer.

/** @typedef {{ form: string, note: string, head: number | null, relation: string, rule: string | null }} Word */
/** @typedef {{ label: string, text: string, parent: number | null, rule?: string | null }} PhraseNode */
/** @typedef {Record<string, { place: string, cite: string | null, when: string | null, is_editable: boolean }>} Rules */
/** @typedef {{ choice: string, label: string, rule: string | null, is_best: boolean, is_sure: boolean, is_guessed: boolean }} Alternative */
/** @typedef {{ number: number, form: string, analyses: Alternative[], relations: Alternative[] }} WordOptions */
/** @typedef {{ words: WordOptions[], parses: number, has_more: boolean, is_complete: boolean }} Summary */
/** `relation` is the pack's name for it, and `label` what to show. A root has the head 0. @typedef {{ head: number, relation: string, label: string }} Arc */
/**
 * A word's arc in the tree, as it was given, and in the parser's best parse.
 * @typedef {{ number: number, arc: Arc | null, given: Arc | null, parsed: Arc | null,
 *   given_analysis: { label: string, choice: string | null } | null }} Versions
 */
/**
 * A proposal is a word, its head, the relation and the rule.
 * @typedef {{ id: string, tree: Word[], rules: Rules, summary: Summary, choices: string[], accepted: boolean, given: boolean,
 *   words: Versions[], has_parsed_words: boolean, proposals: [number, number, string, string][], notes: string[],
 *   relations: [string, string][], meanings: Record<string, string>, can_split: boolean }} SentenceView
 */
/**
 * `number` is the id that its input gave it.
 * @typedef {{ id: string, number: string | null, text: string, accepted: boolean, given: boolean, begun: boolean,
 *   removed: boolean, can_undo: boolean }} Entry
 */
/** `words` is null for a sentence that cannot be read. @typedef {{ words: number | null, margin: number | null }} Doubt */
/**
 * `head` and `prose` are places in `words`.
 * @typedef {{ printed: string[], prose: number[] | null, rules: Rules, words: { number: number, form: string, lemma: string | null,
 *   tag: string, plain: string[], head: number | null, relation: string | null, meaning: string | null,
 *   compound: { members: string[], types: string[], paraphrase: string[] } | null, is_guessed: boolean, is_close_call: boolean,
 *   order_rule: string | null }[] }} Reading
 */
/** @typedef {{ tokens: { printed: string, current: string, options: string[] }[], is_own: boolean }} Splits */
/**
 * Of the `total` sentences to try, the first `needed` are the open one and the accepted ones.
 * @typedef {{ examples: { run: number, failures: string[] }, next: number | null, total: number, needed: number,
 *   changed: { sentence: number, id: string, changes: { word: string, outcome: string, verdict: string | null }[] }[] }} Trial
 */
/**
 * @typedef {{ title: string } & ({ kind: "phrases", nodes: PhraseNode[] } | { kind: "dependencies", words: Word[] }
 *   | { kind: "alignment", source: Word[], words: Word[], links: [number, number][] }
 *   | { kind: "lines", lines: string[] })} Panel
 */
/** @typedef {{ figures: Panel[][], notes: string[], rules: Rules }} Drawing */
/** @typedef {{ version: number, packs: { name: string, job: string, error: string | null, extended_by: string | null }[] }} Packs */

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

/**
 * The answers of a route that goes through all sentences, a few at a time.
 * @param {(from: number) => Promise<any>} ask
 * @returns {AsyncGenerator<any>}
 */
export async function* sweep(ask) {
  for (let from = 0; from !== null; ) {
    const answer = await ask(from);
    yield answer;
    from = answer.next;
  }
}
