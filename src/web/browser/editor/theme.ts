import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const LINE_HEIGHT = 1.5;

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.null, tags.bool], color: "var(--sql-keyword)", fontWeight: "600" },
  { tag: tags.string, color: "var(--sql-string)" },
  { tag: tags.special(tags.string), color: "inherit" },
  { tag: tags.number, color: "var(--sql-number)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

/** At least `rows` lines high. */
export function theme(rows: number): Extension {
  return [
    syntaxHighlighting(highlighting),
    EditorView.theme({
      "&:has([aria-invalid=true])": { borderColor: "var(--bad)" },
      "&": {
        border: "1px solid var(--control-line)",
        borderRadius: "var(--radius)",
        background: "var(--surface)",
        // Phones zoom in on smaller text.
        fontSize: "1rem",
        maxHeight: `${Math.max(rows, 22) * LINE_HEIGHT + 1}rem`,
      },
      "&.cm-focused": { outline: "3px solid var(--accent)", outlineOffset: "1px" },
      "&.cm-readonly": { background: "var(--sunken)" },
      ".cm-scroller": {
        borderRadius: "inherit",
        fontFamily: "var(--mono)",
        fontVariantLigatures: "none",
        lineHeight: String(LINE_HEIGHT),
      },
      ".cm-content": { minHeight: `${rows * LINE_HEIGHT + 1}rem`, padding: "0.5rem 0" },
      ".cm-gutters": { border: "0", background: "inherit", color: "var(--muted)" },
      ".cm-lineNumbers .cm-gutterElement": { minWidth: "2rem", padding: "0 0.5rem" },
      ".cm-placeholder": { color: "var(--muted)" },
      ".cm-mistake": {
        background: "var(--bad-soft)",
        textDecoration: "underline wavy var(--bad)",
        textDecorationSkipInk: "none",
        textUnderlineOffset: "0.2em",
      },
      ".cm-tooltip": { border: "1px solid var(--control-line)", background: "var(--surface)" },
      ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", fontSize: "0.9rem" },
      ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "0.25rem 0.5rem" },
      ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { background: "var(--accent)" },
    }),
  ];
}
