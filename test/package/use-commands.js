// Run against the installed package by .ci/packed-install.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";

const BIN = "node_modules/.bin/querymark";

await import("querymark");
assert.deepEqual(Object.keys(createRequire(import.meta.url).cache), [], "The library must load no server package.");

const schema = "CREATE TABLE item (price INTEGER)";
writeFileSync("schema.sql", schema);
writeFileSync("reference.sql", "SELECT price FROM item");
const marked = execFileSync(BIN, ["grade", "--schema", "schema.sql", "--reference", "reference.sql", "reference.sql"]);
assert.match(String(marked), /^1 of 1 points/);

const input = JSON.stringify({
  id: 1,
  dialect: "sqlite",
  schema,
  reference: "SELECT price FROM item",
  answer: "SELECT 1",
});
assert.equal(
  typeof JSON.parse(execFileSync(BIN, ["batch", "--counterexamples", "-"], { input })).counterexample,
  "string",
);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a server, and loads a page of it with its stylesheet. */
async function loadPage(args, env, addressIn) {
  const child = spawn(BIN, args, {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 120_000,
  });
  const ended = once(child, "close");
  try {
    let printed = "";
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false }))
      if (addressIn((printed += chunk))) break;
    child.stdout.resume();
    const page = await fetch(addressIn(printed));
    const [, stylesheet] = /rel="stylesheet" href="([^"]+)"/.exec(await page.text());
    assert.equal((await fetch(new URL(stylesheet.replaceAll("&#x3D;", "="), page.url))).status, 200);
  } finally {
    child.kill();
    await ended;
  }
}

await loadPage(["demo", "--port", "0"], {}, (printed) => /http:\/\/\S+/.exec(printed)?.[0]);
const port = String(await freePort());
const origin = `http://127.0.0.1:${port}`;
await loadPage(
  ["serve", "--port", port, "--data", "data"],
  { PUBLIC_URL: origin, HOST: "127.0.0.1" },
  (printed) => printed.includes("listening") && origin,
);
