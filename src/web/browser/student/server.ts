/** What the student's routes send to a script. */
export interface Reply {
  readonly ok: boolean;
  /** 0 if nothing readable came back. */
  readonly status: number;
  readonly message?: string;
  readonly parts?: Readonly<Record<string, string>>;
  readonly attempt?: number;
  readonly unsettled?: boolean;
}

/** Longer than a database's first start and a run together. */
const TIMEOUT_MS = 60_000;
/** Requests that are to outlive their page share 64 kB. */
const MOST_KEEPALIVE_BYTES = 20_000;

/** Never rejects. With fields it posts them. */
export async function ask(url: string, fields?: Readonly<Record<string, string>>): Promise<Reply> {
  const token = document.querySelector<HTMLMetaElement>("meta[name=csrf-token]")?.content ?? "";
  const body = fields && new Blob([JSON.stringify(fields)], { type: "application/json" });
  try {
    const response = await fetch(url, {
      // Once the session has ended, only the request can say what language the page is in.
      headers: { Accept: "application/json", "Accept-Language": document.documentElement.lang, "X-CSRF-Token": token },
      signal: AbortSignal.timeout(TIMEOUT_MS),
      ...(body && { method: "POST", body, keepalive: body.size < MOST_KEEPALIVE_BYTES }),
    });
    return { ...((await response.json()) as Partial<Reply>), ok: response.ok, status: response.status };
  } catch {
    return { ok: false, status: 0 };
  }
}
