import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { describeInBrowser } from "../support/browser.js";
import { REFERENCE, startCluster } from "../support/cluster.js";
import { eventually } from "../support/eventually.js";
import { scratchFolder } from "../support/scratch.js";

async function selfSigned(dir: string) {
  const [key, cert] = [join(dir, "key.pem"), join(dir, "cert.pem")];
  const options = ["-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost", "-days", "1"];
  execFileSync("openssl", ["req", ...options, "-keyout", key, "-out", cert], { stdio: "pipe" });
  return { key: await readFile(key), cert: await readFile(cert) };
}

describeInBrowser("behind a proxy that ends TLS and adds no header", (openWindow) => {
  test("a student launches and submits, and sees only the public address and secure cookies", async () => {
    const dir = scratchFolder();
    const cluster = await startCluster(1, { DATA_DIR: dir }, await selfSigned(dir));
    try {
      const { platform, course, url } = cluster;
      const [user, link] = [cluster.newStudent(), await cluster.addLink()];
      const page = await openWindow({ ignoreHTTPSErrors: true });
      const origins = new Set<string>();
      page.on("request", (request) => origins.add(new URL(request.url()).origin));
      await page.goto(loginUrl(platform, { user, course, link }), { waitUntil: "commit" });
      await page.waitForURL(/\/student\/activity/);
      await page.locator(".cm-content").fill(REFERENCE);
      await page.getByRole("button", { name: "Submit" }).click();
      await eventually(() => expect(link.lineItem!.results.get(user.id)?.points).toBe(10));

      expect([...origins].filter((origin) => origin !== "null")).toEqual([url, platform.url]);
      expect(await page.context().cookies()).toMatchObject([{ name: "qm_session", secure: true, httpOnly: true }]);
    } finally {
      await cluster.close();
    }
  });
});
