/** A form's fields as it would send them, with the button that was pressed. */
export function formBody(form: HTMLFormElement, button?: HTMLButtonElement): URLSearchParams {
  const body = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (typeof value === "string") body.append(name, value);
  if (button?.name) body.append(button.name, button.value);
  return body;
}

/** Takes the content of the elements with these ids from a page. False if that page lacks them. */
export function swapFrom(html: string, ids: readonly string[]): boolean {
  const page = new DOMParser().parseFromString(html, "text/html");
  return ids.every((id) => {
    const fresh = page.getElementById(id);
    if (fresh) document.getElementById(id)?.replaceChildren(...fresh.childNodes);
    return fresh !== null;
  });
}

/** One request at a time, so that answers cannot overtake each other. */
let queue = Promise.resolve();

async function send(form: HTMLFormElement, button: HTMLButtonElement): Promise<void> {
  const ids = button.dataset.swap?.split(" ") ?? [];
  const hadFocus = document.activeElement === button;
  const response = await fetch(form.action, { method: "POST", body: formBody(form, button) }).catch(() => undefined);
  // Sent the plain way, the form brings up the page that says what is wrong.
  if (!response?.ok || !swapFrom(await response.text(), ids)) return form.submit();
  if (!hadFocus) return;
  const again = document.getElementById(button.id);
  (again?.matches(":enabled") ? again : document.getElementById(ids[0] ?? ""))?.focus({ preventScroll: true });
}

/** A button with `data-swap` renews only those parts of the page. A field with `data-live` presses one as you type. */
export function enableSwapping(): void {
  document.addEventListener("submit", (event) => {
    const { target: form, submitter: button } = event;
    if (!(form instanceof HTMLFormElement && button instanceof HTMLButtonElement && button.dataset.swap)) return;
    event.preventDefault();
    queue = queue.then(() => send(form, button));
  });
  let timer: number | undefined;
  document.addEventListener("input", ({ target }) => {
    const button = target instanceof HTMLElement && document.getElementById(target.dataset.live ?? "");
    if (!(button instanceof HTMLButtonElement)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      const { form } = button;
      if (form) queue = queue.then(() => send(form, button));
    }, 250);
  });
}
