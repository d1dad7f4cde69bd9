import { bringIntoView, element } from "./student/parts.js";
import { Workbench } from "./student/workbench.js";

document.documentElement.classList.add("with-scripts");
const workbench = new Workbench();
void workbench.loadEditor();

// In one column, an open diagram would stand between the question and the editor.
const diagram = element<HTMLDetailsElement>("#diagram");
const wide = matchMedia("(min-width: 46rem)");
diagram.open = wide.matches;
wide.addEventListener("change", () => (diagram.open = wide.matches));

function showTable(id: string): void {
  const table = element<HTMLDetailsElement>(`#${id}`);
  table.open = true;
  table.querySelector("summary")?.focus({ preventScroll: true });
  bringIntoView(table);
}

document.addEventListener("click", (event) => {
  const target = event.target instanceof Element ? event.target : undefined;
  const control = target?.closest<HTMLElement | SVGElement>("a, [data-load], [data-insert], [data-table]");
  if (!control || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const { load, insert, table, attempt } = control.dataset;
  if (load !== undefined) workbench.load(load);
  else if (insert !== undefined) workbench.insert(insert);
  else if (table !== undefined) showTable(table);
  else if (attempt !== undefined) void workbench.showAttempt(attempt);
  else if (control.matches(".skip")) workbench.focus();
  else if (
    control instanceof HTMLAnchorElement &&
    !control.hash &&
    !control.target &&
    workbench.draft.state === "unsaved"
  ) {
    void workbench.draft.save().then(() => location.assign(control.href));
  } else return;
  event.preventDefault();
});

document.addEventListener("visibilitychange", () => void workbench.draft.save());
addEventListener("beforeunload", (event) => {
  if (workbench.draft.state === "unsaved") event.preventDefault();
  void workbench.draft.save();
});
addEventListener("online", () => void workbench.draft.save());

// Canvas fits its frame to the height that a tool reports.
if (parent !== window) {
  new ResizeObserver(() => {
    parent.postMessage({ subject: "lti.frameResize", height: Math.ceil(document.body.offsetHeight) }, "*");
  }).observe(document.body);
}
