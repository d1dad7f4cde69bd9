import type { Mark, SqlContext, SqlEditor } from "../editor/sql-editor.js";
import { Draft } from "./draft.js";
import { bringIntoView, element, showParts } from "./parts.js";
import { ask, type Reply } from "./server.js";

const FIRST_POLL_MS = 300;
const SLOWEST_POLL_MS = 30_000;

/** Sends the editor's form by script, and keeps the page up to date while a mark, a search or a delivery is under way. */
export class Workbench {
  readonly draft: Draft;
  private readonly form = element<HTMLFormElement>("#workbench");
  private readonly field = element<HTMLTextAreaElement>("#answer");
  private readonly question = element<HTMLInputElement>("[name=question]").value;
  private readonly data = this.form.dataset;
  private editor: SqlEditor | undefined;
  private attempt = this.data.attempt ?? "";
  private readonly running = new Set<string>();
  private poll: number | undefined;
  /** Rises with each new state, so that a slow reply about an older one is dropped. */
  private round = 0;

  constructor() {
    const { form, field, data } = this;
    this.draft = new Draft({
      key: data.draftKey ?? "",
      savedAt: Number(data.draftSavedAt),
      now: Number(data.now),
      send: async (answer) => (await ask(`${data.base}/draft`, { question: this.question, answer })).ok,
      onState(state) {
        element("#draft-state").textContent = (state && data[state]) ?? "";
        element("#draft-state").classList.toggle("saved", state === "saved");
      },
    });
    field.addEventListener("input", () => this.edited());
    // What was typed before this script came is newer than any copy.
    const recovered = field.value === field.defaultValue ? this.draft.recover() : field.value;
    if (recovered !== undefined) this.draft.changed((field.value = recovered));

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (event.submitter instanceof HTMLButtonElement) void this.send(event.submitter);
    });
    if (data.unsettled !== undefined) this.pollIn(FIRST_POLL_MS);
    this.compareWithAttempt();
  }

  /** The textarea serves until the editor has loaded, and if it never does. */
  async loadEditor(): Promise<void> {
    const { createSqlEditor } = await import("../editor/sql-editor.js");
    this.editor = createSqlEditor(this.field, {
      ...(JSON.parse(this.data.editor ?? "") as SqlContext),
      onRun: () => document.getElementById("run-button")?.click(),
      onSubmit: () => document.getElementById("submit-button")?.click(),
    });
    this.markMistakes();
  }

  load(text: string): void {
    if (this.editor) this.editor.setText(text);
    else this.draft.changed((this.field.value = text));
    this.markMistakes();
    this.focus();
  }

  insert(name: string): void {
    this.editor?.insert(name);
  }

  focus(): void {
    bringIntoView(this.form);
    (this.editor ?? this.field).focus();
  }

  async showAttempt(number: string): Promise<void> {
    const reply = await this.fetchState(number);
    if (!reply) return;
    this.tell(reply);
    if (!reply.ok) return bringIntoView(element("#message"));
    this.show(reply, FIRST_POLL_MS);
    this.markMistakes();
    element("#result").focus({ preventScroll: true });
    bringIntoView(element("#result"));
  }

  private edited(): void {
    this.draft.changed(this.field.value);
    // What was said about the last run is no longer about this text.
    element("#run").classList.add("stale");
    this.compareWithAttempt();
  }

  private async send(button: HTMLButtonElement): Promise<void> {
    const action = button.hasAttribute("formaction") ? "run" : "submit";
    if (this.running.has(action)) return;
    this.running.add(action);
    button.setAttribute("aria-disabled", "true");
    element("#message").textContent = "";
    const answer = this.field.value;
    const fields = { question: this.question, answer, ...(button.name && { [button.name]: button.value }) };
    const reply = await ask(`${this.data.base}/${action}`, fields);
    button.removeAttribute("aria-disabled");
    this.running.delete(action);

    const isCurrent = answer === this.field.value;
    if (reply.ok && action === "run") {
      showParts(reply.parts ?? {}, ["run"]);
      element("#run").classList.toggle("stale", !isCurrent);
      const faults = marksIn("#run");
      if (isCurrent && faults.length > 0) this.editor?.mark(faults);
      return bringIntoView(element("#run"));
    }
    if (reply.parts) this.show({ ...reply, parts: { ...reply.parts, run: "" } }, FIRST_POLL_MS);
    this.tell(reply);
    this.markMistakes();
    bringIntoView(element(reply.ok ? "#result" : "#message"));
  }

  private tell({ ok, status, message }: Reply): void {
    const words = [message ?? (ok ? "" : this.data.offline)];
    // The server has not stored the text either, so the student needs to know where it is.
    if (!ok && status !== 422) words.push(this.data[this.draft.state]);
    const isSaidAlready = words[0] && document.getElementById("locked")?.textContent.startsWith(words[0]);
    const notice = element("#message");
    notice.className = `notice ${ok ? "info" : "bad"}${isSaidAlready ? " visually-hidden" : ""}`;
    notice.textContent = words.join(" ").trim();
  }

  private show({ parts = {}, attempt, unsettled }: Reply, nextPollMs: number): void {
    this.round++;
    clearTimeout(this.poll);
    this.attempt = String(attempt ?? "");
    showParts(parts);
    this.compareWithAttempt();
    if (unsettled) this.pollIn(nextPollMs);
  }

  private async fetchState(attempt: string): Promise<Reply | undefined> {
    const round = ++this.round;
    clearTimeout(this.poll);
    const reply = await ask(`${this.data.base}/state?${new URLSearchParams({ question: this.question, attempt })}`);
    return round === this.round ? reply : undefined;
  }

  private pollIn(ms: number): void {
    const nextMs = Math.min(ms * 1.3, SLOWEST_POLL_MS);
    const update = async (): Promise<void> => {
      const reply = await this.fetchState(this.attempt);
      if (!reply) return;
      const marks = JSON.stringify(marksIn("#result"));
      if (reply.ok) this.show(reply, nextMs);
      else if (reply.status === 0 || reply.status >= 429) this.pollIn(nextMs);
      else this.tell(reply);
      if (marks !== JSON.stringify(marksIn("#result"))) this.markMistakes();
    };
    this.poll = window.setTimeout(() => void update(), ms);
  }

  /** Whether the editor holds the attempt on show. If it does, there is nothing to copy into it. */
  private compareWithAttempt(): boolean {
    const isSame = document.querySelector<HTMLElement>("[data-answer]")?.dataset.answer === this.field.value;
    document.getElementById("load-attempt")?.toggleAttribute("hidden", isSame);
    return isSame;
  }

  private markMistakes(): void {
    const isSame = this.compareWithAttempt();
    this.editor?.mark(isSame ? marksIn("#result") : []);
  }
}

function marksIn(selector: string): Mark[] {
  return JSON.parse(document.querySelector<HTMLElement>(`${selector} [data-marks]`)?.dataset.marks || "[]") as Mark[];
}
