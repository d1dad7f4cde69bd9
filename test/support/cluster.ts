import { once } from "node:events";
import { createServer, request, type RequestListener } from "node:http";
import { createServer as createTlsServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { createRemoteJWKSet } from "jose";
import type { ActivityContent } from "../../src/course/activities.js";
import { createActivity } from "../../src/course/activities.js";
import { createDatabase } from "../../src/course/databases.js";
import { scopedId } from "../../src/course/ids.js";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { createQuestion } from "../../src/course/questions.js";
import { createPlatform } from "../../src/demo/platform/platform.js";
import { FERRIES } from "../../src/course/starter/ferries.js";
import { createLti } from "../../src/lti/lti.js";
import { registerPlatform } from "../../src/lti/platforms.js";
import { LTI_PATHS } from "../../src/lti/vocabulary.js";
import { openStore } from "../../src/store/open.js";
import { listen } from "../../src/web/listen.js";
import { readSettings } from "../../src/web/settings.js";
import { startCommand } from "./command.js";

export type Cluster = Awaited<ReturnType<typeof startCluster>>;
export const REFERENCE = "SELECT name FROM ferry WHERE seats > 100";

/** `querymark serve` processes on one store, behind a proxy that takes them in turn, and a platform that knows it. */
export async function startCluster(size: number, environment: Record<string, string>, tls?: ServerOptions) {
  const ports: number[] = [];
  const routed: { path: string; instance: number }[] = [];
  const balancer = { routed, choose: (path: string): number => (void path, routed.length % ports.length) };
  const forward: RequestListener = (req, res) => {
    const { method, url: path = "/", headers } = req;
    const instance = balancer.choose(path);
    routed.push({ path, instance });
    // As a plain proxy does, it says nothing of the scheme and names the instance as the host.
    const host = `127.0.0.1:${ports[instance]}`;
    const upstream = request(`http://${host}`, { method, path, headers: { ...headers, host }, agent: false }, (reply) =>
      reply.pipe(res.writeHead(reply.statusCode!, reply.headers)),
    );
    req.pipe(upstream.on("error", () => res.destroy()));
  };
  const proxy = tls ? createTlsServer(tls, forward) : createServer(forward);
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const url = `${tls ? "https://localhost" : "http://127.0.0.1"}:${(proxy.address() as AddressInfo).port}`;

  const secret = "a key that is only for tests, 40 letters";
  const env = { PUBLIC_URL: url, HOST: "127.0.0.1", PORT: "0", ENCRYPTION_KEY: secret, ...environment };
  const instances = Array.from({ length: size }, () => startCommand(["serve"], env));
  const opened: { close(): unknown }[] = [];
  async function close() {
    await Promise.all(instances.map((instance) => instance.stop("SIGKILL")));
    proxy.close().closeAllConnections();
    for (const part of opened) await part.close();
  }

  try {
    for (const instance of instances) ports.push(Number(await instance.printed(/"port":(\d+)/)));
    const store = await openStore(readSettings(env));
    const listener = await listen("127.0.0.1", 0);
    opened.push(store, listener);
    const platform = await createPlatform({ url: `http://127.0.0.1:${listener.port}`, toolUrl: url });
    // This process does not trust the test's certificate.
    const keys = createRemoteJWKSet(new URL(`http://127.0.0.1:${ports[0]}${LTI_PATHS.keys}`));
    if (tls) platform.tool = { ...platform.tool, keys };
    listener.serve(platform.app);
    await registerPlatform(createLti(store, { publicUrl: url, secret }), platform.registration);

    const { campus, deployment } = platform;
    const course = campus.addCourse("Test course");
    const owner = { ownerId: "nobody", courseId: scopedId(deployment, "course", course.id) };
    const { id: databaseId } = await createDatabase(store, owner, "Ferries", FERRIES);
    const content = { databaseId, title: "Large", text: "", grading: { references: [REFERENCE], maxPoints: 10 } };
    const { id: questionId } = await createQuestion({ store, now: Date.now }, owner, content);

    return {
      ...{ url, env, ports, instances, balancer, store, platform, course, close },
      newStudent: () => campus.enrol(course, campus.addUser(`Test student ${campus.users.size}`), "Learner"),
      async addLink(rules: ActivityContent["rules"] = {}) {
        const title = "Test activity";
        const { id } = await createActivity(store, owner, { title, items: [{ questionId, points: 10 }], rules });
        return campus.addLink(course, { title, custom: { [ACTIVITY_PARAMETER]: id }, scoreMaximum: 10 });
      },
    };
  } catch (error) {
    await close();
    throw error;
  }
}
