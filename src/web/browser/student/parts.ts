export function element<T extends HTMLElement = HTMLElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

const normalised = (html: string): string => {
  const template = document.createElement("template");
  template.innerHTML = html;
  // These links carry the time, and scripts do not need them.
  for (const link of template.content.querySelectorAll("a.unscripted")) link.remove();
  return template.innerHTML;
};

const holders = [...document.querySelectorAll<HTMLElement>("[data-part]")];
/** As the server sent them, so that what the student has unfolded since is no difference. */
const sent = new Map(holders.map((holder) => [holder, normalised(holder.innerHTML)]));

/**
 * Replaces the parts of the page that differ, keeps the focus, and has a screen reader say what is new.
 * `again` names parts to read out even if they are unchanged.
 */
export function showParts(parts: Readonly<Record<string, string>>, again: readonly string[] = []): void {
  const focused = document.activeElement;
  const news: string[] = [];
  for (const holder of holders) {
    const name = holder.dataset.part ?? "";
    if (parts[name] === undefined) continue;
    const html = normalised(parts[name]);
    if (html !== sent.get(holder)) holder.innerHTML = html;
    else if (!again.includes(name)) continue;
    sent.set(holder, html);
    news.push(...[...holder.querySelectorAll<HTMLElement>("[data-announce]")].map((it) => it.textContent.trim()));
  }
  element("#result").hidden = element("[data-part=result]").childElementCount === 0;
  if (focused && !focused.isConnected) {
    (document.getElementById(focused.id) ?? element("#result")).focus({ preventScroll: true });
  }
  if (news.length > 0) element("#announcer").replaceChildren(news.join(" "));
}

/** Scrolls no further than needed to show an element's first lines, so that the editor stays in view. */
export function bringIntoView(target: HTMLElement): void {
  const { top, height } = target.getBoundingClientRect();
  const behavior = matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth";
  const wanted = Math.min(height + 16, innerHeight * 0.6);
  if (top < 0) scrollBy({ top: top - 16, behavior });
  else if (top + wanted > innerHeight) scrollBy({ top: top + wanted - innerHeight, behavior });
}
