// On every page of a session without a cookie: scripts and links carry the session's secret, as forms do already.
const secret = document.querySelector<HTMLMetaElement>("meta[name=csrf-token]")?.content ?? "";
const base = location.origin + (/^\/s\/\w+\//.exec(location.pathname)?.[0] ?? "/s/");

const plainFetch = window.fetch.bind(window);
window.fetch = (input, init) => {
  const request = new Request(input, init);
  if (request.url.startsWith(base)) request.headers.set("X-CSRF-Token", secret);
  return plainFetch(request);
};

// Without this a link would work too, by a detour that leaves the frame empty if it leads to a download.
addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (event.defaultPrevented || !(link instanceof HTMLAnchorElement) || !link.href.startsWith(base)) return;
  if (link.hash && link.href.split("#")[0] === location.href.split("#")[0]) return;
  event.preventDefault();
  const form = Object.assign(document.createElement("form"), {
    method: "post",
    action: link.href,
    target: link.target,
    hidden: true,
  });
  for (const [name, value] of Object.entries({ _csrf: secret, _get: "1" })) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(form);
  form.submit();
  form.remove();
});

// The page came by POST. So "back" and "reload" ask for it by GET, and not whether to send a form again.
history.replaceState(history.state, "");
