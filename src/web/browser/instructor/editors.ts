import { createSqlEditor, type SqlContext, type SqlEditor } from "../editor/sql-editor.js";

function context(): SqlContext {
  const json = document.querySelector<HTMLElement>("[data-context]")?.dataset.context;
  return json ? (JSON.parse(json) as SqlContext) : { dialect: "sqlite" };
}

/** Underlines each place that an element names in `data-field` and `data-place`. */
function markPlaces(name: string, editor: SqlEditor): void {
  const places = [...document.querySelectorAll<HTMLElement>(`[data-field="${name}"]`)].map((element) => {
    const [start = 0, end = 0] = element.dataset.place?.split(" ").map(Number) ?? [];
    // Where something is missing, the character before the gap stands for it.
    return { start: start === end ? Math.max(start - 1, 0) : start, end, text: element.textContent ?? "" };
  });
  editor.mark(places);
}

export function enableEditors(fields: Iterable<HTMLTextAreaElement>): void {
  for (const field of fields) {
    const invalid = field.ariaInvalid === "true";
    const editor = createSqlEditor(field, context());
    markPlaces(field.name, editor);
    const [start, end] =
      document.querySelector<HTMLElement>(`[data-field="${field.name}"]`)?.dataset.place?.split(" ") ?? [];
    if (invalid && end) editor.select(Number(start), Number(end));
    document.addEventListener("swapped", () => {
      editor.setContext(context());
      markPlaces(field.name, editor);
    });
  }
}
