// The demo platform's side of Platform Storage and of `lti.frameResize`. A tool reaches only what its own origin stored.
interface Request {
  readonly subject?: string;
  readonly message_id?: string;
  readonly key?: string;
  readonly value?: string | null;
  readonly height?: number;
}

const storageFrame = document.querySelector<HTMLIFrameElement>("iframe[hidden]")?.contentWindow;
storageFrame?.addEventListener("message", ({ data, origin, source }: MessageEvent<Request>) => {
  const { subject, message_id, key, value } = data;
  const place = `${origin} ${key}`;
  if (subject === "lti.put_data" && value) localStorage.setItem(place, value);
  else if (subject === "lti.put_data") localStorage.removeItem(place);
  else if (subject !== "lti.get_data") return;
  const answer = { subject: `${subject}.response`, message_id, key, value: localStorage.getItem(place) };
  (source as Window).postMessage(answer, origin);
});

addEventListener("message", ({ data, source }: MessageEvent<Request>) => {
  const frame = document.querySelector<HTMLIFrameElement>("iframe[name=tool]");
  if (data.subject === "lti.frameResize" && source === frame?.contentWindow) frame.style.height = `${data.height}px`;
});
