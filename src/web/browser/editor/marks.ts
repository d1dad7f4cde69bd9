import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

export interface Mark {
  readonly start: number;
  readonly end: number;
  /** Shown when the pointer rests on it. */
  readonly text: string;
}

export const setMarks = StateEffect.define<readonly Mark[]>();

function decorations(places: readonly Mark[], length: number): DecorationSet {
  const ranges = places
    .filter(({ start, end }) => start < end && end <= length)
    .map(({ start, end, text }) =>
      Decoration.mark({ class: "cm-mistake", attributes: { title: text } }).range(start, end),
    );
  return Decoration.set(ranges, true);
}

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(current, { changes, effects, newDoc }) {
    for (const effect of effects) if (effect.is(setMarks)) return decorations(effect.value, newDoc.length);
    if (changes.empty) return current;
    return current.update({ filter: (from, to) => !changes.touchesRange(from, to) }).map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
