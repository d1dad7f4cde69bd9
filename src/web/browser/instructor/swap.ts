const TYPING_PAUSE_MS = 350;
const POLL_MS = 1000;

/** A form's fields as it would send them, with the button that was pressed, and without files. */
function fieldsOf(form: HTMLFormElement, button: HTMLButtonElement): URLSearchParams {
  const fields = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (typeof value === "string") fields.append(name, value);
  for (const input of form.querySelectorAll<HTMLElement>("[data-upload]")) fields.delete(input.dataset.upload ?? "");
  if (button.name) fields.append(button.name, button.value);
  return fields;
}

/** Takes the content of the elements with these ids from a page, and says so by a `swapped` event. */
function swapFrom(html: string, ids: readonly string[]): void {
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const id of ids) document.getElementById(id)?.replaceChildren(...(page.getElementById(id)?.childNodes ?? []));
  document.dispatchEvent(new Event("swapped"));
}

/** In place of the part that could not be renewed, so that nothing typed is lost. */
async function showFailure(response: Response | undefined, id: string): Promise<void> {
  const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
  const offline =
    document.documentElement.lang === "de" ? "Querymark ist nicht erreichbar." : "Querymark cannot be reached.";
  const notice = Object.assign(document.createElement("p"), { className: "notice bad failure", role: "alert" });
  notice.textContent = page.querySelector("main p")?.textContent ?? offline;
  document.querySelector(".failure")?.remove();
  document.getElementById(id)?.prepend(notice);
}

async function send(form: HTMLFormElement, button: HTMLButtonElement): Promise<void> {
  const ids = button.dataset.swap?.split(" ") ?? [];
  const hadFocus = document.activeElement === button;
  const fields = fieldsOf(form, button);
  const address = form.method === "get" ? `${form.action}?${fields.toString()}` : form.action;
  const init = form.method === "get" ? {} : { method: "POST", body: fields };
  const response = await fetch(address, init).catch(() => undefined);
  if (!response?.ok) return showFailure(response, ids[0] ?? "");
  swapFrom(await response.text(), ids);
  if (form.method === "get") history.replaceState(null, "", address);
  if (!hadFocus) return;
  const again = document.getElementById(button.id);
  (again?.matches(":enabled") ? again : document.getElementById(ids[0] ?? ""))?.focus({ preventScroll: true });
}

/** One request at a time, so that answers cannot overtake each other. */
let queue = Promise.resolve();
const waiting = new Set<HTMLButtonElement>();
const timers = new Map<HTMLButtonElement, number>();

function press(button: HTMLButtonElement): void {
  const { form } = button;
  if (!form || waiting.has(button)) return;
  waiting.add(button);
  queue = queue.then(() => (waiting.delete(button), send(form, button))).catch(console.error);
}

async function poll(): Promise<void> {
  const id = document.querySelector<HTMLElement>("[data-poll]")?.dataset.poll;
  const response = id && (await fetch(location.href).catch(() => undefined));
  if (id && response && response.ok) swapFrom(await response.text(), [id]);
  if (id && !(response && response.status === 401)) setTimeout(() => void poll(), POLL_MS);
}

/**
 * A button with `data-swap` renews only those parts of the page. Typing within `data-live` presses such a button, and
 * a part is renewed every second while something in it names it in `data-poll`.
 */
export function enableSwapping(): void {
  document.addEventListener("submit", (event) => {
    const { target: form, submitter: button } = event;
    if (!(form instanceof HTMLFormElement && button instanceof HTMLButtonElement)) return;
    if (button.dataset.swap) {
      event.preventDefault();
      return press(button);
    }
    // A late answer to the typing must not reach the server after the form itself.
    for (const timer of timers.values()) clearTimeout(timer);
  });
  document.addEventListener("input", ({ target }) => {
    const id = target instanceof HTMLElement && target.closest<HTMLElement>("[data-live]")?.dataset.live;
    const button = id && document.getElementById(id);
    if (!(button instanceof HTMLButtonElement)) return;
    clearTimeout(timers.get(button));
    timers.set(
      button,
      setTimeout(() => press(button), target instanceof HTMLSelectElement ? 0 : TYPING_PAUSE_MS),
    );
  });
  setTimeout(() => void poll(), POLL_MS / 2);
}
