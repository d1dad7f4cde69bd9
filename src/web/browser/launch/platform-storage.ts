/** Mobile apps offer the storage and never answer. */
const TIMEOUT_MS = 2500;

export interface Place {
  readonly frame: string;
  readonly origin: string;
  readonly key: string;
}

interface Answer {
  readonly subject?: string;
  readonly message_id?: string;
  readonly value?: unknown;
  readonly error?: unknown;
}

function windowNamed(frame: string): Window | undefined {
  const lms = parent === window ? (window.opener as Window | null) : parent;
  if (!lms || frame === "_parent") return lms ?? undefined;
  try {
    return (lms.frames as unknown as Record<string, Window | undefined>)[frame];
  } catch {
    // Asking another site for a frame that it lacks throws.
    return undefined;
  }
}

/** Rejects if the LMS refuses or stays silent. */
function ask({ frame, origin, key }: Place, subject: string, value?: string): Promise<unknown> {
  const message_id = String(Math.random());
  return new Promise((resolve, reject) => {
    const send = (): void => windowNamed(frame)?.postMessage({ subject, message_id, key, value }, origin);
    // The LMS's frame may still be loading, and asking twice does no harm.
    const again = setInterval(send, 250);
    const giveUp = (): void => {
      clearInterval(again);
      reject(new Error(`The LMS did not carry out ${subject}.`));
    };
    setTimeout(giveUp, TIMEOUT_MS);
    addEventListener("message", ({ origin: sender, data }: MessageEvent<Answer | null>) => {
      if (sender !== origin || data?.message_id !== message_id || data.subject !== `${subject}.response`) return;
      if (data.error) return giveUp();
      clearInterval(again);
      resolve(data.value);
    });
    send();
  });
}

export async function putData(place: Place, value: string): Promise<void> {
  await ask(place, "lti.put_data", value);
}

export async function getData(place: Place): Promise<string> {
  const value = await ask(place, "lti.get_data");
  if (typeof value !== "string") throw new Error("The LMS has nothing under that key.");
  return value;
}
