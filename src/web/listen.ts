import type { Express } from "express";
import { once } from "node:events";
import { createServer, IncomingMessage, ServerResponse, type RequestListener, type ServerOptions } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";

const GRACE_MS = 10_000;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Choose another with --port.",
  EACCES: "this user may not use that port. Choose another with --port.",
};

export interface Listener {
  readonly port: number;
  /** Separate from listening, because an app has to know its address and port 0 is only known afterwards. */
  serve(app: RequestListener): void;
  /** Lets running requests finish, for a while. */
  close(): Promise<void>;
}

/**
 * Express swaps the prototypes of each request and response, which slows all of Node's HTTP code from then on.
 * Objects of these classes are born with the app's prototypes, so there is nothing to swap.
 */
function messageClasses(): { classes: ServerOptions; adopt: (app: Express) => void } {
  class Request extends IncomingMessage {}
  class Response<Message extends IncomingMessage> extends ServerResponse<Message> {}
  const adopt = (app: Express): void =>
    void Object.assign(app, {
      request: Object.setPrototypeOf(Request.prototype, app.request) as object,
      response: Object.setPrototypeOf(Response.prototype, app.response) as object,
    });
  return { classes: { IncomingMessage: Request, ServerResponse: Response }, adopt };
}

export async function listen(host: string, port: number): Promise<Listener> {
  let handle: RequestListener = (_req, res) => res.writeHead(503, { "Retry-After": "1" }).end("Starting");
  let running = 0;
  const { classes, adopt } = messageClasses();
  // Longer than proxies keep an idle connection, or they would reuse one that we are closing.
  const server = createServer({ ...classes, keepAliveTimeout: 75_000 }, (req, res) => {
    running++;
    // Or a proxy would go on sending over the connections that it has.
    if (!server.listening) res.setHeader("Connection", "close");
    res.once("close", () => running--);
    handle(req, res);
  });
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot listen on ${host}:${port}: ${CAUSES[code] ?? message}`, { cause });
  }

  return {
    port: (server.address() as AddressInfo).port,
    serve(app) {
      if ("request" in app) adopt(app as Express);
      handle = app;
    },
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      const deadline = Date.now() + GRACE_MS;
      while (running > 0 && Date.now() < deadline) await setTimeout(20);
      // Browsers open spare connections that never carry a request, and `close` would wait for them.
      server.closeAllConnections();
      await closed;
    },
  };
}
