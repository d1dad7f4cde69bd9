import type { LaunchRequest } from "../../src/demo/platform/campus.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import type { PlatformState } from "../../src/demo/platform/state.js";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
const unescaped = (html: string) =>
  html.replace(/&(?:#x(\w+)|(\w+));/g, (all, hex, name) =>
    hex ? String.fromCodePoint(parseInt(hex, 16)) : (ENTITIES[name] ?? all),
  );

export interface Reply {
  url: string;
  status: number;
  headers: Headers;
  html: string;
  /** The page's words, without markup. */
  text: string;
  /** The first form's address, and the page's hidden fields. */
  form: { action: string; fields: Record<string, string> };
}

/** A browser without scripts, much quicker than a real one: it keeps cookies, follows redirects and sends forms. */
export class Agent {
  readonly cookies = new Map<string, { host: string; path: string; pair: string }>();

  async request(address: string, init: RequestInit = {}): Promise<Reply> {
    const url = new URL(address);
    const cookie = [...this.cookies.values()]
      .filter(({ host, path }) => host === url.hostname && `${url.pathname}/`.startsWith(path.replace(/\/?$/, "/")))
      .map(({ pair }) => pair)
      .join("; ");
    const response = await fetch(url, { ...init, redirect: "manual", headers: { cookie, ...init.headers } });
    for (const line of response.headers.getSetCookie()) {
      const pair = line.split(";")[0]!;
      const path = /; Path=([^;]*)/.exec(line)?.[1] ?? "/";
      const key = `${url.hostname} ${path} ${pair.split("=")[0]}`;
      if (line.includes("Max-Age=0;")) this.cookies.delete(key);
      else this.cookies.set(key, { host: url.hostname, path, pair });
    }
    const html = await response.text();
    const location = response.headers.get("location");
    if (location) return this.request(new URL(location, url).href);

    const hidden = [...html.matchAll(/<input type="hidden" name="([^"]*)" value="([^"]*)"/g)];
    return {
      url: url.href,
      status: response.status,
      headers: response.headers,
      html,
      text: unescaped(html.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ")),
      form: {
        action: new URL(unescaped(/<form[^>]* action="([^"]*)"/.exec(html)?.[1] ?? ""), url).href,
        fields: Object.fromEntries(hidden.map(([, name, value]) => [name, unescaped(value!)])),
      },
    };
  }

  post(url: string, fields: Record<string, string>) {
    return this.request(url, { method: "POST", body: new URLSearchParams(fields) });
  }

  /** Sends a page's form, with its hidden fields and these. */
  submit({ form }: Reply, fields: Record<string, string> = {}) {
    return this.post(form.action, { ...form.fields, ...fields });
  }

  /** Stops at the platform's page, whose form holds the signed token and the state. */
  login(platform: PlatformState, request: LaunchRequest) {
    return this.request(loginUrl(platform, request));
  }

  async launch(platform: PlatformState, request: LaunchRequest) {
    return this.submit(await this.login(platform, request));
  }
}

/** The path that all of a launch's pages are below, as a whole URL. */
export const sessionUrl = ({ url }: { url: string }) => /^.*\/s\/\w+/.exec(url)![0];
