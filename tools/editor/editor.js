// The little of CodeMirror that the workbench uses. `build.sh` bundles it into the page.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/**
 * A fault. Lines count from 1, and the characters of a line from 0.
 * @typedef {{ severity: "error" | "warning", line: number | null, from: number, to: number, message: string }} Mark
 */
/**
 * @typedef {object} Editor
 * @property {() => string} text
 * @property {(text: string) => void} open starts afresh
 * @property {(text: string) => void} replace can be undone
 * @property {(marks: Mark[]) => void} mark
 */

// The colours are the page's, so that they follow its theme.
const LOOK = [
  EditorView.theme({
    "&": { maxHeight: "34vh", fontSize: "12.5px", background: "var(--paper)", borderRadius: "8px" },
    "&.cm-focused": { outline: "2px solid var(--accent)" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
    ".cm-content": { caretColor: "var(--ink)" },
    ".cm-gutters": { background: "none", border: "0", color: "var(--faint)" },
    // CodeMirror's own wavy line is a data: image, which the page's security policy forbids.
    ".cm-lintRange.cm-lintRange": { backgroundImage: "none", textDecoration: "underline wavy var(--accent)" },
    ".cm-lintRange.cm-lintRange-error": { backgroundColor: "var(--bad-wash)", textDecorationColor: "var(--bad)" },
    ".cm-tooltip": { background: "var(--card)", color: "var(--ink)", border: "1px solid var(--line)" },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--faint)" },
      { tag: tags.propertyName, color: "var(--accent)" },
      { tag: [tags.atom, tags.number], color: "var(--changed)" },
    ]),
  ),
];

/**
 * @param {HTMLElement} host
 * @param {string} label what a screen reader calls it
 * @param {() => void} onChange
 * @returns {Editor}
 */
export function createEditor(host, label, onChange) {
  const extensions = [
    LOOK,
    lineNumbers(),
    history(),
    bracketMatching(),
    StreamLanguage.define(toml),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of((update) => update.docChanged && onChange()),
  ];
  // In a shadow root its styles need no <style> element, which the page's security policy forbids.
  const view = new EditorView({ parent: host.attachShadow({ mode: "open" }), extensions });
  /** @type {(mark: Mark) => import("@codemirror/lint").Diagnostic[]} */
  const diagnostic = ({ severity, line, from, to, message }) => {
    if (!line || line > view.state.doc.lines) return [];
    const own = view.state.doc.line(line);
    const offset = (/** @type {number} */ characters) => own.from + [...own.text].slice(0, characters).join("").length;
    return [{ severity, message, from: offset(from), to: offset(to) }];
  };
  return {
    text: () => view.state.doc.toString(),
    open: (doc) => view.setState(EditorState.create({ doc, extensions })),
    replace: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: isolateHistory.of("full") }),
    mark: (marks) => view.dispatch(setDiagnostics(view.state, marks.flatMap(diagnostic))),
  };
}
