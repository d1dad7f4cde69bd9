import { EditorView } from "@codemirror/view";

/**
 * When typing replaces coloured text, Chromium carries the colour over in a style attribute, which the content
 * security policy refuses. So the editor makes that change itself.
 */
export const typingOverSelection = EditorView.domEventHandlers({
  beforeinput(event, view) {
    const selection = getSelection();
    const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
    if (event.inputType !== "insertText" || event.data === null || !range || range.collapsed) return false;
    if (view.state.readOnly || !event.cancelable) return false;
    const from = view.posAtDOM(range.startContainer, range.startOffset);
    const to = view.posAtDOM(range.endContainer, range.endOffset);
    // A long text is only partly in the page, and then the editor's own selection is the wider one.
    const { main } = view.state.selection;
    const changes = main.from <= from && to <= main.to ? { from: main.from, to: main.to } : { from, to };
    const insert = view.state.toText(event.data);
    view.dispatch({
      changes: { ...changes, insert },
      selection: { anchor: changes.from + insert.length },
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});
