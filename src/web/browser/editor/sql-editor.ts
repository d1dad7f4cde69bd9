import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type KeyBinding } from "@codemirror/view";
import { sqlLanguage, type SqlContext } from "./language.js";
import { marks, setMarks, type Mark } from "./marks.js";
import { theme } from "./theme.js";
import { typingOverSelection } from "./typing.js";

export type { Mark, SqlContext };

interface SqlEditorOptions extends SqlContext {
  readonly onChange?: (text: string) => void;
  /** Ctrl+Enter, or Cmd+Enter. */
  readonly onRun?: () => void;
  /** The same with Shift. */
  readonly onSubmit?: () => void;
}

export interface SqlEditor {
  text(): string;
  /** Can be undone. */
  setText(text: string): void;
  /** At the cursor. */
  insert(text: string): void;
  setContext(context: SqlContext): void;
  setReadOnly(readOnly: boolean): void;
  /** Underlines places. Each follows its text until that is edited. */
  mark(places: readonly Mark[]): void;
  select(start: number, end: number): void;
  focus(): void;
}

const GERMAN = { Completions: "Vorschläge", "Selection deleted": "Auswahl gelöscht" };

/** The label and the description of the field go over to the editor. */
function takeLabel(field: HTMLTextAreaElement, focus: () => void): Record<string, string> {
  const attributes: Record<string, string> = { tabindex: "0" };
  for (const name of ["aria-label", "aria-describedby", "aria-invalid"]) {
    const value = field.getAttribute(name);
    if (value !== null) attributes[name] = value;
    field.removeAttribute(name);
  }
  const label = field.labels[0];
  if (!label) return attributes;
  label.id ||= `${field.id || field.name}-label`;
  label.removeAttribute("for");
  label.addEventListener("click", focus);
  return { ...attributes, "aria-labelledby": label.id };
}

/** Puts an editor in a textarea's place. The textarea stays in its form, hidden, with the editor's text and `input` events. */
export function createSqlEditor(field: HTMLTextAreaElement, options: SqlEditorOptions): SqlEditor {
  const [language, access] = [new Compartment(), new Compartment()];
  const accessFor = (readOnly: boolean): Extension => [
    EditorState.readOnly.of(readOnly),
    EditorView.editorAttributes.of(readOnly ? { class: "cm-readonly" } : {}),
  ];
  const binding = (key: string, action: (() => void) | undefined): KeyBinding[] =>
    action ? [{ key, run: () => (action(), true) }] : [];
  const hadFocus = document.activeElement === field;

  const view: EditorView = new EditorView({
    doc: field.value,
    selection: { anchor: hadFocus ? field.selectionEnd : field.value.length },
    extensions: [
      EditorView.cspNonce.of(document.querySelector<HTMLElement>("meta[name=style-nonce]")?.nonce ?? ""),
      EditorState.phrases.of(document.documentElement.lang === "de" ? GERMAN : {}),
      EditorView.contentAttributes.of(takeLabel(field, () => view.focus())),
      // Tab is left alone, so that it leads out of the editor.
      keymap.of([
        ...binding("Mod-Enter", options.onRun),
        ...binding("Ctrl-Enter", options.onRun),
        ...binding("Mod-Shift-Enter", options.onSubmit),
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      language.of(sqlLanguage(options)),
      access.of(accessFor(field.readOnly)),
      field.placeholder ? placeholder(field.placeholder) : [],
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      EditorView.lineWrapping,
      typingOverSelection,
      marks,
      theme(field.rows),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        field.value = state.doc.toString();
        field.dispatchEvent(new Event("input", { bubbles: true }));
        options.onChange?.(field.value);
      }),
    ],
  });
  field.after(view.dom);
  field.hidden = true;
  // A browser cannot point at a hidden field, so it would refuse the form without a word.
  field.required = false;
  if (hadFocus) view.focus();

  const within = (position: number): number => Math.min(position, view.state.doc.length);
  return {
    text: () => view.state.doc.toString(),
    setText(text) {
      const insert = view.state.toText(text);
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        selection: { anchor: insert.length },
        annotations: isolateHistory.of("full"),
      });
    },
    insert(text) {
      if (view.state.readOnly) return;
      const { from } = view.state.selection.main;
      const gap = /[^\s.(]/.test(view.state.sliceDoc(Math.max(from - 1, 0), from)) ? " " : "";
      view.dispatch(view.state.replaceSelection(gap + text), { scrollIntoView: true });
      view.focus();
    },
    setContext: (context) => view.dispatch({ effects: language.reconfigure(sqlLanguage(context)) }),
    setReadOnly: (readOnly) => view.dispatch({ effects: access.reconfigure(accessFor(readOnly)) }),
    mark: (places) => view.dispatch({ effects: setMarks.of(places) }),
    select(start, end) {
      view.dispatch({ selection: { anchor: within(start), head: within(end) }, scrollIntoView: true });
      view.focus();
    },
    focus: () => view.focus(),
  };
}
