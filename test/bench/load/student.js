import { readdirSync } from "node:fs";
import { Agent, request } from "node:http";
import { setTimeout } from "node:timers/promises";
import { loginUrl } from "../../../dist/demo/platform/launches.js";

const TIMEOUT_MS = 30_000;
const MAX_REDIRECTS = 8;
/** As the page's script asks for news: soon, then less and less often. */
const POLLS_MS = Array.from({ length: 13 }, (_, n) => 300 * 1.3 ** n);

/** The editor, which the page's script imports. */
const CHUNKS = readdirSync(new URL("../../../dist/assets/shared", import.meta.url)).filter((name) =>
  name.endsWith(".js"),
);

const unescaped = (html) =>
  html.replace(/&#x(\w+);/g, (_, hex) => String.fromCodePoint(parseInt(hex, 16))).replaceAll("&amp;", "&");
const hiddenFields = (html) =>
  Object.fromEntries(
    [...html.matchAll(/<input type="hidden" name="([^"]*)" value="([^"]*)"/g)].map(([, k, v]) => [k, unescaped(v)]),
  );

/** One student's browser, with its own connections and an empty cache. It is far lighter than `fetch`. */
export class Student {
  agent = new Agent({ keepAlive: true });
  cookies = new Map();

  send(url, fields, accept = "text/html") {
    const headers = { accept, cookie: [...this.cookies.values()].join("; "), "accept-encoding": "br, gzip" };
    if (fields) headers["content-type"] = "application/x-www-form-urlencoded";
    const options = { method: fields ? "POST" : "GET", headers, agent: this.agent, timeout: TIMEOUT_MS };
    return new Promise((resolve, reject) => {
      const sent = request(url, options, (reply) => {
        for (const line of reply.headers["set-cookie"] ?? []) this.cookies.set(line.split("=")[0], line.split(";")[0]);
        const chunks = [];
        reply.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
        reply.on("end", () => {
          const { statusCode, headers } = reply;
          if (statusCode >= 400) reject(new Error(`${statusCode} from ${url.pathname.replace(/\w{20,}/, ":id")}`));
          else resolve({ url, location: headers.location, text: () => Buffer.concat(chunks).toString() });
        });
      });
      sent.on("error", reject).on("timeout", () => sent.destroy(new Error("no reply in time")));
      sent.end(fields && new URLSearchParams(fields).toString());
    });
  }

  async visit(address, fields) {
    let reply = await this.send(new URL(address), fields);
    for (let hops = 0; reply.location && hops < MAX_REDIRECTS; hops++) {
      reply = await this.send(new URL(reply.location, reply.url));
    }
    return reply;
  }

  /** Through login and launch to the activity's page, with its scripts and styles. */
  async launch(platform, launch) {
    const form = await this.visit(loginUrl(platform, launch));
    const page = await this.visit(platform.tool.launchUrl, hiddenFields(form.text()));
    const html = page.text();
    const assets = [...html.matchAll(/(?:src|href)="(\/assets\/[^"]*)"/g)];
    for (const [, path] of assets) await this.send(new URL(path, page.url));
    for (const name of CHUNKS) await this.send(new URL(`/assets/shared/${name}`, page.url));
    this.page = page.url;
    this.fields = hiddenFields(html);
  }

  async ask(path, answer) {
    const fields = answer === undefined ? undefined : { ...this.fields, answer };
    return JSON.parse((await this.send(new URL(path, this.page), fields, "application/json")).text());
  }

  /** Calls `marked` when a reply first shows points, and goes on asking while the page would. */
  async submit(answer, marked) {
    let state = await this.ask("submit", answer);
    let seen = false;
    for (const pause of [...POLLS_MS, undefined]) {
      if (!seen && (seen = state.parts.result.includes('class="score'))) marked();
      if (!state.unsettled || pause === undefined) break;
      await setTimeout(pause);
      state = await this.ask(`state?question=${this.fields.question}`);
    }
    if (!seen) throw new Error("no mark was shown");
  }
}
