type DraftState = "saved" | "keptHere" | "unsaved";

interface DraftOptions {
  /** Names one person's draft of one question. */
  readonly key: string;
  /** When the server got the text that the page came with, and when it made the page. */
  readonly savedAt: number;
  readonly now: number;
  readonly send: (text: string) => Promise<boolean>;
  readonly onState: (state: DraftState | undefined) => void;
}

const PAUSE_MS = 1500;
const RETRY_MS = 15_000;

/**
 * A draft goes to the server after each pause in typing. Until the server has it, the browser keeps a copy, which
 * outlasts a lost connection and an expired session.
 */
export class Draft {
  private unsent: string | undefined;
  private keptHere = false;
  private timer: number | undefined;
  private sending: Promise<void> = Promise.resolve();
  private readonly key: string;
  /** Times are kept by the server's clock, as this computer's may be wrong. */
  private readonly clockOffset: number;

  constructor(private readonly options: DraftOptions) {
    this.key = `querymark-draft-${options.key}`;
    this.clockOffset = options.now - Date.now();
  }

  get state(): DraftState {
    return this.unsent === undefined ? "saved" : this.keptHere ? "keptHere" : "unsaved";
  }

  /** This browser's copy, unless the server has something newer. */
  recover(): string | undefined {
    try {
      const copy = JSON.parse(localStorage.getItem(this.key) ?? "{}") as { text?: unknown; at?: unknown };
      // A save of older text can arrive just after the last keystroke.
      if (typeof copy.text === "string" && Number(copy.at) > this.options.savedAt - RETRY_MS) return copy.text;
    } catch {
      return undefined;
    }
    this.keepHere(undefined);
    return undefined;
  }

  changed(text: string): void {
    this.unsent = text;
    this.keptHere = this.keepHere(text);
    this.options.onState(undefined);
    this.saveIn(PAUSE_MS);
  }

  /** One save at a time, so that an older text never overtakes a newer one. */
  save(): Promise<void> {
    clearTimeout(this.timer);
    this.sending = this.sending.then(async () => {
      const text = this.unsent;
      if (text === undefined) return;
      const arrived = await this.options.send(text);
      if (text !== this.unsent) return;
      if (arrived) this.keepHere((this.unsent = undefined));
      else this.saveIn(RETRY_MS);
      this.options.onState(this.state);
    });
    return this.sending;
  }

  private saveIn(ms: number): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.save(), ms);
  }

  /** False where the browser gives a frame no storage. */
  private keepHere(text: string | undefined): boolean {
    try {
      if (text === undefined) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify({ text, at: Date.now() + this.clockOffset }));
      return true;
    } catch {
      return false;
    }
  }
}
